import os

from hypothesis import HealthCheck, settings

os.environ.setdefault("GSP_COMPILE", "always")  # So many calls follow that interpreting is wasted.
# gsp's kernels take every index as unsigned, so a negative one must show here.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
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
