"""Cluster the rows of a similarity matrix, and hand the hierarchy to scipy."""

import numpy as np
from scipy.cluster.hierarchy import fcluster

import gsp

positions = np.array([0.0, 0.4, 1.0, 5.0, 5.5, 9.0, 9.2, 9.9])
similarity = np.exp(-abs(positions[:, None] - positions))
tree = gsp.solve(similarity, queries="edge")
print(tree)
print("Three clusters:", tree.labels(3))
print("The same, by scipy:", fcluster(tree.to_linkage(), 3, "maxclust"))
