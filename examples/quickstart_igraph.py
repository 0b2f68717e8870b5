"""Search an igraph graph whose well-connected vertices are dear to ask."""

import igraph as ig

import gsp

graph = ig.Graph.Famous("Zachary")
graph.vs["effort"] = graph.degree()
tree = gsp.solve(graph, cost="effort")
print(tree)
print("An elimination order:", tree.order[::-1])
