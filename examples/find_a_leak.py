"""Plan the search for a leak in a made-up town, try the plan, and write it out for a crew.

The crew shuts valves and watches the inlets. Long pipes leak more often, and the crew walks the
last 500 metres.
"""

from pathlib import Path

import networkx as nx

import gsp

network = gsp.read_graph(Path(__file__).with_name("town.inp"))
plan = gsp.isolate(network, edge_weight="length", resolution=500)
print(f"The work is {plan.expected_cost:.1f} on average, and {plan.worst_cost} at most")


def loss_stops(shut):
    """A real crew reads the meters. Here we know that the leak is at J40."""
    still_open = nx.restricted_view(network, [], shut)
    return not any(nx.has_path(still_open, source, "J40") for source in ("Spring", "Tower"))


search = plan.search()
search.run(loss_stops)
stretch = ", ".join(str(network.edges[pipe]["id"]) for pipe in search.edges)
print(f"A leak at J40 takes work of {search.cost}, and leaves {stretch} to inspect")

plan.save_page("leak.html")
plan.save_table("leak.csv")
plan.plot().figure.savefig("leak.png", dpi=100)
