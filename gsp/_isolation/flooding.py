"""Which valves to turn so that some vertices go dry and the others get water."""

from typing import NamedTuple

import numpy as np

from gsp.kernels import helper, inline, kernel

SOURCE = 0  # The vertex of a district that is always wet.


class Pipes(NamedTuple):
    """The graph of a district. Pipe i has the arcs 2i and 2i + 1, and arc a leaves ``ends[a]``."""

    first: np.ndarray  # Of each vertex's slice of `arcs`.
    arcs: np.ndarray
    ends: np.ndarray
    passes: np.ndarray  # Whether water can follow each arc.
    price: np.ndarray  # Of shutting a pipe and opening it again; infinite without a valve.
    is_shut: np.ndarray
    weight: np.ndarray  # Of each vertex; 0 unless it is a candidate.
    is_candidate: np.ndarray


class Trial(NamedTuple):
    """A test, worked out."""

    is_shut: np.ndarray
    is_wet: np.ndarray
    is_barred: (
        np.ndarray
    )  # The vertices that it was to dry, and all that feed them without a valve.


class _Queues(NamedTuple):
    vertices: np.ndarray
    valves: np.ndarray  # Arcs through shut valves, from wet vertices.
    is_leaky: (
        np.ndarray
    )  # Vertices outside the candidates, from which water would run to barred ones.


@helper
def _spread_upstream(
    pipes: Pipes, is_marked: np.ndarray, valves_too: bool, queue: np.ndarray
) -> None:
    """Also mark what feeds the marked vertices through pipes that have no valve.

    With `valves_too`, go through open valves as well, but not into candidates.
    """
    waiting = 0
    for vertex in range(len(is_marked)):
        if is_marked[vertex]:
            queue[waiting] = vertex
            waiting += 1
    while waiting:
        waiting -= 1
        vertex = queue[waiting]
        for index in range(pipes.first[vertex], pipes.first[vertex + 1]):
            inward = pipes.arcs[index] ^ 1
            pipe, other = inward >> 1, pipes.ends[inward]
            if valves_too:
                is_open = not (pipes.is_shut[pipe] or pipes.is_candidate[other])
            else:
                is_open = pipes.price[pipe] == np.inf
            if is_open and pipes.passes[inward] and other != SOURCE and not is_marked[other]:
                is_marked[other] = True
                queue[waiting] = other
                waiting += 1


@inline
def _flow(pipes: Pipes, trial: Trial, queues: _Queues, origin: int, valves: int) -> int:
    """Wet all that open pipes reach from a vertex. Return the new length of the queue of valves."""
    trial.is_wet[origin], queues.vertices[0], waiting = True, origin, 1
    while waiting:
        waiting -= 1
        vertex = queues.vertices[waiting]
        for index in range(pipes.first[vertex], pipes.first[vertex + 1]):
            arc = pipes.arcs[index]
            other = pipes.ends[arc ^ 1]
            if not pipes.passes[arc] or trial.is_wet[other]:
                continue
            if trial.is_barred[other]:
                trial.is_shut[arc >> 1] = True
            elif trial.is_shut[arc >> 1]:
                queues.valves[valves] = arc
                valves += 1
            else:
                trial.is_wet[other], queues.vertices[waiting] = True, other
                waiting += 1
    return valves


@kernel
def _flood(pipes: Pipes, trial: Trial, queues: _Queues, is_sparing: bool) -> None:
    """Let water in as far as the barred vertices, and shut the valves in front of them.

    A shut valve is opened only to reach a vertex that is still dry, since shutting it again would
    cost. If `is_sparing`, none is opened to a vertex outside the candidates that would need
    another one shut.
    """
    _spread_upstream(pipes, trial.is_barred, False, queues.vertices)
    for vertex in range(len(trial.is_barred)):
        queues.is_leaky[vertex] = is_sparing and trial.is_barred[vertex]
    _spread_upstream(pipes, queues.is_leaky, True, queues.vertices)
    tried, valves = 0, _flow(pipes, trial, queues, SOURCE, 0)
    while tried < valves:
        arc = queues.valves[tried]
        tried += 1
        other = pipes.ends[arc ^ 1]
        if not (trial.is_wet[other] or queues.is_leaky[other]):
            trial.is_shut[arc >> 1] = False
            valves = _flow(pipes, trial, queues, other, valves)


def drying(pipes: Pipes, vertices: np.ndarray, is_sparing: bool = True) -> Trial:
    """Return the test that dries some vertices, other than SOURCE, and wets all that it can."""
    n = len(pipes.weight)
    trial = Trial(pipes.is_shut.copy(), np.zeros(n, bool), np.zeros(n, bool))
    trial.is_barred[vertices], trial.is_barred[SOURCE] = True, False
    queues = _Queues(np.empty(n, np.int64), np.empty(len(pipes.ends), np.int64), np.empty(n, bool))
    _flood(pipes, trial, queues, is_sparing)
    return trial
