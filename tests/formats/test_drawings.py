"""Files that hold a drawing keep it, and files of points or tiles are not taken for edges."""

import io
import json
import random
import re
import subprocess
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pyrigi
import pytest
from graph_files import advised, graphs_in, same

import sage_nac
from sage_nac.batches.graphs import batch_snapshot
from sage_nac.census import InputError, read_graphs
from sage_nac.formats.chooser.reading import read_batches

EDGES = [(2, 0), (0, 1), (1, 3), (3, 2), (3, 4)]
POINTS = {0: (0, 0), 1: (4, 0.5), 2: (-1.25, 3), 3: (2.75, 3.5), 4: (9, -7)}
SQUARE = "".join(f'<edge source="{u}" target="{v}"/>' for u, v in ("ab", "bc", "cd", "da"))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "input"


def drawing_in(path, data):
    """Return the edges and the points of the only graph of a file."""
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    (batch,) = read_batches(str(path))
    assert batch.fault is None
    graph = batch_snapshot(batch.data.strip(), batch)
    return set(graph.edge_keys), graph.positions


def expected(name=lambda v: v):
    edges = {frozenset(map(name, edge)) for edge in EDGES}
    return edges, {name(v): point for v, point in POINTS.items()}


def written(write, *arguments, **options):
    file = io.BytesIO()
    write(*arguments, file, **options)
    return file.getvalue()


def in_networkx(attributes):
    graph = nx.Graph(EDGES)
    nx.set_node_attributes(graph, {v: attributes(*point) for v, point in POINTS.items()})
    return graph


def with_pos():
    return in_networkx(lambda x, y: {"pos": [x, y]})


def with_axes():
    return in_networkx(lambda x, y: {"x": float(x), "y": float(y), "z": 0.0})


def framework():
    return pyrigi.Framework(pyrigi.Graph(EDGES), POINTS)


def in_sage():
    from sage.all import Graph

    return Graph(EDGES, pos=POINTS)


DRAWINGS = {
    "graphml": lambda: written(nx.write_graphml_xml, with_axes()),
    "graphml, text": lambda: written(
        nx.write_graphml_xml, in_networkx(lambda x, y: {"pos": str((np.float64(x), y))})
    ),
    "gml": lambda: written(nx.write_gml, with_pos()),
    "gml, axes": lambda: written(nx.write_gml, with_axes()),
    "gml, graphics": lambda: written(
        nx.write_gml, in_networkx(lambda x, y: {"graphics": {"x": x, "y": y, "w": 9}})
    ),
    "node-link": lambda: json.dumps(nx.node_link_data(with_pos())),
    "node-link, axes": lambda: json.dumps(nx.node_link_data(with_axes()), indent=1),
    "node-link, printed": lambda: str(
        nx.node_link_data(in_networkx(lambda x, y: {"pos": np.array([x, y])}))
    ),
    "adjacency data": lambda: json.dumps(nx.adjacency_data(with_pos())),
    "cytoscape data": lambda: json.dumps(nx.cytoscape_data(with_pos())),
    "pos": lambda: json.dumps({"edges": EDGES, "pos": POINTS}),
    "points": lambda: json.dumps({"points": list(POINTS.values()), "edges": EDGES}),
    "vertices": lambda: json.dumps(
        {"vertices": [(*p, 0) for p in POINTS.values()], "edges": EDGES}
    ),
    "named points": lambda: json.dumps({"nodes": POINTS, "links": EDGES}),
    "joints": lambda: str({"joints": [(v, *p) for v, p in POINTS.items()], "bars": EDGES}),
    "fold": lambda: json.dumps({"vertices_coords": [*POINTS.values()], "edges_vertices": EDGES}),
    "pyrigi str": lambda: str(framework()),
    "pyrigi repr": lambda: repr(framework()),
    "sage edges": lambda: f"G = Graph({in_sage().edges(sort=True)},\npos={in_sage().get_pos()})",
    "sage dictionary": lambda: f"Graph({in_sage().to_dictionary()}, pos={POINTS})",
    "sage graph6": lambda: f"Graph({in_sage().graph6_string()!r}, pos={POINTS})",
    "mathematica": lambda: (
        "Graph[{2 <-> 0, 0 <-> 1, 1 <-> 3, 3 <-> 2, 3 <-> 4}, VertexCoordinates -> "
        "{{-1.25, 3.}, {0, 0}, {4, 1/2}, {2.75`, 3.5}, {9, -7.*^0}}]"
    ),
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_a_writers_points_are_kept(path, name):
    assert drawing_in(path, DRAWINGS[name]()) == expected()


def test_formulas_are_calculated_and_never_run(path):
    points = {0: (0, 0), 1: ("sqrt(3)/2", "-1/3"), 2: ("2*cos(pi/5)", 1)}
    made = pyrigi.Framework(pyrigi.Graph([(0, 1), (1, 2)]), points)
    for text in (str(made), repr(made)):
        found = np.array([*drawing_in(path, text)[1].values()], float)
        assert np.allclose(found, [(0, 0), (3**0.5 / 2, -1 / 3), ((1 + 5**0.5) / 2, 1)])
    text = "Graph([(0, 1), (1, 2)], pos={0: (exit(1), 0), 1: (9**9**9, 0), 2: (1, 2)})"
    assert drawing_in(path, text)[1] == {2: (1, 2)}


def test_indices_into_points_start_at_one_only_if_they_must(path):
    points = [[0, 0], [5, 1], [2, 7]]
    for edge, first in (([1, 2], 0), ([2, 3], 1)):
        found = drawing_in(path, json.dumps({"vertices": points, "edges": [edge]}))[1]
        assert found == {v: tuple(point) for v, point in enumerate(points, first)}


def test_saved_colorings_keep_their_labels_and_points(path):
    def name(v):
        return ("a", 7, (1, "b"), frozenset([2]), "07")[v]

    sage_nac.save_colorings(sage_nac.NAC_colorings(nx.relabel_nodes(with_pos(), name)), path)
    assert drawing_in(path, path.read_bytes()) == expected(name)
    (graph,) = read_graphs(path)
    assert graph.get_pos() == expected(name)[1]


def yed(default="directed", arrow="none", extra=""):
    nodes = "".join(
        f'<node id="n{v}"><data key="d6"><y:ShapeNode><y:Geometry x="{x - 5 * v}" y="{-y - 3}" '
        f'width="{10 * v}" height="6"/><y:NodeLabel>{"ABCDE"[v]}<y:LabelModel/></y:NodeLabel>'
        "</y:ShapeNode></data></node>"
        for v, (x, y) in POINTS.items()
    )
    edges = "".join(
        f'<edge source="n{u}" target="n{v}"><data key="d9"><y:PolyLineEdge>'
        f'<y:Arrows source="none" target="{arrow}"/></y:PolyLineEdge></data></edge>'
        for u, v in EDGES
    )
    group = f'<node id="g" yfiles.foldertype="group"><graph>{nodes}</graph></node>'
    return f'<graphml><graph edgedefault="{default}">{group}{extra}{edges}</graph></graphml>'


def test_editors_show_labels_and_draw_with_y_downwards(path):
    cytoscape = [
        {"data": {"id": str(60 + v), "name": "ABCDE"[v]}, "position": {"x": x, "y": -y}}
        for v, (x, y) in POINTS.items()
    ]
    links = [{"data": {"source": str(60 + u), "target": str(60 + v)}} for u, v in EDGES]
    gml = 'Creator "yFiles"\ngraph [ directed 1 node [ id 9 isGroup 1 ]\n'
    for v, (x, y) in POINTS.items():
        gml += f'node [ id {v} label "{"ABCDE"[v]}" gid 9 graphics [ x {x} y {-y} w 30.0 ] ]\n'
    gml += "".join(f"edge [ source {u} target {v} length Inf ]\n" for u, v in EDGES) + "]"
    for text in (
        yed(),
        yed("undirected", extra='<node id="0" yfiles.foldertype="group"/>'),
        gml,
        json.dumps({"data": {"name": "x"}, "elements": {"nodes": cytoscape, "edges": links}}),
        json.dumps({"elements": cytoscape + links}),
    ):
        assert drawing_in(path, text) == expected("ABCDE".__getitem__)


def test_ids_stay_where_labels_repeat(path):
    assert set(drawing_in(path, yed().replace(">B<", ">A<"))[1]) == {f"n{v}" for v in POINTS}


def test_data_that_is_never_used_is_no_fault(path):
    keys = '<key id="p" attr.name="v" attr.type="vector_float"/><key id="w" attr.type="int"/>'
    data = '<data key="p">1, 2</data><data key="w">heavy</data><data key="nokey"/><port name="p"/>'
    nodes = "".join(f'<node id="{v}">{data}</node>' for v in "abcd")
    text = f"<graphml>{keys}<graph>{nodes}{SQUARE}</graph></graphml>"
    assert same(graphs_in(path, text), [nx.cycle_graph(4)])


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        (yed(arrow="standard"), ('edgedefault="directed"', 'edgedefault="undirected"')),
        (written(nx.write_gml, nx.DiGraph(nx.Graph(EDGES))).decode(), ("directed 1", "directed 0")),
        (json.dumps({"directed": True, "edges": EDGES}), ('"directed": true', '"directed": false')),
        (f"DiGraph({EDGES})", ("DiGraph", "Graph")),
    ],
    ids=["graphml", "gml", "json", "call"],
)
def test_the_way_out_for_a_directed_graph_works(path, text, remedy):
    with pytest.raises(InputError, match=f"directed.*write {remedy[1]}"):
        graphs_in(path, text)
    assert same(graphs_in(path, text.replace(*remedy)), [nx.Graph(EDGES)])


def test_an_edge_may_not_end_at_a_group(path):
    with pytest.raises(InputError, match="'g', which is a group"):
        graphs_in(path, yed("undirected", extra='<edge source="g" target="n0"/>'))


def tables(rows, *headers):
    """Yield the rows as NumPy, pandas, Python and JSON write them."""
    pandas = pytest.importorskip("pandas")
    yield written(lambda file: np.savetxt(file, rows, fmt="%s"))
    yield from (str(rows), json.dumps(rows), repr(np.array(rows)), str(list(map(tuple, rows))))
    yield "\n".join(str(tuple(row)) for row in rows)
    yield from named_tables(rows, *headers)
    yield pandas.DataFrame(rows).to_csv(index=False, header=False)


def named_tables(rows, *headers):
    pandas = pytest.importorskip("pandas")
    for header in headers:
        frame = pandas.DataFrame(rows, columns=header.split(","))
        yield from (frame.to_csv(), frame.to_csv(index=False, sep=";", decimal=","))
        yield from (frame.to_csv(index=False), frame.to_string(), frame.to_csv(index_label="id"))


def assert_refused(path, texts, kind):
    for text in texts:
        with pytest.raises(InputError) as caught:
            graphs_in(path, text)
            pytest.fail(f"read as a graph: {text}")
        assert f"list of {kind}" in caught.value.cause and not advised(caught.value), text


@pytest.mark.parametrize("seed", range(4))
def test_points_are_named_and_not_counted(path, seed):
    pandas = pytest.importorskip("pandas")
    generator = random.Random(seed)
    points = [[round(generator.uniform(-3, 3), 1 + seed) for _ in "xy"] for _ in range(4 + seed)]
    assert_refused(path, tables(points, "x,y", "V1,V2"), "points")
    assert_refused(path, tables([[*point, 0.0] for point in points], "x,y,z"), "points")
    assert_refused(path, [str(dict(enumerate(map(tuple, points))))], "points")
    pixels = [generator.sample(range(900), 2) for _ in range(8)]
    assert_refused(path, tables(pixels), "points")
    small = [generator.sample(range(9), 2) for _ in range(4)]
    assert_refused(path, named_tables(small, "x,y", "X (mm),Y (mm)", "pos_x,pos_y"), "points")
    frame = pandas.DataFrame(small, columns=["x", "y"])
    texts = [frame.to_json(orient=orient) for orient in ("columns", "records", "index")]
    texts += [written(lambda file: np.savetxt(file, small, fmt="%d", header="x y"))]
    assert_refused(path, [*texts, json.dumps({"points": small})], "points")


def test_tiles_are_named_and_the_way_out_works(path):
    from scipy.spatial import Delaunay

    pandas = pytest.importorskip("pandas")
    triangles = Delaunay(np.random.default_rng(1).random((9, 2))).simplices.tolist()
    quads = [[v, v + 1, v + 5, v + 4] for v in (1, 2, 3, 5, 6, 7)]
    assert_refused(path, tables(triangles, "v1,v2,v3", "i,j,k", "a,b,c"), "tiles")
    assert_refused(path, tables(quads, "node1,node2,node3,node4"), "tiles")
    frame = pandas.DataFrame(triangles, columns=["v1", "v2", "v3"])
    texts = [frame.to_json(orient=orient) for orient in ("columns", "records", "split")]
    assert_refused(path, [*texts, json.dumps({"faces": quads}), "A B C\nB D C\nC D E\n"], "tiles")
    with pytest.raises(InputError) as caught:
        graphs_in(path, str(quads))
    sides = eval(re.search(r"nx\.Graph\(.*\)\)", caught.value.cause)[0], {"nx": nx, "tiles": quads})
    assert same(graphs_in(path, written(nx.write_edgelist, sides)), [nx.grid_2d_graph(3, 4)])


def test_numbers_like_points_are_read_once_the_file_calls_them_edges(path):
    edges = [(0.5, 1.25), (1.25, 2.5), (2.5, 7.0)]
    rows = "".join(f"{u},{v}\n" for u, v in edges)
    for text in (f"source,target\n{rows}", f"Graph({edges})"):
        assert same(graphs_in(path, text), [nx.path_graph(4)])
    assert same(graphs_in(path, rows, "edges"), [nx.path_graph(4)])
    assert same(graphs_in(path, "1.1 1.2\n1.2 2.1\n2.1 2.2\n"), [nx.path_graph(4)])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("1 A\n2 B\n3 C\n#\n1 2\n2 3 long\n", "TGF"),
        ("1 0\n2 1\n3 2\n#\n1 2\n2 3\n", "TGF"),
        ("nodedef>name VARCHAR\nA\nB\nC\nedgedef>node1 VARCHAR,node2 VARCHAR\nA,B\nB,C\n", "GDF"),
    ],
)
def test_the_command_that_a_refusal_gives_works(path, text, name):
    with pytest.raises(InputError, match=name) as caught:
        graphs_in(path, text)
    script, file_format = re.search(r"sed '(.*)' .*--format (\S+)", caught.value.cause).groups()
    edges = subprocess.run(["sed", script, path], capture_output=True, check=True).stdout
    assert same(graphs_in(path, edges, file_format), [nx.path_graph(3)])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("points = [(0, 3), (4, 1), (7, 2)]\nedges = [(0, 1), (1, 2)]\n", "separate lists"),
        ("OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", "a mesh"),
        ("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "a mesh"),
        ('<?xml version="1.0"?>\n<svg width="1"/>', "a picture"),
        ("\\begin{tikzpicture}\n\\draw (0,0) -- (1,0);\n\\end{tikzpicture}\n", "a picture"),
    ],
)
def test_other_kinds_of_drawings_are_named(path, text, cause):
    with pytest.raises(InputError, match=cause):
        graphs_in(path, text)


def test_spreadsheets_of_all_pairs(path):
    pandas = pytest.importorskip("pandas")
    graph = nx.relabel_nodes(nx.Graph(EDGES), "ABCDE".__getitem__)
    matrix = nx.to_pandas_adjacency(graph, dtype=int)
    blank = matrix.replace(0, np.nan)
    for text in (blank.to_csv(), blank.to_csv(sep="\t", index_label="to"), blank.to_csv(sep=";")):
        assert nx.utils.graphs_equal(graphs_in(path, text)[0], graph)
    assert same(
        graphs_in(path, blank.to_csv(header=False, index=False, float_format="%d")), [graph]
    )
    pairs = [(u, v, graph.has_edge(u, v)) for u, v in nx.complete_graph(graph).edges]
    frame = pandas.DataFrame(pairs, columns=["from", "to", "joined"])
    for text in (frame.to_csv(), frame.astype({"joined": float}).to_csv(index=False)):
        with pytest.raises(InputError, match="all pairs of vertices, and 'joined' marks"):
            graphs_in(path, text)
    assert same(graphs_in(path, frame[frame.joined].to_csv()), [graph])


def test_every_edge_may_stand_once_in_each_direction(path):
    arcs = nx.DiGraph(nx.Graph(EDGES))
    for text in (written(nx.write_edgelist, arcs), str(list(arcs.edges))):
        assert same(graphs_in(path, text), [nx.Graph(EDGES)])
    arcs.remove_edge(0, 1)
    with pytest.raises(InputError, match="parallel edges"):
        graphs_in(path, written(nx.write_edgelist, arcs))


def test_an_extension_decides(tmp_path):
    graph = nx.Graph(EDGES)
    nx.set_edge_attributes(graph, 2, "weight")
    files = {
        "g.edgelist": written(nx.write_weighted_edgelist, graph),
        "g.adjlist": "\n".join(nx.generate_adjlist(graph)),
    }
    for name, text in files.items():
        assert same(graphs_in(tmp_path / name, text), [graph])
        with pytest.raises(InputError):
            graphs_in(tmp_path / "g.txt", text)
    with pytest.raises(InputError, match="list of points"):
        graphs_in(tmp_path / "g.xyz", "0 1\n1 2\n")


def test_draw_shows_the_names_the_right_way_up(cli, path, tmp_path):
    path.write_text(yed())
    cli("draw", path, "--coloring", 1, "--out", tmp_path / "out.svg")
    vertices = ElementTree.parse(tmp_path / "out.svg").findall(".//{*}g[@class='vertex']")
    depths = {v.findtext("{*}text"): float(v.get("transform").split()[1][:-1]) for v in vertices}
    assert "".join(sorted(depths, key=depths.get)) == "DCBAE"  # in SVG, y points down


def test_an_empty_file_is_an_error_and_an_empty_pipe_is_not(cli, path):
    path.write_bytes(b"")
    assert "the file is empty" in cli("count", path, status=1).err
    assert cli("count", stdin=b"").out == cli("count", "/dev/stdin", stdin=b"").out == ""


def test_the_reference_drawings(reference, path):
    folder = reference / "drawings"
    points = json.loads((folder / "POINTS.json").read_text())
    rows = [row.split("\t") for row in (folder / "EXPECTED.tsv").read_text().splitlines()[1:]]
    named = {"k33_numbers.tgf": "TGF", "prism_letters.tgf": "TGF", "gephi.gdf": "GDF"}
    for name, count, _, _ in rows:
        if count == "refuse" or name in named:
            with pytest.raises(InputError, match=named.get(name, "points|tiles|pairs")) as caught:
                list(read_graphs(folder / name))
            assert not advised(caught.value), name
            continue
        (graph,) = read_graphs(folder / name)
        assert sage_nac.count_NAC_colorings(graph) == int(count), name
        # The points of yEd are the corners of boxes of side 30.
        shift, sign = 15 * name.startswith("yed"), -1 if name.startswith(("yed", "cyto")) else 1
        right = {v: (x + shift, sign * (y + shift)) for v, (x, y) in points.get(name, {}).items()}
        assert {str(v): tuple(p) for v, p in (graph.get_pos() or {}).items()} == right, name
    assert len(rows) >= 27
