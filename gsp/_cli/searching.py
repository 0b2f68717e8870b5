"""``gsp search``: a saved tree asks, and a person answers."""

from argparse import Namespace

import gsp
from gsp._cli.names import Names, listed
from gsp._export.steps import findable
from gsp._model.arrays import NONE
from gsp._tree.summary import counted, number

_HELP = "Answer with a vertex on the target's side. Other words: found, skip, undo, list, quit."


def _ask(prompt: str) -> str:
    try:
        return input(prompt).strip()
    except EOFError:
        print()
        raise EOFError("the input ended before the target was found") from None


def _begin(tree: gsp.DecisionTree, names: Names, component: str | None) -> gsp.Search:
    if component is not None:
        return tree.search(names.label(names.place(component)))
    try:
        return tree.search()
    except ValueError:
        if not tree.vertices:
            raise
    while True:
        try:
            place = names.place(_ask("Name any vertex in the target's component: "))
            return tree.search(names.label(place))
        except ValueError as error:
            print(f"Sorry: {error}.")


class _Dialogue:
    """A search in whole steps: one answer, and one undo, covers all queries of a cut."""

    def __init__(self, search: gsp.Search, names: Names) -> None:
        self.search, self.names = search, names
        self._moves: list[int] = []  # How many states each answer or skip has added.

    def prompt(self) -> str:
        """Return the next question."""
        queries, plan, of = self.search._step(), self.search._states[-1].plan, self.names.of
        hits = ["found" if len(queries) == 1 else "found NAME"] * bool(findable(plan, queries))
        answers = hits + [of[side.place] for side in plan.sides(queries[-1])]
        return f"Test {', '.join(of[query] for query in queries)} [{listed(answers)}]: "

    def candidates(self) -> list[str]:
        """Return the names of what is left."""
        return [self.names.of[place] for place in self.search._candidates()]

    def _answer(self, place: int) -> None:
        search, before = self.search, len(self.search._states)
        try:
            for query in search._step():
                if not search.done and search._states[-1].node == query:
                    search._answer(place, self.names.of[place])
        except ValueError:
            del search._states[before:]
            raise
        self._moves.append(len(search._states) - before)

    def _found(self, name: str) -> int:
        queries = self.search._step()
        if not name and len(queries) > 1:
            raise ValueError("say which test found it, as in 'found NAME'")
        if (place := self.names.query(name) if name else queries[0]) not in queries:
            raise ValueError(f"{name} is not one of these tests")
        return place

    def _skip(self, name: str) -> None:
        place = self.names.query(name) if name else self.search._step()[0]
        self.search._skip(place)
        self._moves.append(1)
        print(f"Planned again without {self.names.of[place]}.")

    def obey(self, text: str) -> None:
        """Act on one line."""
        word, _, name = text.partition(" ")
        is_place = bool(name) and text in self.names.of
        if text.lower() == "undo":
            for _ in range(self._moves.pop() if self._moves else 1):
                self.search.undo()
        elif text.lower() == "list":
            print(", ".join(self.candidates()))
        elif word.lower() == "skip" and not is_place:
            self._skip(name.strip())
        elif word.lower() == "found" and not is_place:
            self._answer(self._found(name.strip()))
        elif not text:
            raise ValueError("name a vertex on the target's side")
        else:
            self._answer(self.names.place(text))


def run(arguments: Namespace) -> int:
    """Ask until the search is over. Quitting early gives the status 1."""
    tree = gsp.load(arguments.tree)
    names = Names(tree._problem)
    search = _begin(tree, names, arguments.component)
    dialogue = _Dialogue(search, names)
    print(_HELP)
    while not search.done:
        left = counted(len(search.candidates), "candidate", "candidates")
        print(f"\n{left} left, cost {number(search.cost)} so far.")
        if (text := _ask(dialogue.prompt())).lower() == "quit":
            return 1
        try:
            dialogue.obey(text)
        except ValueError as error:
            print(f"Sorry: {error}.")
    if (target := search._target()) == NONE:
        ending = f"Inspect {', '.join(dialogue.candidates())}"
    else:
        ending = f"The target is {names.of[target]}"
    print(f"\n{ending}. The search cost {number(search.cost)}.")
    return 0
