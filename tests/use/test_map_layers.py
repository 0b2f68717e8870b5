import json
import math
import sqlite3
import sys
import zipfile
from contextlib import closing

import networkx as nx
import numpy as np
import pyogrio
import pytest
import shapely

import gsp
from gsp._cli.main import main

TEE = [
    "LINESTRING (0 0, 30 40, 60 0)",
    "LINESTRING (60 80, 60 0)",
    "LINESTRING Z (60 0 5, 160 0 9)",
]
UTM = "EPSG:32633"
DEGREE = 6378137 * math.pi / 180  # Along the equator.


def write(path, shapes, crs=UTM, layer=None, kind="LineString", **columns):
    geometries = shapely.to_wkb(shapely.force_2d(shapely.from_wkt(shapes)))
    values = [np.array(x, object if isinstance(x[0], str) else None) for x in columns.values()]
    pyogrio.raw.write(
        str(path), geometries, values, list(columns), crs=crs, layer=layer, geometry_type=kind
    )
    return path


def geojson(folder, shapes, crs=UTM, **columns):
    features = [
        {
            "type": "Feature",
            "geometry": shape and shapely.from_wkt(shape).__geo_interface__,
            "properties": {name: values[at] for name, values in columns.items()},
        }
        for at, shape in enumerate(shapes)
    ]
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    path = folder / "layer.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **named}))
    return path


def zipped(folder):
    files = list(folder.iterdir())
    with zipfile.ZipFile(folder / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, f"../export/{file.name}")
    return folder / "all.zip"


def lengths(graph):
    return sorted(length for *_, length in graph.edges(data="length"))


@pytest.mark.parametrize("is_zipped", [False, True])
@pytest.mark.parametrize("suffix", ["geojson", "gpkg", "shp"])
def test_lines_are_joined_where_they_meet(tmp_path, suffix, is_zipped):
    path = write(tmp_path / f"pipes.{suffix}", TEE, PIPE_ID=["Ä1", "Ä2", "Ä3"], dn=[80, 80, 100])
    graph = gsp.read_graph(zipped(tmp_path) if is_zipped else path)
    assert dict(graph.degree) == {"0 0": 1, "60 0": 3, "60 80": 1, "160 0": 1}
    edge = graph["0 0"]["60 0"]
    assert (edge["id"], edge["dn"], edge["shape"]) == ("Ä1", 80, ((0, 0), (30, 40), (60, 0)))
    assert lengths(graph) == [80, 100, 100]
    assert graph.nodes["60 80"]["pos"] == (60, 80)
    assert (graph.graph["map_unit"], graph.graph["length_unit"]) == ("m", "m")


@pytest.mark.parametrize(
    ("crs", "line", "length", "units"),
    [
        (None, "0 0, 1 0", DEGREE, ("degrees", "m")),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", "0 0, 1 0", DEGREE, ("degrees", "m")),
        ("urn:ogc:def:crs:EPSG::2263", "0 0, 3 4", 5, ("ft", "ft")),
        (None, "1000 0, 1003 4", 5, (None, None)),
        # At 60 degrees north, Web Mercator doubles distances.
        ("EPSG:3857", "0 8399738, 200 8399738", 100.25, (None, "m")),
    ],
)
def test_lengths_are_those_on_the_ground(tmp_path, crs, line, length, units):
    graph = gsp.read_graph(geojson(tmp_path, [f"LINESTRING ({line})"], crs))
    assert lengths(graph) == pytest.approx([length], rel=1e-4)
    assert (graph.graph.get("map_unit"), graph.graph.get("length_unit")) == units


def test_columns_of_ends_prevail_and_lines_may_run_either_way(tmp_path):
    columns = {
        "from": ["a", "b", "b", "d"],
        "to": ["b", "c", "d", "e"],
        "length": [0.1, None, 0.1, 2],
    }
    graph = gsp.read_graph(geojson(tmp_path, [*TEE, None], **columns))
    places = {"a": (0, 0), "b": (60, 0), "c": (60, 80), "d": (160, 0), "e": None}
    assert dict(graph.nodes(data="pos")) == places
    assert (graph["b"]["c"]["length"], graph.graph["length_unit"]) == (0.08, "km")


def test_coordinates_may_be_written_as_text(tmp_path):
    path = geojson(tmp_path, ["LINESTRING (0 0, 3 4)"])
    path.write_text(path.read_text().replace("3.0", '"3"'))
    assert lengths(gsp.read_graph(path)) == [5]


def test_gaps_are_named_and_a_tolerance_closes_them(tmp_path):
    path = geojson(tmp_path, [*TEE, "LINESTRING (160.3 0, 260 0)"])
    with pytest.warns(UserWarning, match=r"\(160 0\) and \(160.3 0\) are 0.3 m apart"):
        assert not nx.is_connected(gsp.read_graph(path))
    assert nx.is_tree(gsp.read_graph(path, tolerance=0.5))


def test_the_tolerance_for_degrees_is_in_metres(tmp_path):
    path = geojson(
        tmp_path, ["LINESTRING (9.99 60, 10 60)", "LINESTRING (10.00001 60, 10.01 60)"], None
    )
    with pytest.warns(UserWarning, match="0.55. m apart"):
        assert len(gsp.read_graph(path, tolerance=0.5)) == 4
    assert len(gsp.read_graph(path, tolerance=0.6)) == 3


@pytest.mark.parametrize(
    ("shape", "warning", "edges"),
    [
        ("LINESTRING (100 0, 100 -70)", r"middle of another line.*\(100 0\)", 4),
        ("LINESTRING (160 0, 200 0, 200 50, 160 0)", r"end where they begin.*\(160 0\)", 3),
        (None, "no line.*number 4", 3),
        ("POLYGON ((0 0, 1 0, 1 1, 0 0))", "no line.*number 4", 3),
        ("POINT (500 500)", r"no end of a line.*\(500 500\)", 3),
    ],
)
def test_what_is_not_joined_is_told(tmp_path, shape, warning, edges):
    with pytest.warns(UserWarning, match=warning):
        assert gsp.read_graph(geojson(tmp_path, [*TEE, shape])).number_of_edges() == edges


def test_parts_share_a_length_and_twins_are_merged(tmp_path):
    shapes = [
        "MULTILINESTRING ((0 0, 10 0), (10 0, 30 0), (30 50, 30 60))",
        "LINESTRING (30 0, 15 -20, 0 0)",
    ]
    graph = gsp.read_graph(geojson(tmp_path, shapes, id=["a", "b"], length=[80, 7]))
    assert lengths(graph) == [20, 67]
    assert graph["0 0"]["30 0"]["id"] == "a + b"


def test_points_name_the_sources_of_a_plan(tmp_path, capsys):
    path = geojson(tmp_path, [*TEE, "POINT (0 0)"], id=["P1", "P2", "P3", "well"])
    for source in ("well", "160 0"):
        assert main(["isolate", str(path), "--sources", source, "--edge-weight", "length"]) == 0
        assert f"sources     {source}\n" in capsys.readouterr().out


def test_a_layer_is_chosen_and_points_give_values(tmp_path):
    path = write(tmp_path / "net.gpkg", TEE, layer="mains")
    write(path, ["POINT (0 0)"], layer="wells", kind="Point", id=["W"], weight=[3])
    assert gsp.read_graph(path, vertices=path).nodes["W"]["weight"] == 3
    (table := tmp_path / "edges.csv").write_text("from,to\nW,X\n")
    assert gsp.read_graph(table, vertices=path).nodes["W"] == {"weight": 3, "pos": (0, 0)}
    write(path, TEE[:1], layer="drains")
    assert len(gsp.read_graph(path, layer="drains")) == 2
    for layer in (None, "gas"):
        with pytest.raises(ValueError, match=r"'mains'.*'drains'"):
            gsp.read_graph(path, layer=layer)


def test_a_table_with_wkt(tmp_path):
    path, points = tmp_path / "pipes.csv", tmp_path / "wells.csv"
    path.write_text("WKT,id\n" + "".join(f'"{line}",P{at}\n' for at, line in enumerate(TEE)))
    points.write_text("id,WKT\nwell,POINT (0 0)\n")
    assert lengths(gsp.read_graph(path)) == [80, 100, 100]
    assert gsp.read_graph(path, vertices=points)["well"]["60 0"]["id"] == "P0"
    path.write_text(f'from,to,geometry\na,b,"{TEE[0]}"\n')
    assert gsp.read_graph(path)["a"]["b"]["shape"] == ((0, 0), (30, 40), (60, 0))


@pytest.mark.parametrize("suffix", ["vrt", "gpkg", "shp", "geojson"])
def test_a_file_cannot_stand_for_another(tmp_path, suffix):
    other = write(tmp_path / "other.gpkg", TEE)
    (folder := tmp_path / "sent").mkdir()
    (folder / f"layer.{suffix}").write_text(
        f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    for path in (folder / f"layer.{suffix}", zipped(folder)):
        with pytest.raises(ValueError, match=r"seems to be|JSON|no map layer"):
            gsp.read_graph(path)
    with pytest.raises(FileNotFoundError):
        gsp.read_graph(f"/vsizip/{zipped(tmp_path)}")


def test_links_and_views_are_not_followed(tmp_path):
    projection = write(tmp_path / "other.shp", TEE).with_suffix(".prj")
    assert "map_unit" not in gsp.read_graph(geojson(tmp_path, TEE, str(projection))).graph
    path = write(tmp_path / "net.gpkg", TEE)
    with closing(sqlite3.connect(path)) as base:
        base.executescript("ALTER TABLE net RENAME TO kept; CREATE VIEW net AS SELECT * FROM kept")
    with pytest.raises(ValueError, match=r"no layer|empty"):
        gsp.read_graph(path, layer="net")


def test_sizes_and_damage(tmp_path):
    path = write(tmp_path / "pipes.shp", TEE, id=[1, 2, 3])
    for each in (path, zipped(tmp_path)):
        with pytest.raises(ValueError, match="max_bytes"):
            gsp.read_graph(each, max_bytes=500)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(ValueError, match="cut short"):
        gsp.read_graph(path)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    path = geojson(tmp_path, TEE)
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    with pytest.raises(ImportError, match=r'pip install "\.\[maps\]"'):
        gsp.read_graph(path)


def test_columns_that_the_drawing_refutes_are_no_ends(tmp_path):
    path = [f"LINESTRING ({at}0 0, {at + 1}0 0)" for at in range(1, 9)]
    termini = {"from": ["Airport"] * 8, "to": ["Centre"] * 8}
    with pytest.warns(UserWarning, match="'from' and 'to' say, so they are joined as drawn"):
        assert gsp.read_graph(geojson(tmp_path, path, **termini)).size() == 8
    assert gsp.read_graph(geojson(tmp_path, path, **termini), ends=("from", "to")).size() == 1
    apart = [f"LINESTRING ({at}0 0, {at}1 0)" for at in range(1, 9)]
    with pytest.warns(UserWarning, match="if they are no ends"):
        assert gsp.read_graph(geojson(tmp_path, apart, **termini)).size() == 1


@pytest.mark.parametrize(
    ("columns", "words", "used"),
    [
        ({"u": "ab", "v": "bc"}, "ends from 'u' and 'v'", {"ends": ["u", "v"]}),
        (
            {"pipe": "pq"},
            "lines from 'geometry', names from 'pipe'",
            {"geometry": "geometry", "id": "pipe"},
        ),
    ],
)
def test_the_command_names_the_columns_of_a_layer(tmp_path, capsys, columns, words, used):
    path = str(geojson(tmp_path, ["LINESTRING (0 0, 9 0)", "LINESTRING (9 0, 9 9)"], **columns))
    assert main(["solve", path]) == 0
    assert f"columns     {words}\n" in capsys.readouterr().out
    assert main(["solve", path, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["columns"] == used
