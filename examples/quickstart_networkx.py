"""Search the karate club for one of its members."""

import networkx as nx

import gsp

graph = nx.karate_club_graph()
tree = gsp.solve(graph)
tree.lower_bound()
print(tree)
print("Ask first:", tree.roots[0])
print("To find member 16, ask:", tree.queries_for(16))
