"""The plan as one HTML file that needs no network. Its parts are in ``assets``."""

import base64
import hashlib
import json
import os
from importlib.resources import files
from string import Template
from typing import Any

from gsp._export.chart import Chart
from gsp._export.sheet import END, Outcome, Round, Sheet
from gsp._export.wording import Wording, percentage, readable
from gsp._storage.atomic import write_atomically

SCRIPTS = ("plan", "labels", "drawing", "map", "memory", "wording", "panel", "printing", "main")


def write_page(path: str | os.PathLike[str], sheet: Sheet, chart: Chart, summary: str) -> None:
    """Write the plan as a page with a map."""
    plan = _describe_plan(sheet)
    # The key under which a browser remembers its place: the same for the same plan alone.
    plan["key"] = hashlib.sha256(json.dumps(plan).encode()).hexdigest()[:16]
    plan["points"] = chart.points.tolist()
    plan["bends"] = {edge: bends.tolist() for edge, bends in chart.bends.items()}
    plan["ground"] = chart.ground and chart.ground._asdict()
    plan["summary"] = readable(summary)
    script = "\n".join(_read_asset(f"{name}.js") for name in SCRIPTS)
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
        tests = {"tests": [int(query) for query in step.queries]}
        steps.append(
            (_describe_round(step.valves) if step.valves else tests) | {"outcomes": outcomes}
        )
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
        "isolates": sheet.isolates,
        "sources": [int(source) for source in sheet.sources],
        "unit": sheet.unit and readable(sheet.unit),
        "lengths": sheet.unit and list(map(wording.amount, sheet.weight[sheet.n :].tolist())),
    }


def _describe_round(valves: Round) -> dict[str, Any]:
    """The page works out from the earlier rounds which way each valve turns."""
    return {"tests": valves.turns, "dry": percentage(valves.dry)}


def _describe_outcome(wording: Wording, outcome: Outcome, phrases: list[str]) -> dict[str, Any]:
    described: dict[str, Any] = {
        "text": ", ".join(phrases),
        "span": [int(outcome.first), int(outcome.last)],
        "weight": wording.amount(outcome.weight),
    }
    if outcome.is_found:
        described["found"] = int(outcome.place)
    if outcome.confirmation:
        described["confirm"] = _describe_round(outcome.confirmation)
    if outcome.to_open:
        described["open"] = outcome.to_open
    if outcome.next_step == END:
        described["stretch"] = wording.stretch(outcome)
    else:
        described["next"] = int(outcome.next_step)
    return described


def _read_asset(name: str) -> str:
    return (files("gsp._export") / "assets" / name).read_text(encoding="utf-8")


def _policy_hash(source: str) -> str:
    """Name an inline script or style in the page's policy, which forbids everything else."""
    return "sha256-" + base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()
