"""A queue of rising, non-negative floats, which it tells apart only to within 1.6%.

A key's bucket is the top 18 bits of its float, which cut each octave into 64 parts. A bucket is
first in, first out, so that trees of paths stay shallow where distances tie.
"""

from typing import NamedTuple

import numpy as np

from gsp.kernels import inline
from gsp_plugins.common.paths import NONE

_DROPPED_BITS = 46
_OCTAVE_BITS = 6
_PER_OCTAVE = 1 << _OCTAVE_BITS
_OCTAVES = 2048
BUCKETS = _OCTAVES * _PER_OCTAVE


class Buckets(NamedTuple):
    """Linked lists of entries. An octave's lists are emptied when a search first needs them."""

    key: np.ndarray  # Of each entry.
    bits: np.ndarray  # The keys, in the same memory, as integers.
    following: np.ndarray
    first: np.ndarray  # Of each bucket.
    last: np.ndarray
    used_in: np.ndarray  # The number of the last search that used each octave.


def new_buckets(entries: int) -> Buckets:
    """Return an empty queue, for searches that are numbered from 1."""
    key = np.empty(entries)
    lists = (np.zeros(size, np.int64) for size in (entries, BUCKETS, BUCKETS, _OCTAVES))
    return Buckets._make([key, key.view(np.int64), *lists])


@inline
def push(buckets: Buckets, search: int, entry: int, key: float) -> int:
    """Append a new entry to its bucket, and return that bucket."""
    buckets.key[entry] = key
    bucket = buckets.bits[entry] >> _DROPPED_BITS
    octave = bucket >> _OCTAVE_BITS
    if buckets.used_in[octave] != search:
        buckets.used_in[octave] = search
        for part in range(_PER_OCTAVE):
            buckets.first[octave * _PER_OCTAVE + part] = NONE
    if buckets.first[bucket] == NONE:
        buckets.first[bucket] = entry
    else:
        buckets.following[buckets.last[bucket]] = entry
    buckets.last[bucket], buckets.following[entry] = entry, NONE
    return bucket


@inline
def next_filled(buckets: Buckets, search: int, bucket: int) -> int:
    """Return the first bucket from this one on that holds an entry. There must be one."""
    while True:
        if buckets.used_in[bucket >> _OCTAVE_BITS] != search:
            bucket = (bucket | (_PER_OCTAVE - 1)) + 1
        elif buckets.first[bucket] == NONE:
            bucket += 1
        else:
            return bucket


@inline
def pop(buckets: Buckets, bucket: int) -> int:
    """Remove and return the oldest entry of a filled bucket."""
    entry = buckets.first[bucket]
    buckets.first[bucket] = buckets.following[entry]
    return entry
