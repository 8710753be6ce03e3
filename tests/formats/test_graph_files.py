"""Graph files as people have them."""

import bz2
import gzip
import lzma
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import oracle
import pytest
from hypothesis import given, settings, strategies as st

from sage_nac import families
from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.census import InputError, read_graphs
from sage_nac.families import geng
from sage_nac.formats import streams
from sage_nac.formats.chooser.reading import read_batches
from sage_nac.kernel.graphs import graph6

PRISM = [(0, 3), (0, 4), (0, 5), (1, 2), (1, 4), (1, 5), (2, 3), (2, 5), (3, 4)]
PRISM6 = nx.to_graph6_bytes(
    nx.Graph(dict.fromkeys(range(6), ()) | nx.to_dict_of_lists(nx.Graph(PRISM))), header=False
).strip()

graphs = st.builds(
    lambda n, share, seed: nx.gnm_random_graph(n, int(share * n), seed),
    st.one_of(st.integers(0, 20), st.sampled_from([31, 32, 33, 62, 63, 64, 65, 128, 300])),
    st.floats(0, 4),
    st.integers(0, 999),
)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "input"

    def read_bytes(data, file_format=None):
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        lines = []
        for batch in read_batches(str(path), file_format):
            counts, faults = evaluate(batch, READ)
            lines += [line for line, _ in counts]
            if faults:
                raise faults[0]
        return lines

    return read_bytes


def nauty(tool, *options, data):
    program = Path(geng.find_geng())
    command = [shutil.which(program.with_name(program.name.replace("geng", tool))), "-q", *options]
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


@pytest.mark.slow
@given(st.lists(st.tuples(graphs, st.booleans(), st.booleans()), min_size=1, max_size=4))
def test_mixed_graph6_and_sparse6_equal_networkx(read, entries):
    writers = (nx.to_graph6_bytes, nx.to_sparse6_bytes)
    data = b"".join(writers[sparse](graph, header=header) for graph, sparse, header in entries)
    assert read(data) == [nx.to_graph6_bytes(g, header=False).strip() for g, _, _ in entries]


@given(graphs)
@pytest.mark.slow
def test_our_sparse6_is_read_by_networkx(graph):
    line = graph6.encode_sparse6(graph6.decode(nx.to_graph6_bytes(graph, header=False).strip()))
    assert oracle.as_set(nx.from_sparse6_bytes(line).edges()) == oracle.as_set(graph.edges())


@pytest.mark.slow
@pytest.mark.parametrize("option", ["-s", "-i", "-sh", "-gh"])
@pytest.mark.parametrize("chunk", [7, 1 << 16])
def test_what_nauty_writes(read, option, chunk, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK", chunk)
    sample = [g for g, _ in oracle.atlas()[1:210]] + list(oracle.random_graphs(300, (8, 8), (0, 1)))
    sample += oracle.random_graphs(20, (63, 65), (1, 2))
    data = b"".join(nx.to_graph6_bytes(graph, header=False) for graph in sample)
    assert read(nauty("copyg", option, data=data)) == data.split()


@pytest.mark.slow
def test_a_large_graph_stays_sparse6(read):
    line = nx.to_sparse6_bytes(nx.cycle_graph(300_000), header=False)
    assert read(line) == [line.strip()]


@pytest.mark.slow
@settings(max_examples=400)
@given(st.binary(max_size=40) | st.text('?@AB~:;&_ ,\n01[](){}"#|-', max_size=40))
def test_any_bytes_are_read_or_refused_by_name(read, data):
    try:
        lines = read(data)
    except InputError as error:
        assert error.source in str(error) and error.cause
    else:
        assert all(graph6.encode(graph6.decode(line)) == line for line in lines)


def table(separator, header="", row="{}{}{}"):
    return header + "".join(row.format(u, separator, v) + "\n" for u, v in PRISM)


TEXTS = {
    "graph6": PRISM6.decode() + "\n",
    "spaces": table(" "),
    "tabs": table("\t"),
    "csv": table(",", "source,target\n"),
    "semicolons": table(";", "sep=;\nKanten\nvon;nach\n"),
    "quoted": table('","', '"u","v"\n', '"{}{}{}"'),
    "pipes": table("|"),
    "dashes": table("-"),
    "comments": table(" ", "# prism\n% more\n", "{}{}{}  # an edge"),
    "weights": table(",", "from,to,weight\n", "{}{}{},1.5"),
    "networkx": table(" ", row="{}{}{} {{}}"),
    "spreadsheet": table(",", row="{}.0{}{}.0,,"),
    "empty column": table(",,", "u,,v\n"),
    "odd numbers": table(",", row="{}E+00{}0{}").replace("05", "\uff15"),
    "python": f"{PRISM}\n",
    "assignment": f"edges = {PRISM}\n",
    "sage": f"{[(u, v, None) for u, v in PRISM]}\n",
    "pairs": table(", ", row="({}{}{})"),
    "json": str([list(edge) for edge in PRISM]).replace(", ", ",\n") + "\n",
    "mathematica": str(PRISM).translate(str.maketrans("[]()", "{}{}")) + "\n",
    "code": "7916\n",
    "code with header": "code\n7916\n",
    "code in braces": "(* prism *)\n{79\\\n16}\n".replace("\\\n", ""),
}
DRESSINGS = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" * 99 + text.replace("\n", "\n \n")).encode(),
    "stray spaces": lambda text: (" " + text.replace("\n", " \t\n  ")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
}


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("chunk", [3, 1 << 16])
def test_every_form_of_the_prism(read, name, chunk, monkeypatch):
    monkeypatch.setattr(streams, "CHUNK", chunk)
    for dressing, dress in DRESSINGS.items():
        assert read(dress(TEXTS[name])) == [PRISM6], dressing


def test_files_of_several_graphs(read):
    path = [(0, 1), (1, 2)]
    assert (
        read(f"{PRISM}\n{path}\n")
        == read(f"[{PRISM}, {path}]")
        == read("{7916, 5}")
        == [PRISM6, b"Bg"]
    )
    assert read(f"[{path}, {path}]") == [b"Bg", b"Bg"]
    assert read("{" + "7916, " * 50_000 + "79\\\n16}") == [PRISM6] * 50_001
    big = nx.cycle_graph(200)
    from sage_nac.formats.numerals import digits

    assert read(digits(families.integer_code(big))) == [
        nx.to_graph6_bytes(big, header=False).strip()
    ]
    assert read("\n") == read("# nothing\n\n") == read(">>graph6<<") == []


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ('source,target\n"Smith, A",Žofie\nŽofie,c\n', [("Smith, A", "Žofie"), ("Žofie", "c")]),
        ("a \u00e9\ne\u0301 b\nb c\n", [("a", "\u00e9"), ("\u00e9", "b"), ("b", "c")]),
        ("u v\nv w\n", [("u", "v"), ("v", "w")]),
        ("-1 -2\n-2 10\n", [(-1, -2), (-2, 10)]),
        ("[((0, 0), (0, 1)), ((0, 1), 'a')]", [((0, 0), (0, 1)), ((0, 1), "a")]),
    ],
)
def test_labels_are_kept(tmp_path, text, edges):
    (tmp_path / "g").write_text(text, encoding="utf-8")
    (graph,) = read_graphs(tmp_path / "g")
    assert oracle.as_set(graph.edge_iterator()) == oracle.as_set(edges)


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        ("Bw\nEFz\n", 2, "truncated graph6 line: 6 vertices need 4 characters, not 3"),
        ("EFz", 1, "truncated"),
        ("Bw\n\nBww\n", 3, "overlong"),
        ("Bw\nBx\n", 2, "edge beyond"),
        ("Bw\nB w\n", 2, "' ' in column 2"),
        ("&Bw?\n", 1, "digraph6"),
        (">>digraph6<<&Bw?\n", 1, "digraph6"),
        (nx.to_sparse6_bytes(nx.Graph([(0, 1), (1, 1)])), 1, "loop"),
        (nx.to_sparse6_bytes(nx.MultiGraph([(0, 1), (0, 1)])), 1, "parallel edges between 0 and 1"),
        (nx.to_sparse6_bytes(nx.cycle_graph(300))[:-2], 1, "truncated sparse6"),
        (nx.to_sparse6_bytes(nx.cycle_graph(5)).strip() + b"~~~", 1, "overlong sparse6"),
        (":~~~~~~~~\n", 1, "claims 68719476735 vertices"),
        (";bc\n", 1, "needs a valid graph before it"),
        ("0 1\n1 2\n2 2\n", 3, "loop at 2"),
        ("0 1\n1 2\n1 0\n", 3, "parallel edges between 1 and 0; the first is in line 1"),
        ("0 1\n1 2\n2\n", 3, "needs two vertices"),
        ("source\n0\n1\n", 2, "needs two vertices"),
        ("[(0, 1),\n(1, 2", 2, "truncated"),
        ("[(0, 1),\n(1, 2]]", 2, "closes nothing"),
        ("[(0, 1),\n(1, 2, 3)]", 2, "not an edge"),
        ("{7916,\n254, 31", 2, "truncated"),
        ("{7916,\n-254, 31}", 2, "not an integer code"),
        (gzip.compress(b"Bw\n" * 9, mtime=0)[:-9], None, "truncated or damaged compressed"),
        (lzma.compress(b"Bw\n" * 9)[:-9], None, "truncated or damaged compressed"),
        ("Bw\n".encode("utf-16")[:-1], None, "damaged utf-16"),
        (b"PK\x03\x04\x00\x00", None, "not a text file"),
    ],
)
def test_faults_name_their_line_and_cause(read, data, line, cause):
    with pytest.raises(InputError) as caught:
        read(data)
    assert caught.value.line == line and cause in caught.value.cause


def test_a_line_without_end_is_refused(read, monkeypatch):
    monkeypatch.setattr(streams, "MAX_LINE", 100_000)
    with pytest.raises(InputError, match="longer than 100000 bytes"):
        read(b"~" * 300_000)


@pytest.mark.parametrize(
    ("text", "file_format", "expected"),
    [
        ("7916 5\n", "codes", [PRISM6, b"Bg"]),
        ("7916 5\n", "edges", [b"A_"]),
        ("[7916, 5]", "codes", [PRISM6, b"Bg"]),
        ("0,1\n1,NaN\n", "edges", [b"Bg"]),
        ("0,1\n#N/A,1\n", "edges", [b"Bg"]),
        ("0 1 7\n1 2 8\n", "edges", [b"Bg"]),
        (table(" ", "6 9\n"), "edges-header", [PRISM6]),
        ("Anfang,Ende\na,b\nb,c\n", "edges-header", [b"Bg"]),
        ("Cl\tCa\nCa\tCo\n", "edges", [b"Bg"]),
    ],
)
def test_ambiguity_names_the_option(read, text, file_format, expected):
    with pytest.raises(InputError, match=f"ambiguous.*--format {file_format}"):
        read(text)
    assert read(text, file_format) == expected
