"""The plan as one HTML file that needs no network. Its parts are in ``assets``."""

import base64
import hashlib
import json
import os
from importlib.resources import files
from string import Template
from typing import Any

import numpy as np

from gsp._export.sheet import END, Outcome, Sheet
from gsp._export.wording import Wording, readable
from gsp._storage.atomic import write_atomically

SCRIPTS = ("plan.js", "drawing.js", "map.js", "memory.js", "panel.js", "main.js")
# Coordinates are whole numbers up to this: fine enough for a town with one stray vertex far away.
GRID = 10**8


def write_page(
    path: str | os.PathLike[str], sheet: Sheet, positions: np.ndarray, summary: str
) -> None:
    """Write the plan as a page, with a map of the vertices at `positions`, y pointing up."""
    plan = _describe_plan(sheet)
    # The key under which a browser remembers its place: the same for the same plan alone.
    plan["key"] = hashlib.sha256(json.dumps(plan).encode()).hexdigest()[:16]
    plan["points"] = _snap_to_grid(positions).tolist()
    plan["summary"] = readable(summary)
    script = "\n".join(_read_asset(name) for name in SCRIPTS)
    style = _read_asset("page.css")
    page = Template(_read_asset("page.html")).substitute(
        # Without "<", no name can close the element or open a comment in it.
        plan=json.dumps(plan, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        script_hash=_policy_hash(script),
        style=style,
        style_hash=_policy_hash(style),
    )
    write_atomically(path, page.encode())


def _describe_plan(sheet: Sheet) -> dict[str, Any]:
    wording = Wording(sheet)
    steps = []
    for step in sheet.steps:
        labels = {query: f"#{number}" for number, query in enumerate(step.queries, start=1)}
        described = zip(step.outcomes, wording.describe_outcomes(step, labels), strict=True)
        outcomes = [_describe_outcome(wording, outcome, phrases) for outcome, phrases in described]
        steps.append({"tests": [int(query) for query in step.queries], "outcomes": outcomes})
    return {
        "n": int(sheet.n),
        "edges": sheet.edges.tolist(),
        "names": wording.names,
        "line": sheet.line.tolist(),
        "starts": [
            _describe_outcome(wording, start, [wording.describe_start(start)])
            for start in sheet.starts
        ],
        "steps": steps,
    }


def _describe_outcome(wording: Wording, outcome: Outcome, phrases: list[str]) -> dict[str, Any]:
    described: dict[str, Any] = {
        "text": ", ".join(phrases),
        "span": [int(outcome.first), int(outcome.last)],
        "weight": f"{outcome.weight:,.0f}"
        if 1e3 <= outcome.weight < 1e15
        else f"{outcome.weight:.4g}",
    }
    if outcome.is_found:
        described["found"] = int(outcome.place)
    if outcome.next_step == END:
        described["stretch"] = wording.stretch(outcome)
    else:
        described["next"] = int(outcome.next_step)
    return described


def _snap_to_grid(positions: np.ndarray) -> np.ndarray:
    """Keep the shape and turn y down. Vertices that all coincide are spread on a circle."""
    points = np.asarray(positions, dtype=float).reshape(-1, 2) * [0.5, -0.5]  # Spans stay finite.
    if len(points) == 0:
        return points
    points -= points.min(axis=0)
    if not points.any():
        angles = np.linspace(0, 2 * np.pi, len(points), endpoint=False)
        points = 1 + np.column_stack([np.cos(angles), np.sin(angles)])
    return np.rint(points / points.max() * GRID).astype(np.int64)


def _read_asset(name: str) -> str:
    return (files("gsp._export") / "assets" / name).read_text(encoding="utf-8")


def _policy_hash(source: str) -> str:
    """Name an inline script or style in the page's policy, which forbids everything else."""
    return "sha256-" + base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()
