"""A file that lists one graph in parts is never read as several small graphs."""

import json
import random
import subprocess

import networkx as nx
import pytest
from graph_files import advised, graphs_in, same

from sage_nac.batches.graphs import batch_snapshot
from sage_nac.census import InputError
from sage_nac.formats.chooser.reading import read_batches
from sage_nac.kernel.graphs import graph6


@pytest.fixture
def path(tmp_path):
    return tmp_path / "input"


def connected_graphs(count):
    """Yield graphs on 0..n-1 or 1..n, with their vertices and edges in a random order."""
    generator = random.Random(count)
    for _ in range(count):
        order, start = generator.randint(4, 14), generator.randint(0, 1)
        names = generator.sample(range(start, start + order), order)
        edges = [(names[generator.randrange(i)], names[i]) for i in range(1, order)]
        edges += [generator.sample(names, 2) for _ in range(generator.randint(0, order))]
        generator.shuffle(edges)
        yield nx.Graph(edges)


def lgl(graph, row="{}\n"):
    later = {u: [v for v in sorted(graph[u]) if u < v] for u in sorted(graph)}
    return "".join(f"# {u}\n" + "".join(map(row.format, vs)) for u, vs in later.items() if vs)


def test_lgl_is_named(path):
    for graph in connected_graphs(200):
        with pytest.raises(InputError, match="LGL"):
            graphs_in(path, lgl(graph))


@pytest.mark.parametrize("row", ["{}\n", "{} 7\n", "{} 2.5\r\n"])
@pytest.mark.parametrize("name", [lambda v: v + 1, "v{}".format])
def test_the_command_for_lgl_gives_the_edges(path, row, name):
    prism = nx.relabel_nodes(nx.circular_ladder_graph(3), name)
    with pytest.raises(InputError, match="LGL") as caught:
        graphs_in(path, lgl(prism, row))
    command = caught.value.cause.partition("as in: ")[2].partition(" | ")[0]
    edges = subprocess.check_output(command.replace("FILE", str(path)), shell=True)
    assert nx.utils.edges_equal(graphs_in(path, edges, "edges")[0].edges, prism.edges)


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("# 1\n7916\n# 2\n254\n", [9, 7]),
        ("# 3\n7\n# 4\n31\n# 7\n1269995\n", [3, 5, 11]),
        ("# 4\n1 2\n2 3\n3 4\n", [3]),
        ("# 1\n1 2\n1 4\n# 2\n2 3\n# 3\n3 4\n", [4]),
        ("# 2\n1 2\n# 3\n1 3\n2 3\n", [3]),
        ("# 2\n1\n# 3\n7\n", [1, 3]),
        ("# 1\n0 1\n0 2\n# 2\n3 4\n3 5\n0 3\n", [5]),
        ("1\n7\n31\n31\n", [1, 3, 5, 5]),
        ("[1, 3, 7, 3]", [1, 2, 3, 2]),
        ("3\n3\n3\n3\n", [2, 2, 2, 2]),
        ("".join(f"{code:2}\n" for code in [*range(11), 10]), [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 2]),
        ("[12, 12, 13]", [2, 2, 3]),
        ("0\n1\n10\n11\n", [0, 1, 2, 3]),
        ("code\n1\n2\n2\n3\n", [1, 1, 1, 2]),
        ("codes = [12, 13, 23]", [2, 3, 4]),
        ("n\n7916\n254\n", [9, 7]),
        ("[{0: [1]}, {1: [0, 2]}, {0: [1, 2], 1: [2]}]", [1, 2, 3]),
        ('{"data": {"id": 1}, "graph": "Cl"}\n{"data": {"id": 2}, "graph": "Bw"}\n', [4, 3]),
        ('[{"data": {"id": 1}, "code": 7916}, {"data": {"id": 2}, "code": 254}]', [9, 7]),
        ('[{"data": {"id": 1}, "graphs": [{"edges": [[1, 2]]}]}]', [1]),
        ('[{"data": {"id": 1, "source": [1, 2, 3, 4], "target": [2, 3, 4, 1]}}]', [4]),
        ("[{0: [1, 2]}, {0: [1, 2, 3]}]", [2, 3]),
        ("[{0: {}}, {0: {}, 1: {}}, {0: {1: {}}, 1: {0: {}}}]", [0, 0, 1]),
    ],
)
def test_files_that_only_resemble_those_are_read(path, text, sizes):
    assert [graph.size() for graph in graphs_in(path, text)] == sizes


@pytest.mark.parametrize("write", [str, lambda codes: "".join(map("{}\n".format, codes))])
@pytest.mark.parametrize("order", [3, 4, 5])
def test_a_sample_of_codes_with_repetitions_is_read(path, write, order):
    generator = random.Random(order)
    for _ in range(10):
        codes = generator.choices(range(2 ** (order * (order - 1) // 2)), k=4**order)
        path.write_text(write(codes))
        lines = [line for batch in read_batches(str(path)) for line in batch.data.split()]
        assert [graph6.decode(line).m for line in lines] == [code.bit_count() for code in codes]


def test_a_long_column_is_codes_unless_it_could_be_ends(path):
    codes = random.Random(0).choices(range(1024), k=40_000)
    path.write_text("\n".join(map(str, codes)))
    assert sum(batch.data.count(b"\n") for batch in read_batches(str(path))) == len(codes)
    path.write_text("".join(f"{u}\n{v}\n" for u, v in nx.complete_graph(210).edges))
    with pytest.raises(InputError, match="vertices of one graph"):
        next(read_batches(str(path)))


def each_vertex(pattern, graph, between="\n"):
    return "".join(pattern.format(u, between.join(map(str, graph[u]))) for u in sorted(graph))


IN_PARTS = {
    "below comments": lambda g: each_vertex("# vertex {}\n{}\n", g),
    "indented": lambda g: each_vertex("{}\n  {}\n", g, "\n  "),
    "paragraphs": lambda g: each_vertex("{}\n{}\n\n", g),
    "a list on each line": lambda g: each_vertex("[{1}]\n", g, ", "),
    "ends in a column": lambda g: "".join(f"{u}\n{v}\n" for u, v in g.edges),
    "ends in a list": lambda g: str([end for edge in g.edges for end in edge]),
    "ends after the order": lambda g: str([len(g), *(end for edge in g.edges for end in edge)]),
    "ended by zeros": lambda g: str([len(g), *(v + 1 for u in g for v in [*g[u], -1])]),
    "flat matrix": lambda g: str(nx.to_numpy_array(g, dtype=int).ravel().tolist()),
    "a dictionary for each vertex": lambda g: str([{u: list(g[u])} for u in g]),
    "the same from one end": lambda g: str([{u: [v for v in g[u] if u < v]} for u in g]),
    "the same with sets": lambda g: str([{u: set(g[u])} for u in g]),
    "the same with labels": lambda g: str([{u: dict(g[u])} for u in g]),
    "the same in lines": lambda g: "\n".join(json.dumps({u: list(g[u])}) for u in g),
    "neighbors as keys": lambda g: str([dict(row) for row in g.adj.values()]),
}


@pytest.mark.parametrize("name", IN_PARTS)
def test_the_parts_of_a_graph_are_that_graph_or_refused(path, name):
    for graph in connected_graphs(30):
        text = IN_PARTS[name](graph)
        try:
            found = graphs_in(path, text)
        except InputError:
            continue
        assert same(found, [graph]), text


@pytest.mark.parametrize(
    ("text", "count"),
    [("{12, 23, 34, 14}", 4), ("101\n10\n1\n", 3), ("101101\n", 1), ("1\n2\n2\n3\n", 4)],
)
def test_doubtful_numbers_are_codes_by_name(path, text, count):
    with pytest.raises(InputError, match="ambiguous") as caught:
        graphs_in(path, text)
    assert list(advised(caught.value)) == ["codes"]
    assert len(graphs_in(path, text, "codes")) == count


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("n\n6\n5\n7\n", "named 'n'"),
        ("AdjacencyGraph\n2\n2\n0\n1\n1\n0\n", "Ligra"),
        ("```json\n[]\n```\n", "Markdown"),
        ('[{"data": {"id": 1, "graph6": "Cl"}}]', "a list of nodes"),
    ],
)
def test_other_files_that_hold_no_graphs(path, text, cause):
    with pytest.raises(InputError, match=cause):
        graphs_in(path, text)


@pytest.mark.parametrize("write", [json.dumps, str, lambda x: "\n".join(map(json.dumps, x))])
def test_the_flat_list_of_cytoscape_is_read_with_its_points(path, write):
    generator = random.Random(0)
    for graph in connected_graphs(40):
        points = {f"n{v}": (generator.randint(-99, 99) / 4, v + 0.5) for v in graph}
        elements = [
            {"data": {"id": v}, "position": {"x": x, "y": -y}} for v, (x, y) in points.items()
        ]
        elements += [
            {"group": "edges", "data": {"id": f"e{i}", "source": f"n{u}", "target": f"n{v}"}}
            for i, (u, v) in enumerate(graph.edges)
        ]
        generator.shuffle(elements)
        path.write_text(write(elements))
        (batch,) = read_batches(str(path))
        found = batch_snapshot(batch.data.strip(), batch)
        assert set(found.edge_keys) == {frozenset((f"n{u}", f"n{v}")) for u, v in graph.edges}
        assert found.positions == points


@pytest.mark.parametrize("name", [float, lambda v: v / 2, lambda v: v if v % 2 else f"v{v}"])
@pytest.mark.parametrize("file_format", [None, "dictionary"])
def test_a_key_of_json_is_the_neighbor_that_it_spells(path, name, file_format):
    for graph in connected_graphs(50):
        lists = nx.to_dict_of_lists(nx.relabel_nodes(graph, name))
        (found,) = graphs_in(path, json.dumps(lists), file_format)
        edges = [(str(name(u)), str(name(v))) for u, v in graph.edges]
        assert nx.utils.edges_equal(found.edges, edges)


@pytest.mark.parametrize(
    ("text", "vertices"),
    [
        ('{"3.0": [1.0, 2.0], "1.0": [4.0]}', {"1.0", "2.0", "3.0", "4.0"}),
        ('{"3.0": [1.0]}', {"1.0", "3.0"}),
        ('{"1": [2.0], "2": [1.0]}', {1, 2}),
        ("{'1': [1], 1: ['1', 'a']}", {"1", 1, "a"}),
    ],
)
def test_the_labels_of_numbers_in_keys(path, text, vertices):
    assert set(graphs_in(path, text)[0]) == vertices


def test_measurements_by_time_are_not_neighbors(path):
    with pytest.raises(InputError, match=r"is the key .* a vertex"):
        graphs_in(path, '{"0.5": [1.2, 3.4, 5.6, 7.8], "1.0": [1.3, 3.5, 5.7, 7.9]}')
