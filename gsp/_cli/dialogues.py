"""What ``gsp search`` says, and what a typed line means, for each kind of test."""

from typing import Generic, TypeVar

import numpy as np

from gsp._cli.names import Names, listed
from gsp._export.chart import chart_of
from gsp._export.route import route
from gsp._export.wording import percentage
from gsp._model.arrays import NONE
from gsp._tree.summary import counted, number
from gsp._tree.valve_walk import ValveWalk
from gsp._tree.walk import Walk

AnyWalk = TypeVar("AnyWalk", Walk, ValveWalk)

_ANSWERS = {"yes": True, "y": True, "no": False, "n": False}


class Dialogue(Generic[AnyWalk]):
    """The words that all searches know."""

    help: str

    def __init__(self, walk: AnyWalk, names: Names) -> None:
        self.walk: AnyWalk = walk
        self.names = names

    def question(self) -> str:
        """Return where the search stands, and the next tests."""
        raise NotImplementedError

    def ending(self) -> str:
        """Return the result."""
        raise NotImplementedError

    def parting(self) -> str:
        """Return the lines for somebody who quits early."""
        return ""

    def _inspected(self) -> list[int]:
        return self.walk.candidates()

    def _answer(self, text: str) -> None:
        raise NotImplementedError

    def _joined(self, places: list[int]) -> str:
        return ", ".join(self.names.of[place] for place in places)

    def _unnamed_query(self) -> int:
        raise ValueError("say which one, as in 'skip NAME'")

    def obey(self, text: str) -> None:
        """Act on one line."""
        word, _, name = text.partition(" ")
        if text.lower() == "undo":
            self.walk.undo()
        elif text.lower() == "list":
            print(self._joined(self._inspected()))
        elif word.lower() == "skip" and not (name and text in self.names.of):
            place = self.names.query(name.strip()) if name else self._unnamed_query()
            self.walk.skip(place)
            print(f"Planned again without {self.names.of[place]}.")
        else:
            self._answer(text)


class QueryDialogue(Dialogue[Walk]):
    """Measurements in whole steps: one answer, and one undo, covers all queries of a step."""

    help = "Answer with a vertex on the target's side. Other words: found, skip, undo, list, quit."

    def question(self) -> str:
        queries, tree, of = self.walk.step(), self.walk.now.tree, self.names.of
        can_find = any(map(tree.can_be_target, queries))
        answers = ["found" if len(queries) == 1 else "found NAME"] * can_find
        answers += [of[side.place] for side in tree.sides(queries[-1])]
        left = counted(len(self.walk.candidates()), "candidate", "candidates")
        return (
            f"{left} left, cost {number(self.walk.cost)} so far.\n"
            f"Test {self._joined(queries)} [{listed(answers)}]: "
        )

    def ending(self) -> str:
        if (target := self.walk.target()) == NONE:
            result = f"Inspect {self._joined(self._inspected())}"
        else:
            result = f"The target is {self.names.of[target]}"
        return f"{result}. The search cost {number(self.walk.cost)}."

    def _unnamed_query(self) -> int:
        return self.walk.now.node

    def _found(self, name: str) -> int:
        queries = self.walk.step()
        if not name and len(queries) > 1:
            raise ValueError("say which test found it, as in 'found NAME'")
        if (place := self.names.query(name) if name else queries[0]) not in queries:
            raise ValueError(f"{name} is not one of these tests")
        return place

    def _answer(self, text: str) -> None:
        if not text:
            raise ValueError("name a vertex on the target's side")
        word, _, name = text.partition(" ")
        is_found = word.lower() == "found" and not (name and text in self.names.of)
        place = self._found(name.strip()) if is_found else self.names.place(text)
        self.walk.answer(place, self.names.of[place], len(self.walk.step()))


class ValveDialogue(Dialogue[ValveWalk]):
    """Isolation tests, each as the valves to turn since the last one."""

    help = "Turn the valves, then answer yes or no. Other words: skip NAME, undo, list, quit."

    def __init__(self, walk: ValveWalk, names: Names) -> None:
        super().__init__(walk, names)
        self._first_edge = len(walk.problem.labels)
        self._spots = chart_of(walk.problem, None).spots(walk.problem.edges)

    def _valves(self, edges: np.ndarray) -> list[int]:
        return (self._first_edge + edges).tolist()

    def _inspected(self) -> list[int]:
        return self.walk.edges() or self.walk.candidates()

    def _left(self) -> str:
        candidates, unit = self.walk.candidates(), self.walk.problem.captions.unit
        if not unit:
            return counted(len(candidates), "candidate", "candidates")
        return f"{self.walk.now.evidence.supply.weight[candidates].sum():,.0f} {unit} of pipe"

    def _setting(self, shut: np.ndarray) -> list[str]:
        """List the turns from the valves as they stand, in an order that is short to drive."""
        wanted, before = set(self._valves(shut)), set(self._valves(self.walk.now.shut))
        turns = route(self._spots, None, sorted(wanted ^ before))
        lines = [f"  {'Shut' if v in wanted else 'Open'} {self.names.of[v]}" for v in turns]
        kept = sorted(wanted & before)
        return lines + [f"  Keep shut: {self._joined(kept)}"] * bool(kept)

    def question(self) -> str:
        walk = self.walk
        lines = [f"{self._left()} left, work {number(walk.cost)} so far."]
        if walk.error:
            lines.append(f"The likeliest stretch is {percentage(walk.probability())} sure.")
        lines += self._setting(walk.shut())
        if dry := percentage(walk.now.evidence.tree.dry[walk.now.node]):
            lines.append(f"  Demand that goes dry: {dry}")
        return "\n".join([*lines, "Did the loss stop? [yes, no]: "])

    def ending(self) -> str:
        walk = self.walk
        sure = f", {percentage(walk.probability())} sure" if walk.error else ""
        lines = [f"Inspect {self._joined(self._inspected())}.", f"That is {self._left()}{sure}."]
        if len(border := walk.now.evidence.tree.shut(walk.now.node)):
            lines += ["To confirm it, see that the loss stops with this:", *self._setting(border)]
        if valves := self._valves(np.union1d(border, walk.now.shut)):
            lines.append(f"Then open all valves again: {self._joined(valves)}.")
        return "\n".join([*lines, f"The work was {number(walk.cost)}."])

    def parting(self) -> str:
        valves = self._valves(np.union1d(self.walk.shut(), self.walk.now.shut))
        return f"Leave none of these shut: {self._joined(valves)}.\n"

    def _answer(self, text: str) -> None:
        if text.lower() not in _ANSWERS:
            raise ValueError("answer yes if the loss stopped, or no if it did not")
        self.walk.observe(_ANSWERS[text.lower()])
