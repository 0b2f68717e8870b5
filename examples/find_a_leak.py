"""Find a leak in a made-up water network, and compare the cost with plain halving.

Measuring the flows at a junction tells which part of the network loses water. The script writes
the network as two CSV files, solves them, simulates searches, and draws leak.png.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import gsp

SEARCHES = 500
random = np.random.default_rng(3)


def write_network() -> dict[str, tuple[int, int]]:
    """Write a street grid with a few loops, and return where its junctions lie."""
    streets = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 7), label_attribute="at")
    nx.set_edge_attributes(streets, {edge: random.random() for edge in streets.edges}, "weight")
    pipes = set(nx.minimum_spanning_tree(streets).edges)
    pipes |= {edge for edge in streets.edges if random.random() < 0.2}
    Path("pipes.csv").write_text("from,to\n" + "".join(f"J{u},J{v}\n" for u, v in sorted(pipes)))
    hours = random.choice([1, 2, 8], len(streets), p=[0.4, 0.3, 0.3])  # Hydrant, manhole or dig.
    leaks = np.ceil(random.lognormal(1, 1, len(streets))).astype(int)  # How many there have been.
    rows = "".join(f"J{v},{hours[v]},{leaks[v]}\n" for v in streets)
    Path("junctions.csv").write_text("junction,cost,weight\n" + rows)
    return {f"J{v}": at for v, at in streets.nodes(data="at")}


def halving_order(graph: nx.Graph) -> list[str]:
    """Always measure where the largest remaining part is smallest."""
    order, waiting = [], [graph]
    while waiting:
        part = waiting.pop()
        pieces = {v: list(nx.connected_components(part.subgraph({*part} - {v}))) for v in part}
        order.append(min(sorted(part), key=lambda v: max(map(len, pieces[v]), default=0)))
        waiting += map(graph.subgraph, pieces[order[-1]])
    return order


def hours_to_find(tree: gsp.DecisionTree, graph: nx.Graph, leak: str) -> float:
    """Run one search, answering as the measurements would."""
    search = tree.search()
    while not search.done:
        if search.query == leak:
            search.answer("found")
        else:
            way = nx.shortest_path(graph.subgraph(search.candidates), search.query, leak)
            search.answer(way[1])
    return search.cost


places = write_network()
graph = gsp.read_graph("pipes.csv", vertices="junctions.csv")
tree = gsp.solve(graph, cost="cost", weight="weight")
halving = gsp.from_order(graph, halving_order(graph), cost="cost", weight="weight")

odds = np.array([weight for _, weight in graph.nodes(data="weight")])
leaks = random.choice(list(graph), SEARCHES, p=odds / odds.sum()).tolist()
for name, strategy in (("gsp", tree), ("halving", halving)):
    mean = np.mean([hours_to_find(strategy, graph, leak) for leak in leaks])
    print(f"{name:<8} {mean:.1f} hours a simulated search, {strategy.expected_cost:.1f} expected")

tree.save("leak.json")
figure, (left, right) = plt.subplots(1, 2, figsize=(12, 4.6), layout="constrained")
tree.plot(left, kind="graph", pos=places)
tree.plot(right, rows=18)
figure.savefig("leak.png", dpi=100)
