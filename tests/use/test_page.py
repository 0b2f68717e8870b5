import math
import re

import networkx as nx
import numpy as np
import pytest

import gsp

BLOCK_STORAGE = "Object.defineProperty(window, 'localStorage', {get() { throw Error('denied') }})"
PAINTED = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def street(prefix="J"):
    """Seven junctions in a row. The best plan tests the fourth, then the second or the sixth."""
    graph = nx.path_graph([f"{prefix}{number}" for number in range(1, 8)])
    pos = {name: (5e9 + index, -7e9 + index % 2) for index, name in enumerate(graph)}
    return gsp.solve(graph, resolution=0), pos


def listed(page, section):
    return page.locator(f"#{section} .words > span").all_text_contents()


def choose(page, text):
    page.tap("h1")  # Or two quick answers at one spot would be a double tap.
    page.locator(".answer", has_text=text).tap()


def spot(page, name):
    """Where the map shows a place."""
    page.evaluate(PAINTED)
    x, y = page.evaluate("name => toScreen(map.view, middleOf(plan.names.indexOf(name)))", name)
    box = page.locator("#map").bounding_box()
    return box["x"] + x, box["y"] + y


def test_the_file_refers_to_nothing_outside_it(tmp_path):
    tree, pos = street("</script><!--")
    tree.save_page(tmp_path / "plan.html", pos=pos)
    text = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert re.findall(r"(?:src|href)=\S+", text) == ['href="data:,">']
    assert "default-src 'none'" in text and "<!--" not in text and text.count("</script>") == 2


def test_buttons_answer_go_back_and_restart(visit):
    page = visit(*street())
    assert listed(page, "tests") == ["J4"] and page.is_disabled("#back")
    choose(page, "Towards J5")
    choose(page, "Towards J7")
    assert page.inner_text("h1") == "Search finished" and listed(page, "stretch") == ["J7"]
    page.tap("#back")
    page.tap(".found")
    assert page.inner_text("h1") == "Target found" and listed(page, "stretch") == ["J6"]
    page.on("dialog", lambda dialog: dialog.accept())
    page.tap("#restart")
    assert listed(page, "tests") == ["J4"]


def test_a_tap_on_the_map_answers_and_a_drag_does_not(visit):
    page = visit(*street())
    x, y = spot(page, "J1")
    assert spot(page, "J2")[1] < y  # Up is up.
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 30, y + 20, steps=3)
    page.mouse.up()
    assert spot(page, "J1") == pytest.approx((x + 30, y + 20), abs=1)
    assert listed(page, "tests") == ["J4"]
    page.touchscreen.tap(*spot(page, "J1"))
    assert listed(page, "tests") == ["J2"]
    page.touchscreen.tap(*spot(page, "J2"))
    assert listed(page, "stretch") == ["J2"]


def test_a_double_click_answers_once(visit):
    page = visit(*street())
    page.locator(".answer", has_text="Towards J5").dblclick()
    assert listed(page, "tests") == ["J6"]


def test_two_fingers_zoom(visit):
    page = visit(*street())
    before = spot(page, "J2")[0] - spot(page, "J1")[0]
    touch = page.context.new_cdp_session(page)
    for kind, xs in ("touchStart", [100, 160]), ("touchMove", [70, 190]), ("touchEnd", []):
        points = [{"x": x, "y": 150} for x in xs]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert spot(page, "J2")[0] - spot(page, "J1")[0] == pytest.approx(2 * before, rel=0.02)
    assert listed(page, "tests") == ["J4"]


def test_the_keyboard_is_enough(visit):
    page = visit(*street())
    for _ in range(2):
        for _ in range(15):
            page.keyboard.press("Tab")
            if page.locator(".answer:focus").count():
                break
        page.keyboard.press("Enter")
    assert page.inner_text("h1") == "Search finished"


@pytest.mark.parametrize("script", ["", BLOCK_STORAGE], ids=["storage", "no storage"])
def test_the_state_survives_a_reload_but_not_another_plan(visit, tmp_path, script):
    page = visit(*street(), script)
    choose(page, "Towards J5")
    page.reload()
    assert listed(page, "tests") == ["J6"]
    assert listed(visit(*street(), script), "tests") == ["J4" if script else "J6"]
    other, pos = street("K")
    other.save_page(tmp_path / "plan.html", pos=pos)
    page.reload()
    assert listed(page, "tests") == ["K4"]


def test_names_stay_text(visit):
    names = ["</script><b>", "<!--<script>", "\"'&amp;$plan", "<img src=x>", "W" * 5000, "\ud800"]
    pos = dict.fromkeys(names, (1e300, 1e300))
    page = visit(gsp.solve(nx.path_graph(names), queryable=set()), pos)
    assert listed(page, "stretch") == [*names[:-1], "\\ud800"]
    assert page.evaluate("document.querySelector('main').scrollWidth") <= 360
    page.pdf()
    assert page.locator("b, img").count() == 0


def test_a_component_is_chosen_first(visit):
    graph = nx.path_graph("abc")
    graph.add_node("alone")
    page = visit(gsp.solve(graph, resolution=0))
    assert page.inner_text("h1") == "Choose a part"
    choose(page, "alone")
    assert listed(page, "stretch") == ["alone"]
    page.tap("#back")
    page.locator(".answer").first.tap()
    assert listed(page, "tests") == ["b"]


def test_printing_gives_the_map_and_every_step(visit):
    page = visit(*street())
    assert len(re.findall(rb"/Type /Page\b", page.pdf())) == 2
    page.emulate_media(media="print")
    assert page.is_visible("#printed-map") and not page.is_visible("nav")
    assert sorted(page.locator("td.tests").all_inner_texts()) == ["#1: J2", "#1: J4", "#1: J6"]
    assert page.locator("tbody tr").count() == 9


@pytest.mark.parametrize("turn", np.linspace(0, 2 * np.pi, 8, endpoint=False))
def test_the_names_of_a_short_pipe_stand_at_their_own_ends(visit, turn):
    names = ["far", "one end", "other end", "away"]
    along = zip(names, (-20, -1, 1, 20), strict=True)
    pos = {name: (step * np.cos(turn), step * np.sin(turn)) for name, step in along}
    page = visit(gsp.solve(nx.path_graph(names), queries="edge", resolution=2), pos)
    ends, corner = (
        {name: spot(page, name) for name in names[1:3]},
        page.locator("#map").bounding_box(),
    )
    drawn = {name["text"]: name for name in page.evaluate("map.drawn.names")}
    for name in ends:
        at = corner["x"] + drawn[name]["x"], corner["y"] + drawn[name]["y"]
        assert min(ends, key=lambda end: math.dist(ends[end], at)) == name


def test_hundreds_of_outcomes_can_be_filtered(visit):
    page = visit(gsp.solve(nx.star_graph(300), resolution=0))
    assert page.locator(".answer").count() == 200
    page.get_by_text("Show more").tap()
    assert page.locator(".answer").count() == 300
    page.fill("#filter", "299")
    page.locator(".answer").tap()
    assert listed(page, "stretch") == ["299"]


def test_ten_thousand_pipes_make_a_small_page_that_finds_the_leak(visit, tmp_path):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(72, 72), label_attribute="pos")
    nx.set_edge_attributes(graph, 50, "length")
    graph.edges[0, 1]["id"] = "leaky"
    tree = gsp.solve(graph, queries="edge", edge_weight="length", resolution=500)
    page = visit(tree, {v: np.array(at) for v, at in graph.nodes(data="pos")})
    assert (tmp_path / "plan.html").stat().st_size < 3e6 and page.locator("*").count() < 2000
    while not page.is_visible("#stretch"):
        page.tap("h1")
        if page.is_visible("#filter"):
            page.fill("#filter", "leaky")
            page.locator(".answer, .found").tap()
        else:
            page.touchscreen.tap(*spot(page, "leaky (0 -- 1)"))
    assert "leaky (0 -- 1)" in listed(page, "stretch")
