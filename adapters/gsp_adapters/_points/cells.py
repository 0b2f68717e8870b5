"""The approximate search for neighbours, by faiss's inverted file.

k-means divides the samples into cells, and a sample looks only into the cells nearest to it.
Every call of faiss runs on one thread, so that no rounding depends on the number of threads.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

import numpy as np
from sklearn.preprocessing import normalize

from gsp_adapters._points.space import typical

try:
    import faiss
except ImportError as error:
    raise ImportError(
        'the approximate search needs faiss-cpu; in a checkout, run: pip install ".[sklearn]", '
        'or pass neighbor_search="exact"'
    ) from error

_CELLS_PER_ROOT = 2  # Times the square root of the number of samples.
_TRAINED_PER_CELL = 40
_TRIED_SAMPLES = 200
_RECALL = 0.97  # Enough cells are probed to hold this share of the tried samples' neighbours...
_PROBES = 4, 64  # ...within these limits.
_FARTHEST = 1e12  # Times the typical coordinate. Squares must fit into single precision.
_VALUES_AT_ONCE = 2**20


@contextmanager
def _one_thread() -> Iterator[None]:
    before = faiss.omp_get_max_threads()
    faiss.omp_set_num_threads(1)
    try:
        yield
    finally:
        faiss.omp_set_num_threads(before)


class Cells:
    """An index of the rows of X, tuned to find `count` neighbours by distance or by angle."""

    def __init__(self, X: np.ndarray, by_angle: bool, count: int, seed: int) -> None:
        self._X, self._by_angle = normalize(X) if by_angle else X, by_angle
        self._is_blank = by_angle & (np.count_nonzero(X, axis=1) == 0)
        points = self._X
        if self._is_blank.any():  # A row of zeros is at right angles to all others.
            points = np.column_stack([points, self._is_blank])
        random, (n, width) = np.random.default_rng(int(seed) % 2**64), points.shape
        tried = random.choice(n, min(n, _TRIED_SAMPLES), replace=False)
        points = points - np.median(points[tried], axis=0)
        points /= typical(abs(points[tried]))
        self._points = np.ascontiguousarray(points.clip(-_FARTHEST, _FARTHEST, points), np.float32)
        cells = max(1, min(round(_CELLS_PER_ROOT * math.sqrt(n)), n // _TRAINED_PER_CELL))
        self._index = cast(Any, faiss.index_factory(width, f"IVF{cells},Flat"))
        self._index.cp.seed = int(random.integers(2**30))
        self._index.cp.min_points_per_centroid = 1
        self._index.cp.max_points_per_centroid = _TRAINED_PER_CELL
        with _one_thread():
            self._index.train(self._points)
            self._index.add(self._points)
            self._index.nprobe = self._enough_probes(tried, count)
        self.probed_share = self._index.nprobe / cells
        # Samples of one cell probe much the same memory, so they are best asked for in a row.
        lists = self._index.invlists
        sizes = {cell: size for cell in range(cells) if (size := lists.list_size(cell))}
        self.order = np.concatenate(
            [faiss.rev_swig_ptr(lists.get_ids(cell), size) for cell, size in sizes.items()]
        )

    def _probe(self, samples: np.ndarray, count: int, probes: int) -> np.ndarray:
        """Return the nearest in so many cells, and look further for those who find too few."""
        settings = faiss.SearchParametersIVF()
        settings.nprobe = probes
        found = self._index.search(self._points[samples], count, params=settings)[1]
        if probes < self._index.nlist and (is_short := found[:, -1] < 0).any():
            found[is_short] = self._probe(samples[is_short], count, 2 * probes)
        return found

    def _enough_probes(self, tried: np.ndarray, count: int) -> int:
        nearest = self._probe(tried, count, self._index.nlist)
        probes, most = _PROBES
        while probes < most:
            found = self._probe(tried, count, probes)
            if np.mean(list(map(np.isin, nearest, found))) >= _RECALL:
                break
            probes = min(most, math.ceil(math.sqrt(2) * probes))
        return probes

    def search(self, samples: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the distances, in double precision, to `count` near rows, and these rows."""
        with _one_thread():
            found = self._probe(samples, count, self._index.nprobe)
        squares = np.empty(found.shape)
        step = max(1, _VALUES_AT_ONCE // (count * self._X.shape[1]))
        for start in range(0, len(samples), step):
            part = slice(start, start + step)
            offsets = self._X[found[part]]
            offsets -= self._X[samples[part], None]
            squares[part] = np.einsum("ijk,ijk->ij", offsets, offsets)
        if not self._by_angle:
            return np.sqrt(squares), found
        is_blank = self._is_blank[found] | self._is_blank[samples, None]
        return np.where(is_blank, 1, squares / 2), found
