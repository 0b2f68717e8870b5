"""``gsp search``: a saved tree or plan asks, and a person answers."""

from argparse import Namespace

import gsp
from gsp._cli.dialogues import QueryDialogue, ValveDialogue
from gsp._cli.names import Names
from gsp._isolation.beliefs import Evidence
from gsp._model.arrays import NONE
from gsp._tree.storing import contents_of
from gsp._tree.valve_walk import ValveWalk
from gsp._tree.walk import Walk

_CONFIDENCE = 0.95


def _ask(prompt: str) -> str:
    try:
        *lines, last = prompt.split("\n")  # Line editing redraws only a prompt of one line.
        print(*(f"{line}\n" for line in lines), sep="", end="")
        return input(last).strip()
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


def _dialogue(arguments: Namespace) -> QueryDialogue | ValveDialogue:
    plan, error, confidence = gsp.load(arguments.tree), arguments.error, arguments.confidence
    if isinstance(plan, gsp.DecisionTree):
        if error or confidence is not None:
            raise ValueError("--error and --confidence need a plan from 'gsp isolate'")
        names = Names(contents_of(plan).problem)
        return QueryDialogue(_begin(plan, names, arguments.component), names)
    if arguments.component is not None:
        raise ValueError("isolation tests find the component themselves; leave out --component")
    evidence = Evidence(*contents_of(plan))
    walk = ValveWalk(evidence, error or 0, _CONFIDENCE if confidence is None else confidence)
    return ValveDialogue(walk, Names(walk.problem))


def run(arguments: Namespace) -> int:
    """Ask until the search is over. Quitting early gives the status 1."""
    dialogue = _dialogue(arguments)
    print(dialogue.help)
    while not dialogue.walk.done:
        if (text := _ask(f"\n{dialogue.question()}")).lower() == "quit":
            print(dialogue.parting(), end="")
            return 1
        try:
            dialogue.obey(text)
        except ValueError as error:
            print(f"Sorry: {error}.")
    print(f"\n{dialogue.ending()}")
    return 0
