"""A crew follows the table and the page of an isolation plan, and a flood of our own answers."""

import csv
import itertools
import math
import random
import re
from pathlib import Path

import networkx as nx
import pytest

import gsp

TOWN = Path(__file__).parents[2] / "examples" / "town.inp"
PAINTED = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
# An L of 1,000 by 240 feet, listed against the order of its ends, and a pipe of 2,000 feet.
BENT = """
[RESERVOIRS]\nWell 50
[JUNCTIONS]\nA 0 1\nB 0 3
[PIPES]\nP1 Well A 2000 6 100\nP2 B A 1240 6 100
[OPTIONS]\nUnits GPM
[COORDINATES]\nWell 5000 7000\nA 7000 7000\nB 8000 7240
[VERTICES]\nP2 8000 7000\nP2 7100 7000
"""


def network(seed):
    """Streets with loops, two sources, some one-way pipes and some without a valve."""
    rng, streets = random.Random(seed), nx.grid_2d_graph(4, 4)
    graph = nx.DiGraph()
    for x, y in streets:
        graph.add_node(f"J{x}{y}", pos=(x + rng.random() / 2, y), demand=rng.randint(1, 9))
    for number, ends in enumerate(streets.edges):
        u, v = (f"J{x}{y}" for x, y in ends)
        pipe = {"id": f"P{number}", "length": rng.randint(10, 90), "valve": rng.random() < 0.8}
        graph.add_edges_from([(u, v), (v, u)][: 1 + (rng.random() < 0.8)], **pipe)
    limits = {"edge_weight": "length", "queryable": "valve", "resolution": 200}
    return graph, gsp.isolate(graph, sources={"J00", "J32"}, **limits)


def pipes_in(text):
    return re.findall(r"\bP\d+", text)


class Crew:
    """Knows only the network and the words that it is given."""

    def __init__(self, graph, leak):
        self.graph, self.leak, self.shut = graph, leak, set()

    def turn(self, text):
        for verb, pipe in re.findall(r"(Shut|Open) (P\d+)", text):
            assert (pipe in self.shut) == (verb == "Open")
            self.shut ^= {pipe}

    def dry(self):
        arcs = [(u, v) for u, v, pipe in self.graph.edges(data="id") if pipe not in self.shut]
        flow = nx.DiGraph([("feed", "J00"), ("feed", "J32"), *arcs])
        return set(self.graph) - nx.descendants(flow, "feed")

    def test(self, turns, kept, share):
        self.turn(turns)
        assert self.shut == {*re.findall(r"Shut (P\d+)", turns), *pipes_in(kept)}
        demand = dict(self.graph.nodes(data="demand"))
        dry = 100 * sum(demand[v] for v in self.dry()) / sum(demand.values())
        assert abs(int(re.search(r"(\d+)%", share)[1]) - dry) <= 0.51
        return "Yes" if self.leak in self.dry() else "No"

    def finish(self, inspect, confirm, finish):
        near = {p for *ends, p in self.graph.edges(data="id") if self.leak in ends}
        assert near <= set(pipes_in(inspect))
        before = set(self.shut)
        if "No valves can" in confirm:
            assert {"J00", "J32"} & set(re.findall(r"J\d+", inspect))
        else:
            self.turn(confirm)
            assert self.leak in self.dry()
        assert "Open all valves" in finish and set(pipes_in(finish)) == before | self.shut


def rows_of(plan, folder):
    plan.save_table(folder / "plan.csv")
    with open(folder / "plan.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def bent(tmp_path):
    (tmp_path / "bent.inp").write_text(BENT)
    return gsp.read_graph(tmp_path / "bent.inp")


@pytest.mark.parametrize("seed", range(6))
def test_the_table_leads_to_every_leak(tmp_path, seed):
    graph, plan = network(seed)
    rows = {(row["step"], row["loss stopped"]): row for row in rows_of(plan, tmp_path)}
    for leak in graph:
        crew, step = Crew(graph, leak), "1"
        while step:
            row = rows[step, "Yes"]
            row = rows[step, crew.test(row["valves"], row["keep shut"], row["demand dry"])]
            step = row["next step"]
        crew.finish(row["inspect"], row["confirm"], row["finish"])


@pytest.mark.parametrize("seed", range(2))
def test_the_page_leads_to_every_leak(visit, seed):
    graph, plan = network(seed)
    page = visit(plan)
    page.on("dialog", lambda dialog: dialog.accept())
    sections = ["#tests", "#kept", "#status", "#stretch", "#confirm", "#reopen"]
    read = (
        "all => all.map((id) => document.querySelector(id)).map((e) => e.hidden ? '' : e.innerText)"
    )
    for leak in graph:
        crew = Crew(graph, leak)
        while page.is_visible("#yes"):
            page.click(f"#{crew.test(*page.evaluate(read, sections[:3])).lower()}")
        turns, _, _, inspect, confirm, finish = page.evaluate(read, sections)
        crew.finish(inspect, confirm + turns, finish)
        page.click("#restart")


def test_valves_along_a_street_are_visited_from_one_end_to_the_other(tmp_path):
    graph = nx.Graph()
    graph.add_nodes_from(["well", "town"], pos=(0, 0))
    for x in random.Random(0).sample(range(9), 9):
        graph.add_node(x, pos=(2 * x, 50))
        graph.add_edge("well", x, id=f"P{x}")
        graph.add_edge(x, "town")
    plan = gsp.isolate(graph, sources={"well"}, queryable={("well", x) for x in range(9)})
    order = pipes_in(rows_of(plan, tmp_path)[0]["valves"])
    assert len(order) == 9 and sorted(order) in (order, order[::-1])


def test_each_drive_goes_on_from_the_last_valve_and_is_nearly_the_shortest(tmp_path):
    graph, plan = network(0)
    pos, crew, driven, shortest = dict(graph.nodes(data="pos")), {"1": []}, 0, 0
    at = {p: (complex(*pos[u]) + complex(*pos[v])) / 2 for u, v, p in graph.edges(data="id")}

    def length(*pipes):
        return sum(abs(at[a] - at[b]) for a, b in itertools.pairwise(pipes))

    for row in rows_of(plan, tmp_path):
        start, turns = crew[row["step"]], pipes_in(row["valves"])
        crew[row["next step"]] = turns[-1:]
        driven += length(*start, *turns)
        shortest += min(length(*start, *order) for order in itertools.permutations(turns))
    assert 0 < driven <= 1.03 * shortest


def test_a_plan_without_tests_says_what_to_inspect(visit, tmp_path):
    plan = gsp.isolate(nx.path_graph("sab"), sources={"s"}, edge_weight=1, queryable=set())
    (row,) = rows_of(plan, tmp_path)
    assert (row["step"], row["inspect"], row["finish"]) == ("start", "Inspect s -- a | a -- b", "")
    page = visit(plan)
    assert page.inner_text("h1") == "No test to make" and not page.is_visible("#yes")
    assert page.locator("#stretch li").all_inner_texts() == ["s -- a", "a -- b"]
    page.pdf()


def test_no_share_is_claimed_without_demands(visit, tmp_path):
    plan = gsp.isolate(nx.path_graph(["=s", "+a", "@b"]), sources={"=s"})
    rows = rows_of(plan, tmp_path)
    assert {row["demand dry"] for row in rows} == {""} and "%" not in visit(plan).inner_text("body")
    assert not any(re.match(r"\s*[-=+@]", cell) for row in rows for cell in row.values())


def test_lengths_have_their_unit(visit, bent, tmp_path):
    plan = gsp.isolate(bent, edge_weight="length", queryable={"P2"})
    assert [row["left"] for row in rows_of(plan, tmp_path)] == [
        "620 ft of pipe",
        "2,620 ft of pipe",
    ]
    assert visit(plan).inner_text("#status") == "3,240 ft of pipe left. 75% of demand goes dry."
    page = visit(gsp.solve(bent, queries="edge", edge_weight="length", resolution=0))
    assert "3,240 ft of pipe left" in page.inner_text("#status")
    assert "eigh" not in page.inner_text("body")


def test_the_map_has_sources_shapes_coordinates_and_a_true_scale(visit, bent):
    plan = gsp.isolate(bent, edge_weight="length", queryable={"P2"})
    page = visit(plan)
    assert page.inner_text("#tests small") == "x 7620, y 7000"  # Halfway along the L.
    page.evaluate(PAINTED)
    (source,), scale = page.evaluate("[map.drawn.sources, map.drawn.scale]")
    a = page.evaluate("toScreen(map.view, middleOf(plan.names.indexOf('A')))")
    length, unit = scale["text"].replace(",", "").split()
    assert unit == "ft"
    assert (a[0] - source["x"]) / scale["pixels"] * int(length) == pytest.approx(2000)
    elsewhere = visit(plan, {"Well": (0, 0), "A": (10, 0), "B": (10, 8)})
    assert elsewhere.inner_text("#tests small") == "x 10, y 4"


def test_longitude_is_not_stretched(visit):
    """At 60 degrees north, a degree of longitude is half as long as one of latitude."""
    graph = nx.path_graph("sab")
    for name, lon, lat in ("s", 10, 60), ("a", 10.02, 60), ("b", 10.02, 60.01):
        graph.add_node(name, lon=lon, lat=lat)
    page = visit(gsp.isolate(graph, sources={"s"}, queryable={("a", "b")}))
    assert page.inner_text("#tests small") == "lat 60.005, lon 10.02"
    page.evaluate(PAINTED)
    s, a, b = page.evaluate("plan.points.map((point) => toScreen(map.view, point))")
    assert math.dist(s, a) == pytest.approx(math.dist(a, b), rel=1e-3)
    scale = page.evaluate("map.drawn.scale")
    metres = int(scale["text"].removesuffix(" m").replace(",", ""))
    assert math.dist(a, b) / scale["pixels"] * metres == pytest.approx(1112, rel=1e-3)


def test_the_log_survives_a_reload_and_can_be_copied(visit):
    page = visit(gsp.isolate(nx.path_graph("sabc"), sources={"s"}))
    for button in "#no", "#back", "#yes", "#no":
        page.click(button)
    page.reload()
    page.click("#copy")
    page.get_by_text("Copied").wait_for()
    page.evaluate("document.body.append(document.createElement('textarea'))")
    page.press("textarea", "Control+v")
    log, times = re.subn(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\. ", "", page.input_value("textarea"))
    first, second, result = log.strip().splitlines()
    assert times == 2 and first == "Step 1. #1: Shut a -- b. Loss stopped: Yes. Weight 2 left."
    assert "Shut b -- c" in second and "Loss stopped: No" in second and "a -- b, b -- c" in result


@pytest.mark.parametrize("size", [(360, 640), (640, 360)])
@pytest.mark.parametrize("isolates", [True, False])
def test_a_phone_shows_every_row_or_says_that_more_follow(visit, size, isolates):
    town, limits = gsp.read_graph(TOWN), {"edge_weight": "length", "resolution": 500}
    plan = gsp.isolate(town, **limits) if isolates else gsp.solve(town, queries="edge", **limits)
    page = visit(plan)
    page.set_viewport_size({"width": size[0], "height": size[1]})
    in_sight = """() => [...document.querySelectorAll(
        "#lists > :not([hidden]) li, #question:not([hidden]) button"
    )].map((row) => {
        const { left, right, top, bottom } = row.getBoundingClientRect();
        const shows = (y) => row.contains(document.elementFromPoint(left + 20, y));
        return right <= innerWidth && shows(top + 9) && shows(bottom - 9);
    })"""
    while True:
        page.evaluate(PAINTED)
        seen = page.evaluate(in_sight)
        while page.is_visible("#more"):
            page.click("#more")
            page.evaluate(PAINTED)
            seen = [a or b for a, b in zip(seen, page.evaluate(in_sight), strict=True)]
        assert seen and all(seen)
        if page.is_visible("#stretch"):
            break
        page.locator("#no" if isolates else ".answer").first.click()


def test_the_printed_plan_has_every_test(visit, tmp_path):
    _, plan = network(0)
    page, rows = visit(plan), rows_of(plan, tmp_path)
    page.pdf()
    page.emulate_media(media="print")
    printed = [re.findall(r"\w+ P\d+", cell) for cell in page.locator("td.tests").all_inner_texts()]
    assert printed == [re.findall(r"\w+ P\d+", row["valves"]) for row in rows[::2]]
