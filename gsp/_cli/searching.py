"""``gsp search``: a saved tree asks, and a person answers."""

from argparse import Namespace

import gsp
from gsp._cli.names import Names, listed
from gsp._model.arrays import NONE
from gsp._tree.storing import contents_of
from gsp._tree.summary import counted, number
from gsp._tree.walk import Walk

_HELP = "Answer with a vertex on the target's side. Other words: found, skip, undo, list, quit."


def _ask(prompt: str) -> str:
    try:
        return input(prompt).strip()
    except EOFError:
        print()
        raise EOFError("the input ended before the target was found") from None


def _begin(tree: gsp.DecisionTree, names: Names, component: str | None) -> Walk:
    problem, order, _, _ = contents_of(tree)
    places = problem.place_tree(problem.reduction.tree_of(order))
    start = None if component is None else names.place(component)
    while start is None and len(places.children(NONE)) > 1:
        try:
            start = names.place(_ask("Name any vertex in the target's component: "))
        except ValueError as error:
            print(f"Sorry: {error}.")
    return Walk(problem, places, start)


class _Dialogue:
    """A search in whole steps: one answer, and one undo, covers all queries of a step."""

    def __init__(self, walk: Walk, names: Names) -> None:
        self.walk, self.names = walk, names

    def prompt(self) -> str:
        """Return the next question."""
        queries, tree, of = self.walk.step(), self.walk.now.tree, self.names.of
        can_find = any(map(tree.can_be_target, queries))
        answers = ["found" if len(queries) == 1 else "found NAME"] * can_find
        answers += [of[side.place] for side in tree.sides(queries[-1])]
        return f"Test {', '.join(of[query] for query in queries)} [{listed(answers)}]: "

    def candidates(self) -> str:
        """Return the names of what is left."""
        return ", ".join(self.names.of[place] for place in self.walk.candidates())

    def _answer(self, place: int) -> None:
        self.walk.answer(place, self.names.of[place], len(self.walk.step()))

    def _found(self, name: str) -> int:
        queries = self.walk.step()
        if not name and len(queries) > 1:
            raise ValueError("say which test found it, as in 'found NAME'")
        if (place := self.names.query(name) if name else queries[0]) not in queries:
            raise ValueError(f"{name} is not one of these tests")
        return place

    def _skip(self, name: str) -> None:
        place = self.names.query(name) if name else self.walk.now.node
        self.walk.skip(place)
        print(f"Planned again without {self.names.of[place]}.")

    def obey(self, text: str) -> None:
        """Act on one line."""
        word, _, name = text.partition(" ")
        is_place = bool(name) and text in self.names.of
        if text.lower() == "undo":
            self.walk.undo()
        elif text.lower() == "list":
            print(self.candidates())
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
    names = Names(contents_of(tree).problem)
    walk = _begin(tree, names, arguments.component)
    dialogue = _Dialogue(walk, names)
    print(_HELP)
    while not walk.done:
        left = counted(len(walk.candidates()), "candidate", "candidates")
        print(f"\n{left} left, cost {number(walk.cost)} so far.")
        if (text := _ask(dialogue.prompt())).lower() == "quit":
            return 1
        try:
            dialogue.obey(text)
        except ValueError as error:
            print(f"Sorry: {error}.")
    if (target := walk.target()) == NONE:
        ending = f"Inspect {dialogue.candidates()}"
    else:
        ending = f"The target is {names.of[target]}"
    print(f"\n{ending}. The search cost {number(walk.cost)}.")
    return 0
