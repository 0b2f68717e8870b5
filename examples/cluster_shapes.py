"""Cluster four made-up sets of points with Ward's method and with gsp, and draw shapes.png."""

import matplotlib.pyplot as plt
from sklearn import datasets
from sklearn.cluster import AgglomerativeClustering
from sklearn.metrics import adjusted_rand_score

from gsp_adapters.sklearn import GSPClustering

round_points, bands = datasets.make_blobs(600, random_state=170)
sets = {
    "moons": datasets.make_moons(600, noise=0.07, random_state=0),
    "rings": datasets.make_circles(600, noise=0.05, factor=0.5, random_state=0),
    "bands": (round_points @ [[0.6, -0.6], [-0.4, 0.8]], bands),
    "unequal": datasets.make_blobs(
        [800, 40, 8], centers=[(0, 0), (6, 0), (4, 5)], cluster_std=[1.2, 0.3, 0.2], random_state=0
    ),
}

figure, panels = plt.subplots(2, len(sets), figsize=(10, 5), layout="constrained")
for column, (name, (points, truth)) in zip(panels.T, sets.items(), strict=True):
    methods = {"Ward": AgglomerativeClustering, "gsp": GSPClustering}
    for axes, (method, make) in zip(column, methods.items(), strict=True):
        labels = make(n_clusters=truth.max() + 1).fit_predict(points)
        score = adjusted_rand_score(truth, labels)
        print(f"{name:<8} {method:<5} adjusted Rand index {score:.2f}")
        axes.scatter(*points.T, s=6, c=labels, cmap="tab10", vmax=10)
        axes.set(title=f"{method} on {name}: {score:.2f}", xticks=[], yticks=[])
figure.savefig("shapes.png", dpi=90)
