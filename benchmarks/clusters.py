"""How well flat clusters match known classes."""

from argparse import Namespace
from typing import Any

import numpy as np

from benchmarks.cases import Corpus
from benchmarks.peers import installed_peers
from benchmarks.report import Report

_MOST_VERTICES = 50_000


def _agreement(labels: np.ndarray, matrix: Any, **options: Any) -> float:
    from sklearn.metrics import adjusted_mutual_info_score

    from gsp_adapters.sklearn import GSPClustering

    model = GSPClustering(len(set(labels)), affinity="precomputed", **options)
    return float(adjusted_mutual_info_score(labels, model.fit_predict(matrix)))


def _agreement_of_linkage(labels: np.ndarray, linkage: np.ndarray) -> float:
    from sklearn.metrics import adjusted_mutual_info_score
    from sknetwork.hierarchy import cut_straight

    return float(adjusted_mutual_info_score(labels, cut_straight(linkage, len(set(labels)))))


def run(arguments: Namespace, corpus: Corpus, report: Report) -> None:
    """Give the adjusted mutual information at the true number of classes."""
    paris, rows = installed_peers("edge").get("paris"), []
    report.table("case", "gsp", "shuffled", "uniform weights", "Paris")
    for case in corpus.cases(arguments.only):
        if case.labels is None or case.n > _MOST_VERTICES:
            continue
        shuffle = np.random.default_rng(0).permutation(case.n)
        call = paris.prepare(case) if paris else None
        rows.append(
            [
                _agreement(case.labels, case.matrix),
                _agreement(case.labels[shuffle], case.matrix[shuffle][:, shuffle]),
                _agreement(case.labels, case.matrix, vertex_weight="uniform"),
                _agreement_of_linkage(case.labels, call()) if call else np.nan,
            ]
        )
        report.row(case.name, *rows[-1])
    if rows:
        report.row("mean", *np.mean(rows, axis=0))
