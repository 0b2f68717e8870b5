"""Plan the search for a leak in a made-up town, try the plan, and write it out for a crew.

Measuring the flow in a pipe tells on which side water is lost. Long pipes leak more often, only
the mains can be measured, and the crew walks the last 400 metres.
"""

from pathlib import Path

import matplotlib.pyplot as plt

import gsp

network = gsp.read_graph(Path(__file__).with_name("town.inp"))
plan = gsp.solve(
    network,
    queries="edge",
    edge_weight="length",
    queryable=lambda u, v, pipe: pipe["diameter"] >= 150,
    resolution=400,
)
print(f"{plan.expected_cost:.1f} measurements on average, and {plan.worst_cost} at most")

# A real crew answers with the side that the meter shows. Here we know where the leak is.
leak = next((u, v) for u, v, name in network.edges(data="id") if name == "P30")
search = plan.search()
search.run(lambda query: leak)
stretch = ", ".join(str(network.edges[pipe]["id"]) for pipe in search.edges)
print(f"A leak in P30 takes {search.cost} measurements, and leaves {stretch} to inspect")

plan.save_page("leak.html")
plan.save_table("leak.csv")
figure, (left, right) = plt.subplots(1, 2, figsize=(12, 4.6), layout="constrained")
plan.plot(left, kind="graph")
plan.plot(right, rows=18)
figure.savefig("leak.png", dpi=100)
