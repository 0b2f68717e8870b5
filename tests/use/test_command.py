import io
import json
from pathlib import Path

import networkx as nx
import pytest

import gsp
from gsp._cli.main import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("path.csv").write_text("from,to,Length\na,b,1\nb,c,9\nc,d,1\nd,e,1\ne,f,1\nf,g,1\n")

    def command(line, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, out, [line for line in err.splitlines() if "compiling" not in line]

    return command


def test_solve_prints_saves_and_draws(command):
    status, out, err = command("solve path.csv --output t.json --plot t.png --bound")
    assert (status, err) == (0, [])
    assert "cost        17\n" in out and "quality     optimal\n" in out and "first   d\n" in out
    assert gsp.load("t.json").cost == 17 and Path("t.png").read_bytes().startswith(b"\x89PNG")


def test_the_options_reach_the_solver(command):
    options = "--oracle tree --oracle-option epsilon=1 --no-refine --seed 3 --n-jobs 2 --bound 5"
    facts = json.loads(command(f"solve path.csv --json --queries edge --cost Length {options}")[1])
    graph = gsp.read_graph("path.csv")
    assert (facts["guarantee"], facts["cost_from"], facts["edges"]) == (5, "length", 6)
    assert facts["lower_bound"] == gsp.solve(graph, cost="length", queries="edge").cost
    gsp.from_order(graph, "abcdefg").save("poor.json")
    assert (
        json.loads(command("solve path.csv --json --start poor.json --no-refine")[1])["cost"] == 28
    )


def test_a_table_of_vertices_is_used(command):
    Path("v.csv").write_text("name,weight\na,99\n" + "".join(f"{v},1\n" for v in "bcdefg"))
    assert json.loads(command("solve path.csv --vertices v.csv --json")[1])["roots"] == ["a"]


def test_search_asks_and_forgives(command):
    command("solve path.csv -o t.json")
    status, out, _ = command("search t.json", "e\nzz\na\nundo\n\nc\nlist\nc\nFOUND\n")
    assert status == 0 and out.endswith("The target is c. The search cost 3.\n")
    assert "Test d [found, c, e]" in out and "a, b, c\n" in out and out.count("Sorry") == 3
    assert command("search t.json", "quit\n")[0] == 1


def test_awkward_names_can_be_shown_and_typed(command):
    graph = nx.union(nx.path_graph([1, "undo", "1"]), nx.path_graph(["\x1b[2J", "z"]))
    gsp.solve(graph, queries="edge").save("t.json")
    assert "The target is 'undo'" in command("search t.json", "'1'\n'undo'\n'undo'\n")[1]
    out = command("search t.json --component z", "z\n")[1]
    assert r"\x1b[2J" in out and "\x1b" not in out


def test_oracles_lists_them_all(command):
    listed = [line.split()[0] for line in command("oracles")[1].splitlines()]
    assert listed == ["auto", "multilevel", "tree", "ilp", "lp", "sdp", "optimal"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "required"),
        ("solve missing.csv", "missing.csv: No such file"),
        ("solve path.csv --oracle best", "unknown oracle 'best'"),
        ("solve path.csv --cost depth", "no vertex has that attribute"),
        ("solve path.csv --seed x", "invalid int"),
        ("solve path.csv --bound -1", "not a number of seconds"),
        ("solve path.csv -o path.csv", "already in use"),
        ("solve path.csv -o no/t.json", "folder is missing"),
        ("solve path.csv --plot t.doc", "must end in"),
        ("solve path.csv --oracle tree --oracle-option epsilon=x", "epsilon must be"),
        ("search path.csv", "not a saved tree"),
        ("search t.json", "input ended"),
    ],
)
def test_an_error_is_one_line_and_a_failure(command, line, message):
    command("solve path.csv -o t.json")
    status, _, (error,) = command(line)
    assert status != 0 and error.startswith("gsp: error: ") and message in error


def test_a_crew_answers_whole_cuts_and_skips(command):
    pipes = "from,to,id,length\na,b,P1,1\nb,c,P2,9\nc,d,P3,1\nd,a,P4,9\n"
    Path("ring.csv").write_text(pipes)
    Path("meters.txt").write_text("P1\nc -- d\n\n")
    options = "--queries edge --edge-weight length --resolution 0 --queryable meters.txt"
    status, out, err = command(f"solve ring.csv {options} -o plan.csv --table steps.csv")
    assert status == 0 and "cost        39\n" in out and "--table" in err[0]
    assert "P1 (a -- b)" in Path("steps.csv").read_text("utf-8")
    out = command("search plan.csv", "found\nP2\n")[1]
    assert out.count("Sorry") == 1
    assert out.endswith("The target is P2 (b -- c). The search cost 2.\n")
    out = command("search plan.csv", "skip P3\nundo\nskip P3\nundo\nfound P1\n")[1]
    assert out.count("without P3") == 2 and "The target is P1 (a -- b)." in out
    Path("meters.txt").write_text("P1\nP9\n")
    assert "meters.txt: line 2" in command(f"solve ring.csv {options}")[2][0]


def test_a_resolution_that_covers_everything_gets_a_warning(command):
    status, _, err = command("solve path.csv --queries edge --resolution 10")
    assert status == 0 and len(err) == 1 and "together weigh 7" in err[0]
    assert command("solve path.csv --queries edge --resolution 10 --edge-weight length")[2] == []


@pytest.mark.parametrize("flag", ["--output", "--table", "--page", "--plot"])
@pytest.mark.parametrize("name", ["path.csv", "v.csv", "q.txt", "t.json"])
def test_no_output_overwrites_an_input(command, flag, name):
    Path("v.csv").write_text("name,weight\n" + "".join(f"{v},1\n" for v in "abcdefg"))
    Path("q.txt").write_text("b\nd\n")
    command("solve path.csv --queryable q.txt -o t.json")
    before = Path(name).read_bytes()
    Path("soft.png").symlink_to(name)
    Path("hard.png").hardlink_to(name)
    line = "solve path.csv --vertices v.csv --queryable q.txt --start t.json"
    for spelling in (
        name,
        f"./{name}",
        f"no/../{name}",
        Path(name).absolute(),
        "soft.png",
        "hard.png",
    ):
        status, _, (error,) = command(f"{line} {flag} {spelling}")
        assert status == 1 and "already in use" in error and Path(name).read_bytes() == before


def test_two_outputs_do_not_share_a_file(command):
    Path("link").symlink_to("plan")
    for other in ("plan", "./plan", "link"):
        assert "already in use" in command(f"solve path.csv -o plan --page {other}")[2][0]
    assert not Path("plan").exists()


def test_isolate_prints_saves_and_draws(command):
    outputs = "-o p.json --page p.html --table p.csv --plot p.png"
    status, out, err = command(f"isolate path.csv --sources a --edge-weight length {outputs}")
    assert (status, err) == (0, []) and "sources     a\n" in out and "6 valves" in out
    plan = gsp.isolate(gsp.read_graph("path.csv"), sources={"a"}, edge_weight="length")
    assert gsp.load("p.json").expected_cost == plan.expected_cost
    assert all(Path(f"p.{suffix}").stat().st_size for suffix in ("html", "csv", "png"))


def test_the_summary_of_isolate_is_right_on_paper(command):
    Path("valves.txt").write_text("b -- c\n")
    flags = "--edge-weight length --queryable valves.txt --cost length --test-cost 2 --json"
    facts = json.loads(command(f"isolate path.csv --sources a {flags}")[1])
    assert (facts["expected_cost"], facts["expected_tests"], facts["valves"]) == (20, 1, 1)
    assert facts["expected_stretch"] == pytest.approx((5.5**2 + 8.5**2) / 14)
    assert facts["shut"] == [["b", "c"]]


@pytest.mark.parametrize("sources", ["a g", "a,g", "a --sources g", "list.txt", "Feeds"])
def test_sources_are_named_in_any_way(command, sources):
    Path("list.txt").write_text("a\n\ng\n")
    Path("v.csv").write_text(
        "name,weight,feeds\n" + "".join(f"{v},1,{v in 'ag'}\n" for v in "abcdefg")
    )
    out = command(f"isolate path.csv --vertices v.csv --json --sources {sources}")[1]
    assert json.loads(out)["sources"] == ["a", "g"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("isolate path.csv", "no source"),
        ("isolate path.csv --sources a zz", "the source 'zz' is not a vertex"),
        ("isolate path.csv --sources list.txt -o list.txt", "already in use"),
        ("search p.json --error 0.5", "under 0.5"),
        ("search p.json --error 0.1 --confidence 1", "confidence"),
        ("search p.json --component a", "leave out --component"),
        ("search t.json --error 0.1", "need a plan from 'gsp isolate'"),
        ("solve path.csv --start p.json", "plan of isolation tests"),
    ],
)
def test_a_wrong_use_of_isolation_names_its_cause(command, line, cause):
    Path("list.txt").write_text("a\n")
    command("isolate path.csv --sources a -o p.json"), command("solve path.csv -o t.json")
    status, _, err = command(line)
    assert status == 1 and len(err) == 1 and cause in err[0]


def test_search_says_which_valves_to_turn(command):
    gsp.isolate(nx.path_graph("sabc"), sources={"s"}).save("p.json")
    status, out, _ = command("search p.json", "maybe\nskip\nno\nundo\nYES\nlist\nn\n")
    assert status == 0 and out.count("Sorry") == 2
    assert "  Open a -- b\n" in out and "  Shut b -- c\n" in out
    assert "Inspect a -- b, b -- c.\n" in out and out.endswith("The work was 6.\n")
    assert "open all valves again: a -- b, b -- c" in out
    status, out, _ = command("search p.json", "skip a -- b\nquit\n")
    assert status == 1 and "without a -- b" in out and "Leave none of these shut" in out


def test_search_survives_a_wrong_answer_and_shows_how_sure_it_is(command):
    gsp.isolate(nx.path_graph("sa"), sources={"s"}).save("p.json")
    status, out, _ = command("search p.json --error 0.1", "no\nyes\nyes\nyes\n")
    assert status == 0 and out.count("is 50% sure") == 2 and out.count("is 90% sure") == 2
    assert "That is 1 candidate, 99% sure" in out  # 81 to 1.


def test_no_crew_is_sent_to_a_pump_or_a_closed_pipe(command):
    Path("net.inp").write_text(
        "[RESERVOIRS]\nR 9\n[JUNCTIONS]\na 0\nb 0\nc 0\nd 0\n[PUMPS]\nU R a POWER 1\n[PIPES]\n"
        "P1 a b 10 9 99\nP2 b c 10 9 99\nP3 a c 10 9 99 0 Closed\nP4 c d 10 9 99\n"
    )
    assert command("solve net.inp --queries edge --edge-weight length -o t.json")[0] == 0
    asked = {frozenset(edge) for edge in gsp.load("t.json").order}
    assert asked == {frozenset("ab"), frozenset("bc"), frozenset("cd")}
    facts = json.loads(command("isolate net.inp --json")[1])
    assert (facts["sources"], facts["valves"], facts["edge_weight_from"]) == (["R"], 3, "length")
