"""The top of a vertex-query tree, folded to fit a page."""

import heapq
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

from gsp._model.arrays import NONE
from gsp._model.navigation import Navigator
from gsp._plot.canvas import short

COLUMN_GAP = 3  # Characters.
_MOST_UNJOINED = 8  # In a higher tree, queries that always follow each other share a box.
_NAMED_IN_CHAIN = 2


@dataclass(eq=False)
class Box:
    """Queries that are asked in a row, or candidates whose queries are folded away."""

    text: str
    column: int
    is_folded: bool = True
    children: list["Box"] = field(default_factory=list)


def _chain(navigator: Navigator, query: int, joins_chains: bool) -> list[int]:
    chain = [query]
    while joins_chains and len(below := navigator.children(chain[-1])) == 1:
        chain.append(int(below[0]))
    return chain


def _chain_text(chain: list[int], labels: Sequence[Hashable]) -> str:
    text = ", ".join(short(labels[query]) for query in chain[:_NAMED_IN_CHAIN])
    return text if len(chain) <= _NAMED_IN_CHAIN else f"{text} +{len(chain) - _NAMED_IN_CHAIN}"


def _most_children(navigator: Navigator, most_rows: int) -> int:
    """If the leaves do not all fit, no box may take more than a fifth of the rows."""
    forest = navigator.forest
    leaves = len(forest.order) - len(set(forest.parent.tolist()) - {NONE})
    return most_rows if leaves <= most_rows else max(2, most_rows // 5)


def _largest_children(navigator: Navigator, query: int, most: int) -> tuple[list[int], int]:
    """Return the children to show, largest first, and how many others share one last row."""
    children = navigator.children(query).tolist()
    children.sort(key=lambda child: -navigator.forest.size[child])
    shown = children if len(children) <= most else children[: most - 1]
    return shown, len(children) - len(shown)


def column_widths(box: Box) -> list[int]:
    """Return the characters that each column below a box needs."""
    widths, column = [], box.children
    while column:
        widths.append(COLUMN_GAP + max(len(each.text) for each in column))
        column = [child for each in column for child in each.children]
    return widths


def fold(
    navigator: Navigator, labels: Sequence[Hashable], most_rows: int, most_characters: float
) -> Box:
    """Open the largest subtrees first, while they fit. Return a box above the roots."""
    size, joins_chains = navigator.forest.size, navigator.depth.max(initial=0) > _MOST_UNJOINED
    top, most_children = Box("", -1), _most_children(navigator, most_rows)
    waiting, rows = [(0, NONE, top)], 1
    while waiting:
        _, query, box = heapq.heappop(waiting)
        chain = [] if query == NONE else _chain(navigator, query, joins_chains)
        shown, others = _largest_children(navigator, chain[-1] if chain else NONE, most_children)
        texts = [f"{size[v]} queries" if size[v] > 1 else short(labels[v]) for v in shown]
        texts += [f"{others} more parts"] if others else []
        # Open the box on trial, since its width shows only beside the rest of its column.
        folded_text, allowed = box.text, max(most_characters, sum(column_widths(top)))
        box.text = _chain_text(chain, labels)
        box.children = [Box(text, box.column + 1) for text in texts]
        is_too_wide = box.column > 0 and sum(column_widths(top)) > allowed
        if is_too_wide or rows + len(texts[1:]) > most_rows:
            box.text, box.children = folded_text, []
            continue
        box.is_folded, rows = False, rows + len(texts[1:])
        for child, folded in zip(shown, box.children, strict=False):
            heapq.heappush(waiting, (-size[child], child, folded))
    return top
