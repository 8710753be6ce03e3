"""Files that could be taken for something else: the right graph, or a refusal that helps."""

import bz2
import itertools
import select
import subprocess
import sys
import tracemalloc

import fuzz_readers
import networkx as nx
import pytest
from graph_files import advised, graphs_in, same

from sage_nac.census import InputError
from sage_nac.formats import numerals
from sage_nac.formats.chooser.detection import READERS
from sage_nac.formats.chooser.reading import FORMATS, read_batches
from sage_nac.formats.parsers import edge_table, text as text_module

SQUARE = nx.cycle_graph(4)
ROWS = "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n"
LISTS = "1: 2 4\n2: 1 3\n3: 2 4\n4: 1 3\n"
PACE = "p tw 4 4\n1 2\n2 3\n3 4\n4 1\n"
GRAPHML = '<graphml><graph edgedefault="{}"><node id="a"/><node id="b"/>{}</graph></graphml>'


@pytest.fixture
def read(tmp_path):
    return lambda *arguments: graphs_in(tmp_path / "input", *arguments)


@pytest.mark.parametrize(
    "text",
    [
        "1<->2\n2<->3\n3<->4\n4<->1\n",
        "Out[3]= {UndirectedEdge[v[1], v[2]], v[2] <-> v[3], v[3] <-> v[4], v[4] <-> v[1]}",
        "Graph[{1, 2, 3, 4}, {1 <-> 2, 2 <-> 3, 3 <-> 4, 4 <-> 1}, {GraphLayout -> None}]",
        "Graph(4, {[{1, 2}, 5], [{2, 3}, 6], [{3, 4}, 7], [{1, 4}, 8]});",
        "1 -- 2;\n2 -- 3;\n3 -- 4;\n4 -- 1;\n",
        "1 2;\n2 3;\n3 4;\n4 1;\n",
        "1 - 2\n2 - 3\n3 - 4\n4 - 1\n",
        "[1 2; 2 3; 3 4; 4 1]",
        "[(np.int64(1), 2), (2, 3), (3, 4), (4, np.int64(1))]",
        "[[1, 3], [0, 2], [1, 3], [0, 2]]",
        "(0, 1, None)\n(1, 2, None)\n(2, 3, None)\n(0, 3, None)\n",
        "Graph({0: [1, 3], 1: [2], 2: [3]})",
        "Graph(matrix(ZZ, [[0, 1, 0, 1], [1, 0, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]]))",
        '"from" "to"\n"1" 1 2\n"2" 2 3\n"3" 3 4\n"4" 4 1\n',
        "  from to\n1    1  2\n2    2  3\n3    3  4\n4    4  1\n",
        '"","V1","V2","V3","V4"\n"1",0,1,0,1\n"2",1,0,1,0\n"3",0,1,0,1\n"4",1,0,1,0\n',
        "A square\nId,Source,Type,Target\n0,a,x,b\n1,b,x,c\n2,c,x,d\n3,d,x,a\n",
        "p edge 4 8\ne 1 2\ne 2 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3\ne 4 1\ne 1 4\n",
        '{"nodes": [{}, {}, {}, {}], "links": [[0, 1], [1, 2], [2, 3], [3, 0]]}',
        "graph6\nCl\n",
        "Edges:\n1 2\n2 3\n3 4\n4 1\n",
        "[[0. 1.]\n [1. 2.]\n [2. 3.]\n [3. 0.]]",
        "i,j,k\n0,1,2.5\n1,2,3.5\n2,3,1\n3,0,1\n",
        "{'a': {'x': {}, 'y': {}}, 'b': {'x': {}, 'y': {}}}",
        '{"edges": [[1, 2], [2, 3], [3, 4], [4, 1]], "bars": 4, "joints": 3}',
        "0,Cl,3\n",
        'Our counts\n"Cl"\t"3"\n',
        "w,to,from,\n1,a,b,0\n1,b,c,1\n1,c,d,2\n1,d,a,3\n",
        b"[('\xe9', 1), (1, 2), (2, 3), (3, '\xe9')]",
        "Details,Values\ncode,count\n45.0,3.0\n",
        "0: [1, 3]\n1: [2]\n2: [3]\n",
        "(0, 1), (1, 2),\n(2, 3), (3, 0)\n",
        "b'>>graph6<<Cl\\n'",
        "4\n" + ROWS,
        bz2.compress(PACE.encode(), 1),
    ],
)  # fmt: skip
def test_a_square(read, text):
    assert same(read(text), [SQUARE])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph G {\n1 -- 2;\n}\n", "DOT"),
        ("1 -- 2 [color=red];\n2 -- 3;\n", "DOT"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "mmread"),
        ("4 bcd,adc,abd,acb\n", "plantri -g"),
        (b">>planar_code<<\x04\x02\x00", "plantri -g"),
        ("*Vertices 2\n*Edges\n1 2\n", "read_pajek"),
        ("Petersen graph: Graph on 10 vertices\n", "only the description"),
        ("p cnf 2 1\n1 -2 0\n", "a formula"),
        (PACE[:-4], "4 edges are declared, but 3 follow"),
        (PACE.replace("4 1", "4 0"), "not a vertex"),
        ("p tw 99999999999 0\n", "the limit is"),
        (ROWS[:-8], "only 3 rows"),
        (ROWS.replace("0 1 0 1", "0 1 1 1", 1), "not symmetric"),
        (ROWS.replace("1", "2"), "weights"),
        (LISTS[:-7], "not the other way round"),
        ("Graph 1, order 4.\n0 : 1 3;\n1 : 0 2;\n", "4 vertices are declared"),
        ("{1 -> 2, 2 -> 3}", "directed"),
        ("DiGraph([(1, 2), (2, 3)])", "directed"),
        ('{"directed": true, "edges": [[1, 2]]}', "directed"),
        ("graph [ directed 1 node [ id 0 ] ]", "directed"),
        (GRAPHML.format("directed", ""), "directed"),
        (GRAPHML.format("undirected", '<edge id="e" source="a" target="b"/>' * 2), "parallel"),
        ('{"edges": [[1, 2], [2, 3]', "truncated"),
        ('{"edges": [[1, 2]], "edges": [[2, 3]]}', "twice"),
        ("{0: [1, 1]}", "parallel"),
        ("[(0, 1), (1, 2), ..., (8, 9)]", "not an edge"),
        ("[(x + 1, x), (x, 1)]", "not an edge"),
        ("['Cl', 'EFz', 'C~']", "truncated graph6"),
        ("Cl\t3\nEFz\t15\n", "truncated graph6"),
        ("0 0\n4 0\n5 3\n1 3\n", "list of points"),
        ("1 10 20\n2 40 5\n3 25 35\n4 15 38\n", "list of points"),
        ("A 0.5 1\nB 2 3.5\nC 1 1\n", "list of points"),
        ('{"0": [5, 3], "1": [40, 10], "2": [90, 7]}', "list of points"),
        (",a,b,c\nx,0,1,1\ny,1,0,1\nz,1,1,0\n", "an adjacency matrix"),
        ("{1, 2, 5, 4}\n{2, 3, 6, 5}\n", "list of tiles"),
        ("count\n3\n15\n", "no known format"),
        (",0\n0,7916\n1,254\n", "needs two vertices"),
        ("graph,source,target\n1,0,1\n1,1,2\n2,2,3\n", "several graphs"),
        ("source,target\n", "a header but no edges"),
        ("vertex,degree\n1,2\n2,3\n", "which two columns"),
        ("source,weight,target\n1,2,3\n2,3\n", "needs two vertices"),
        ("source\ttarget\tweight\n1\t2\t3\n\t4\t5\n", "needs two vertices"),
        ("0 1 2,5\n1 2 0,5\n", "does not look like a vertex"),
        ("a => b\nb => c\n", "does not look like a vertex"),
        (b"zo\xeb,b\nb,c\nc,zo\xc3\xab\n", "two encodings"),
        ("[" * 60, "nested too deeply"),
        ('{"edges": ' + "[" * 5000, "nested too deeply"),
        ("graph [ " + "a [ " * 5000, "nested too deeply"),
        ("<graphml>" + "<a>" * 5000, "nested too deeply"),
        ('<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "entities"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_a_refusal_names_the_cause_and_advises_no_wrong_format(read, text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert "--format" not in caught.value.cause


@pytest.mark.parametrize(
    ("text", "formats"),
    [
        ("7916 24\n7672 16\n", ["edges", "code-column"]),
        ("01 2\n1 3\n2 3\n", ["edges", "edges-text"]),
        ("source target\n0 1 5\n1 2 7\n", ["edges-header", "edges-index"]),
        ("v1 v2\nv3 v4\nv4 v5\n", ["edges", "edges-header"]),
        ("[[(1, 2), (2, 3)], [(2, 3), (3, 4)]]", ["brackets", "tuples"]),
        ("[(5, 1, 2), (1, 2, 3)]", ["brackets"]),
        ("0 1 1\n0 0 1\n0 0 0\n", ["matrix"]),
        ("{0: (1, 2), 1: (3, 4)}", ["dictionary"]),
        ("0 1\n1 2\n2\n", ["adjacency"]),
        ("{{7916, 24}, {7672, 16}}", ["brackets", "code-column"]),
        ("[(0, [1, 3]), (1, [0, 2]), (2, [1, 3])]", ["brackets"]),
        ('0,"[1, 3]"\n1,"[0, 2]"\n2,"[1, 3]"', ["edges"]),
        ("e 1 2\ne 2 3\ne 3 1\n", ["edges-index"]),
        ("a b\nb NA\nb c\n", ["edges"]),
    ],
)
def test_advice_says_what_each_format_reads(read, text, formats):
    with pytest.raises(InputError) as caught:
        read(text)
    assert list(advised(caught.value)) == formats
    for name, promise in advised(caught.value).items():
        graph, *others = read(text, name)
        assert f"{len(graph)} vertices and {graph.size()} edge" in promise
        assert promise.startswith(f"{len(others) + 1} graphs") == bool(others)


def test_a_named_format_may_not_misread_a_signed_file(read):
    with pytest.raises(InputError, match=r"this is PACE.*--format dimacs reads 4 vertices"):
        read(PACE, "edges")
    assert same(read(PACE, "edges-header"), [SQUARE])


def test_digits_that_make_no_graph_as_numbers_are_words(read):
    (graph,) = read("0 00\n0 01\n1 10\n1 11\n")
    assert sorted(graph) == ["0", "00", "01", "1", "10", "11"]


@pytest.mark.slow
def test_the_count_of_a_large_graph_is_read_back(read):
    line = nx.to_sparse6_bytes(nx.path_graph(50_000), header=False).strip()
    assert [graph.size() for graph in read(line + b"\t12\nCl\t3\n")] == [49_999, 4]


def test_every_format_has_a_reader():
    assert set(FORMATS) == {*READERS, "graph6", "sparse6"}


@pytest.mark.parametrize(
    ("text", "data", "labels"),
    [
        ("3 2\n1 2\n", b":Bd\n", [1, 2, 3]),
        ("source,target,w\nb,a,1\na,7.0,2\n", b":Bd\n", ["b", "a", 7]),
        ("[(('a', 1), x, None), (x, '2', 0.5)]", b":Bd\n", [("a", 1), "x", "2"]),
    ],
)
def test_the_bytes_by_which_a_stored_census_knows_its_files(tmp_path, text, data, labels):
    (tmp_path / "g").write_text(text)
    (batch,) = read_batches(str(tmp_path / "g"))
    assert (batch.data, repr(batch.labels)) == (data, repr(labels))


@pytest.mark.parametrize(
    "row",
    ["{} {}", *(pytest.param(row, marks=pytest.mark.slow) for row in ("{},{}", "v{} v{} {{}}"))],
)
def test_a_long_edge_list_is_checked_to_its_end(tmp_path, row):
    lines = [row.format(i + 1, i) + "\n" for i in range(25_000)]
    (tmp_path / "g").write_text("".join(lines))
    (batch,) = read_batches(str(tmp_path / "g"))
    assert len(batch.labels) == 25_001
    (tmp_path / "g").write_text("".join([*lines, row.format(20_000, 20_001) + "\n"]))
    (batch,) = read_batches(str(tmp_path / "g"))
    assert batch.first_line == 25_001 and "the first is in line 20001;" in batch.fault


def test_ranking_many_numbers_gives_the_same_graph(read, monkeypatch):
    monkeypatch.setattr(edge_table, "_MANY_ENDS", 0)
    (graph,) = read("70 5\n5 10000000000\n0 70\n")
    assert list(graph) == [0, 5, 70, 10**10]
    assert sorted(graph.edges) == [(0, 70), (5, 70), (5, 10**10)]


@pytest.mark.slow
@pytest.mark.parametrize("graph", [ROWS, LISTS, "7916\n", "[(0, 1), (1, 2), (2, 3)]\n", "Cl\t3\n"])
def test_a_long_file_of_graphs_is_not_read_ahead(tmp_path, graph):
    (tmp_path / "g").write_text(graph * (20_000_000 // len(graph)))
    tracemalloc.start()
    try:
        assert len(list(itertools.islice(read_batches(str(tmp_path / "g")), 3))) == 3
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


def test_a_document_has_a_size_limit(read, monkeypatch):
    monkeypatch.setattr(text_module, "MAX_DOCUMENT", 100)
    with pytest.raises(InputError, match="at most 100 bytes"):
        read('{"edges": [' + "[1, 2], " * 20)


def test_damaged_files_are_read_or_refused_with_true_advice(tmp_path):
    assert 0 < fuzz_readers.fuzz_texts(600, tmp_path / "g") < 600


def test_numerals_of_any_length():
    for exponent in (0, 5, 541, 542, 600, 4999, 20_001):
        assert numerals.digits(10**exponent) == "1" + "0" * exponent
        assert numerals.natural(numerals.digits(7**exponent)) == 7**exponent


def test_the_summary_says_how_the_input_was_read(cli):
    assert "s; read as PACE: 4 vertices and 4 edges" in cli("count", stdin=PACE.encode()).err
    assert cli("count", stdin=b"Cl\nBw\n").err.endswith("s; read as graph6\n")


@pytest.mark.parametrize("line", [b"EFz_\t15\n", b'{"graph": "EFz_", "count": 15}\n'])
def test_our_own_output_is_answered_before_it_ends(line):
    command = [sys.executable, "-m", "sage_nac", "exists", "-q"]
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    with subprocess.Popen(command, bufsize=0, **pipes) as process:
        for _ in range(2):
            process.stdin.write(line)
            assert select.select([process.stdout], [], [], 60)[0]
            assert process.stdout.readline() == b"EFz_\t1\n"


@pytest.mark.slow
def test_the_reference_inputs(reference):
    names = ("DOT", "Matrix Market", "plantri -g", "a header but no edges", "weights", "encodings")
    rows = (reference / "inputs" / "EXPECTED.tsv").read_text().splitlines()[1:]
    for name, expected, _ in (row.split("\t") for row in rows):
        command = [sys.executable, "-m", "sage_nac", "count", "-q", reference / "inputs" / name]
        done = subprocess.run(command, capture_output=True, text=True)
        if done.returncode:
            assert any(word in expected and word in done.stderr for word in names), name
        else:
            counts = " ".join(line.split("\t")[1] for line in done.stdout.splitlines())
            assert counts == expected.partition(",")[0], name
    assert rows
