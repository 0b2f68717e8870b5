"""Run every oracle on one graph, and plot cost against time in oracles.png."""

import time

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import gsp

graph = nx.random_labeled_tree(40, seed=1)  # A tree, so that every oracle takes it.
random = np.random.default_rng(1)
values = {"cost": random.integers(1, 20, 40), "weight": random.integers(1, 50, 40)}
optimum = gsp.solve(graph, oracle="optimal", **values).cost

figure, axes = plt.subplots(layout="constrained")
print(f"{'oracle':<12}{'cost':>8}{'seconds':>9}  guarantee")
for oracle in gsp.oracles():
    gsp.solve(nx.path_graph(15), oracle=oracle)  # Loads kernels and solvers before the timing.
    began = time.perf_counter()
    tree = gsp.solve(graph, oracle=oracle, refine=False, **values)
    seconds = time.perf_counter() - began
    proved = "none" if tree.guarantee is None else f"{tree.guarantee:.1f}"
    print(f"{oracle:<12}{tree.cost:>8}{seconds:>9.3f}  {proved}")
    axes.scatter(seconds, tree.cost / optimum, label=f"{oracle} (guarantee: {proved})")

axes.set(xscale="log", xlabel="seconds", ylabel="cost over the optimum, without refinement")
axes.legend()
figure.savefig("oracles.png")
