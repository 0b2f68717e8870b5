"""Places as text for people."""

from collections import Counter
from collections.abc import Callable, Hashable

from gsp._model.problem import Problem
from gsp._model.spelling import plain


def place_names(problem: Problem, written: Callable[[Hashable], str] = str) -> list[str]:
    """Return a distinct name for each place. An edge goes by its own name, if any, and its ends."""
    labels = list(map(plain, problem.labels))
    texts = list(map(written, labels))
    uses = Counter(texts)
    both = zip(texts, labels, strict=True)
    names = [text if uses[text] == 1 else repr(label) for text, label in both]
    own = problem.captions.edge_names or [()] * len(problem.edges)
    for (u, v), of_edge in zip(problem.edges.tolist(), own, strict=True):
        ends = f"{names[u]} -- {names[v]}"
        names.append(f"{' + '.join(map(written, of_edge))} ({ends})" if of_edge else ends)
    seen: set[str] = set()
    for place, name in enumerate(names):
        while name in seen:
            name = names[place] = f"{name}'"
        seen.add(name)
    return names


def short_names(problem: Problem) -> list[str]:
    """Return what to write for each query where there is little room."""
    if problem.queries == "vertex":
        return [str(plain(label)) for label in problem.labels]
    own = problem.captions.edge_names or [()] * len(problem.edges)
    both = zip(own, map(plain, problem.query_labels), strict=True)
    return [" + ".join(names) or f"{u} -- {v}" for names, (u, v) in both]
