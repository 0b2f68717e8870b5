"""Tools for compiled loops, shared by the core and by plugins.

Compiled code allocates nothing: callers pass in every array, as contiguous ``int64``,
``float64`` or ``bool``. That spares reference counting in hot loops, halves compile time and
keeps each kernel to one signature.
"""

from gsp.kernels._heap import Heap, heap_clear, heap_pop, heap_set, new_heap
from gsp.kernels._interrupts import interruptible
from gsp.kernels._jit import glue, helper, inline, kernel
from gsp.kernels._random import new_random, random_below, random_unit
from gsp.kernels._stopping import goes_on

__all__ = [
    "Heap",
    "glue",
    "goes_on",
    "heap_clear",
    "heap_pop",
    "heap_set",
    "helper",
    "inline",
    "interruptible",
    "kernel",
    "new_heap",
    "new_random",
    "random_below",
    "random_unit",
]
