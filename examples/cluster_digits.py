"""Cluster handwritten digits beside scipy's linkages, and draw the dendrograms in digits.png."""

import matplotlib.pyplot as plt
import numpy as np
from scipy.cluster.hierarchy import dendrogram, fcluster, linkage
from sklearn.datasets import load_digits
from sklearn.metrics import adjusted_mutual_info_score

from gsp_adapters.sklearn import GSPClustering

features, digits = load_digits(return_X_y=True)
model = GSPClustering(n_clusters=10).fit(features)
linkages = {
    "gsp": model.tree_.to_linkage(),
    "scipy, average": linkage(features, "average"),
    "scipy, Ward": linkage(features, "ward"),
}


def leaf_names(merges: np.ndarray) -> list[str]:
    """Name every cluster after its commonest digit and its size."""
    counts = list(np.eye(10, dtype=int)[digits])
    for left, right in merges[:, :2].astype(int):
        counts.append(counts[left] + counts[right])
    return [f"{count.argmax()} ({count.sum()})" for count in counts]


figure, panels = plt.subplots(1, 3, figsize=(11, 4), layout="constrained")
for axes, (name, merges) in zip(panels, linkages.items(), strict=True):
    score = adjusted_mutual_info_score(digits, fcluster(merges, 10, "maxclust"))
    print(f"{name:<15} adjusted mutual information of 10 clusters: {score:.2f}")
    names = leaf_names(merges).__getitem__
    dendrogram(merges, 16, "lastp", orientation="left", leaf_label_func=names, ax=axes)
    axes.set_title(f"{name}: {score:.2f}")
figure.savefig("digits.png")
