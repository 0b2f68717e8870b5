"""``gsp search``: a saved tree asks, and a person answers."""

from argparse import Namespace

import gsp
from gsp._cli.names import Names, listed
from gsp._tree.summary import counted, number

_HELP = "Answer with a vertex on the target's side. Other words: found, undo, list, quit."


def _ask(prompt: str) -> str:
    try:
        return input(prompt).strip()
    except EOFError:
        print()
        raise EOFError("the input ended before the target was found") from None


def _begin(tree: gsp.DecisionTree, names: Names, component: str | None) -> gsp.Search:
    if component is not None:
        return tree.search(names.vertex(component))
    try:
        return tree.search()
    except ValueError:
        if not tree.vertices:
            raise
    while True:
        try:
            return tree.search(names.vertex(_ask("Name any vertex in the target's component: ")))
        except ValueError as error:
            print(f"Sorry: {error}.")


def _obey(text: str, search: gsp.Search, names: Names, kind: str) -> None:
    word = text.lower()
    if word == "undo":
        search.undo()
    elif word == "list":
        print(", ".join(names.of[vertex] for vertex in search.candidates))
    elif word == "found" and kind == "vertex":
        search.answer(search.query)
    elif word in ("found", ""):
        raise ValueError("name a vertex on the target's side")
    else:
        search.answer(names.vertex(text))


def run(arguments: Namespace) -> int:
    """Ask until the target is found. Quitting early gives the status 1."""
    tree = gsp.load(arguments.tree)
    names = Names(tree.vertices)
    search = _begin(tree, names, arguments.component)
    print(_HELP)
    while not search.done:
        left = counted(len(search.candidates), "candidate", "candidates")
        answers = ["found"] * (tree.queries == "vertex") + [names.of[side] for side in search.sides]
        print(f"\n{left} left, cost {number(search.cost)} so far.")
        text = _ask(f"Test {names.query(search.query, tree.queries)} [{listed(answers)}]: ")
        if text.lower() == "quit":
            return 1
        try:
            _obey(text, search, names, tree.queries)
        except ValueError as error:
            print(f"Sorry: {error}.")
    print(f"\nThe target is {names.of[search.target]}. The search cost {number(search.cost)}.")
    return 0
