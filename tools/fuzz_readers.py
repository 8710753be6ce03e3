"""Feed the readers damaged input.

What the compiled readers accept is compared with NetworkX. The readers of text must give a graph
or an ``InputError``, and every format that an error advises must read the file.
"""

from __future__ import annotations

import contextlib
import random
import re
import sys
import tempfile
from array import array
from pathlib import Path

import networkx as nx

from sage_nac.batches.evaluation import READ, evaluate
from sage_nac.batches.graphs import batch_snapshot
from sage_nac.census import InputError
from sage_nac.formats.chooser.reading import FORMATS, read_batches
from sage_nac.graphs.points import has_plane_points
from sage_nac.kernel.graphs import codes, graph6, indexed
from sage_nac.kernel.search.batch import Counts
from sage_nac.kernel.search.dispatch import vector

# A file of each format.
TEXTS = (
    "0 1\n1 2 {'w': 1}\n2 0\n",
    ',source,weight,target\n0,a,1,"b, c"\n1,a,2,d\n',
    "Kanten\nvon;nach\n1;02\n2;3\n",
    "G = Graph([[0, 1, 2], [(0, 1, None), (1, 2, 'x')]], name='G')\n",
    "Graph with vertices [1, 2, 3] and edges [[1, 2], [2, 3]]\n",
    "Graph[{1 <-> 2, UndirectedEdge[2, 3]}, VertexLabels -> None]\n",
    "{[{1, 2}, 5], [{2, 3}, 6]}\n",
    "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n",
    "[[(0, 0), (0, 1)], [(0, 1), (1, 1)]]\n",
    "{0: [1, 2], 1: {2: {}}}\n",
    "1: 2 3\n2: 1\n3: 1\n\n1: 2\n2: 1\n",
    "#\n# GMT \n0 1 2\n1\n2\n",
    "0 1 1\n1 0 0\n1 0 0\n3\n011\n101\n110\n",
    "array([[0., 1., 1.], [1., 0., 0.], [1., 0., 0.]])\n",
    ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n",
    "code\n7916\n254\n",
    "{7916, 254, 31}\n",
    "n,code\n6,7916\n5,254\n",
    "Cl\t3\nEFz_\t15\n",
    "n,graph6\n4,Cl\n3,Bw\n",
    "['Cl', 'C\\\\', ':Bd']\n",
    "c x\np edge 3 2\ne 1 2\ne 2 3\n",
    "Graph 1, order 3.\n 0 : 1;\n 1 : 0 2;\n 2 : 1;\nGraph 2, order 3.\n3 2\n0 1  1 2\n",
    '{"graph": "Cl", "count": 3}\n{"graph": "Bw", "count": 0}\n',
    '{"nodes": [{"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}\n',
    '{"columns": ["u", "v"], "data": [[0, 1], [1, 2]]}\n',
    'graph [ node [ id 0 label "a" ] node [ id 1 ] edge [ source 0 target 1 ] ]\n',
    '<graphml><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>',
    '<graphml><key id="k" attr.name="x"/><graph edgedefault="directed"><node id="g"><graph>'
    '<node id="a"><data key="k"><y:Geometry x="1" y="2" width="3"/></data></node></graph></node>'
    '<node id="b"/><edge source="a" target="b"><y:Arrows target="none"/></edge></graph></graphml>',
    "Graph([(0, 1), (1, 2)], pos={0: (0, 1/2), 1: (sqrt(3)/2, 1), 2: (1.5, 2)})\n",
    "Graph[{1 <-> 2, 2 <-> 3}, VertexCoordinates -> {1 -> {0, 0}, 2 -> {1., 2}, 3 -> {2, 2}}]",
    "Framework in 2-dimensional space consisting of:\nGraph with vertices [0, 1] and edges "
    "[[0, 1]]\nRealization {0:(0, 0), 1:(1, 2)}\n",
    '{"vertices": [[0, 0], [1, 2.5], [3, 1]], "edges": [[0, 1], [1, 2]], "pos": [[0, 1]]}',
    '{"elements": [{"data": {"id": "a"}, "position": {"x": 0, "y": 1}}, {"data": {"id": "b"}}, '
    '{"data": {"source": "a", "target": "b"}}]}',
    '{"format": "sage_nac colorings", "graphs": [{"vertices": ["a", {"set": [1]}], '
    '"edges": [[0, 1]], "positions": [[0, 0], [1, 1]]}]}',
    ",a,b,c\na,,1,1\nb,1,,\nc,1,,\n",
    "x,y\n0.5,1\n2,3\n",
    "1 2 3\n2 3 4\n",
)


def seed_lines(generator: random.Random) -> list[bytes]:
    orders = [*range(20), 31, 32, 33, 61, 62, 63, 64, 65, 130]
    graphs = [nx.gnm_random_graph(n, k * n // 2, generator) for n in orders for k in (0, 1, 4, 9)]
    writers = (nx.to_graph6_bytes, nx.to_sparse6_bytes)
    return [write(graph, header=False).strip() for graph in graphs for write in writers]


def mutated(line: bytes, generator: random.Random) -> bytes:
    data = bytearray(line)
    for _ in range(generator.randint(0, 3)):
        start = generator.choice((generator.randint(0, len(data)), 0, 1, len(data)))
        alphabet = generator.choice((range(63, 127), range(63, 127), b"~~:?;&", range(11, 256)))
        removed, added = generator.choice(((1, 1), (1, 1), (1, 0), (0, 1), (0, 6), (10**6, 0)))
        data[start : start + removed] = generator.choices(alphabet, k=added)
    return bytes(data)


def check(line: bytes, counter: vector.SmallGraphCounter) -> bool:
    """Return whether the line is a graph; fail if the readers disagree."""
    counts = Counts()
    counts.scan(line + b"\n", 0, counter, decide=True)
    Counts().scan(line + b"\n" + line, 0, None, minimally_rigid=True)
    counts.render(b"", b"\t", b"\n", None, escape=True)
    try:
        graph = graph6.decode(line)
    except ValueError:
        assert len(counts) == 0, line
        return False
    if graph.n <= 200:
        theirs = (nx.from_sparse6_bytes if line.startswith(b":") else nx.from_graph6_bytes)(line)
        edges = sorted(graph.index_edges())
        assert (graph.n, edges) == (len(theirs), sorted(map(tuple, map(sorted, theirs.edges())))), (
            line
        )
        assert all(name == graph6.encode(graph) for name, _ in counts), line
        assert sorted(graph6.decode(graph6.encode_sparse6(graph)).index_edges()) == edges, line
        assert sorted(codes.decode(codes.encode(graph), graph.n).index_edges()) == edges, line
    return True


def mutated_text(generator: random.Random) -> bytes:
    """Return a file with some of its words and signs dropped, or replaced by those of any file."""
    pieces, others = (re.findall(r"\w+|\W", generator.choice(TEXTS)) for _ in range(2))
    others += [*pieces, "\n", '"', "0", "-1", "1e999", "9" * 30, "\xb2", "\u0663", "[]", "{}"]
    for _ in range(generator.randint(0, 3)):
        start = generator.randint(0, len(pieces))
        removed, added = generator.choice(((1, 1), (1, 1), (1, 0), (0, 1), (4, 0), (10**6, 0)))
        pieces[start : start + removed] = generator.choices(others, k=added)
    return "".join(pieces).encode()


def read_all(path: Path, file_format: str | None) -> None:
    for batch in read_batches(str(path), file_format):
        counts, faults = evaluate(batch, READ)
        for fault in faults:
            raise fault
        for line, _ in counts if batch.nodes else ():
            has_plane_points(batch_snapshot(line, batch))


def fuzz_texts(rounds: int, path: Path, seed: int = 0) -> int:
    """Return how many of so many damaged files are read."""
    generator, accepted = random.Random(seed), 0
    for _ in range(rounds):
        path.write_bytes(data := mutated_text(generator))
        try:
            with contextlib.suppress(InputError):
                read_all(path, generator.choice(FORMATS))
            try:
                read_all(path, None)
                accepted += 1
            except InputError as error:
                for name in re.findall(r"--format (\S+) reads", error.cause):
                    read_all(path, name)
        except Exception as error:
            raise AssertionError(f"{error!r} on {data!r}") from error
    return accepted


def fuzz_arrays(generator: random.Random) -> None:
    order = generator.randint(0, 6)
    ends, numbers = (array("i", generator.choices(range(-1, 7), k=k)) for k in (4, order))
    with contextlib.suppress(ValueError):
        graph = indexed.renumbered(order, ends, numbers)
        pairs = ((numbers[u], numbers[v]) for u, v in (ends[:2], ends[2:]))
        assert graph is None or graph.index_edges() == list(pairs)


def main(rounds: int) -> None:
    if b"__asan_init" not in Path(graph6.__file__).read_bytes():
        sys.exit("the kernel was not built with AddressSanitizer; use 'make fuzz'")
    generator, counter = random.Random(0), vector.SmallGraphCounter()
    seeds = seed_lines(generator)
    accepted = 0
    for _ in range(rounds):
        accepted += check(mutated(generator.choice(seeds), generator), counter)
        codes.decode(generator.getrandbits(generator.randint(0, 200)))
        fuzz_arrays(generator)
    print(f"{rounds} lines under AddressSanitizer: {accepted} read, {rounds - accepted} refused")
    with tempfile.TemporaryDirectory() as folder:
        files = rounds // 20
        print(f"{files} files of other formats: {fuzz_texts(files, Path(folder, 'g'))} read")


if __name__ == "__main__":
    main(int(sys.argv[1]))
