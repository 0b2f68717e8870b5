import os

from hypothesis import HealthCheck, settings

from benchmarks.kernel_cache import use_fresh_cache

use_fresh_cache()
os.environ["MPLBACKEND"] = "Agg"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
