"""Growing plans of isolation tests along several guides, and keeping the one with least work."""

import itertools
import time
from dataclasses import dataclass, field

import numpy as np

from gsp._engine.run import Run
from gsp._isolation.choosing import next_test
from gsp._isolation.districts import District, district_of, narrowed, zones_of
from gsp._isolation.flooding import SOURCE, Trial, drying
from gsp._isolation.guides import guided
from gsp._model.arrays import NONE
from gsp._model.clock import Clock
from gsp._model.forest import ROUNDING
from gsp._model.supply import Supply, ValveTree
from gsp.kernels import goes_on

_MOST_GUIDES = 8  # Without a time limit...
_GUIDED_ZONES = 12_000  # ...and they have at most this many zones together.
_GUIDE_SHARE = 0.4  # Of the spare time that is left, for each further guide.


@dataclass(eq=False)
class _Node:
    """A test and all that follows it, or the end of a search. See `ValveTree`."""

    valves: np.ndarray = field(default_factory=lambda: np.empty(0, np.int64))
    dry: float = 0.0
    zones: np.ndarray | None = None  # The candidates, at an end.
    children: list["_Node"] = field(default_factory=list)

    def adopt(self, district: District, trial: Trial) -> None:
        self.valves, self.dry = district.edge[trial.is_shut], district.demand[~trial.is_wet].sum()

    def end(self, district: District, is_left: np.ndarray) -> None:
        self.zones = district.zone[is_left]
        if not is_left[SOURCE]:
            pipes = district.pipes._replace(is_shut=np.zeros(len(district.edge), bool))
            self.adopt(district, drying(pipes, is_left, is_sparing=False))


def _grown(start: District, test_cost: float, resolution: float) -> tuple[float, _Node]:
    """Return the work, times the weight, and the top of the plan that follows a guide."""

    def is_open(weight: np.ndarray) -> bool:
        return goes_on(weight.sum(), np.count_nonzero(weight), resolution)

    top, work = _Node(), 0.0
    waiting = [(top, start)]
    while waiting:
        node, district = waiting.pop()
        pipes = district.pipes
        if not (trial := is_open(pipes.weight) and next_test(district, test_cost)):
            node.end(district, pipes.is_candidate)
            continue
        node.adopt(district, trial)
        work += (test_cost + pipes.price[trial.is_shut > pipes.is_shut].sum()) * pipes.weight.sum()
        for is_left in (pipes.is_candidate & trial.is_wet, pipes.is_candidate > trial.is_wet):
            node.children.append(child := _Node())
            if is_open(pipes.weight[is_left]):
                waiting.append((child, narrowed(district, trial.is_shut, is_left)))
            else:
                child.end(district, is_left)
    return work, top


def _flattened(top: _Node, zone: np.ndarray, left: np.ndarray) -> ValveTree:
    """Number the nodes level by level, and line up the vertices of the ends by their zones."""
    nodes, children = [top], []
    for node in nodes:  # It grows.
        children.append((len(nodes), len(nodes) + 1) if node.children else (NONE, NONE))
        nodes += node.children
    sizes, end_of = np.bincount(zone[left]), np.full(zone.max() + 1, NONE)
    counts, first = [0] * len(nodes), [0] * len(nodes)
    for number in reversed(range(len(nodes))):
        if (zones := nodes[number].zones) is None:
            counts[number] = sum(counts[child] for child in children[number])
        else:
            counts[number], end_of[zones] = int(sizes[zones].sum()), number
    for number, (no, yes) in enumerate(children):
        if no != NONE:
            first[no], first[yes] = first[number], first[number] + counts[no]
    span = np.column_stack([first, np.add(first, counts)])
    return ValveTree(
        np.array(children),
        span,
        left[np.argsort(span[end_of[zone[left]], 0], kind="stable")],
        np.cumsum([0, *(len(node.valves) for node in nodes)]),
        np.concatenate([node.valves for node in nodes]),
        np.array([node.dry for node in nodes], float),
    )


def plan_tests(supply: Supply, run: Run, left: np.ndarray, shut: np.ndarray) -> ValveTree:
    """Return a plan for the candidates `left`, from a state in which some edges are `shut`."""
    zone = zones_of(supply)
    district = district_of(supply, zone, left, shut)
    resolution = float(supply.problem.limits.resolution or 0) * (1 + ROUNDING)

    def rival(turn: int, clock: Clock) -> tuple[float, _Node]:
        own = guided(district, run.branch(turn, clock=clock))
        return _grown(own, float(supply.test_cost), resolution)

    began = time.perf_counter()
    best = rival(0, run.clock if run.clock.is_up() else Clock(None))
    seconds, guides = (
        time.perf_counter() - began,
        min(_MOST_GUIDES, _GUIDED_ZONES // len(district.line)),
    )
    for turn in itertools.count(1) if run.clock.is_limited else range(1, guides):
        if run.clock.left() <= 2 * seconds or not best[1].children:
            break
        best = min(best, rival(turn, run.clock.portion(_GUIDE_SHARE)), key=lambda plan: plan[0])
    return _flattened(best[1], zone, left)
