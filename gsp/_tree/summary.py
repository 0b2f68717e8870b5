"""A tree in a few words."""

import html
import math
from fractions import Fraction


def _rounded_up(factor: Fraction) -> str:
    """Rounding down would claim more than was proved. The allowance is for 4.1 as a float."""
    whole, hundredths = divmod(math.ceil(factor * 100 - Fraction(1, 10**9)), 100)
    return f"{whole}.{hundredths:02}"


def quality(cost: float, guarantee: float | None, bound: float | None) -> str | None:
    """Say how far from the optimum a tree can be, by the better of its two proofs."""
    if guarantee == 1:
        return "optimal"
    factors = [] if guarantee is None else [Fraction(guarantee)]
    if bound:
        factors.append(Fraction(cost) / Fraction(bound))
    return f"at most {_rounded_up(min(factors))} times the optimum" if factors else None


def number(value: float) -> str:
    """Write an integer in full and a float to six digits."""
    return str(value) if isinstance(value, int) else f"{value:.6g}"


def counted(count: int, one: str, many: str) -> str:
    """Write "1 vertex" or "2 vertices"."""
    return f"{count} {one if count == 1 else many}"


def for_a_crew(expected: float, worst: float) -> str:
    """Write the line at the top of a printed plan."""
    return f"A search costs {expected:.3g} on average, and {number(worst)} at most."


def as_html(facts: list[str]) -> str:
    """Write a notebook's summary. MathJax is told to leave labels alone."""
    text = html.escape(", ".join(facts))
    return f'<code class="tex2jax_ignore mathjax_ignore"><b>DecisionTree</b>: {text}</code>'
