"""Signatures: text that only one format has, such as ``p edge 4 4``, or an extension.

Some of these formats are only named, each with a way to convert it.
"""

from __future__ import annotations

import re

from sage_nac.formats.chooser.lookalikes import POINTS, are_counted_vertices
from sage_nac.formats.chooser.sample import Sample
from sage_nac.formats.parsers import dimacs, showg
from sage_nac.formats.parsers.end_names import TILES


def _networkx(reading: str) -> str:
    return f"convert it in Python with nx.write_graph6(nx.Graph({reading}), 'out.g6')"


_DOT = f"Graphviz's DOT; {_networkx('nx.nx_pydot.read_dot(path)')}"
_PLANTRI = "output of plantri; have it write graph6, with plantri -g"
_TGF = (
    "the Trivial Graph Format (TGF); save it as GraphML, or keep only the lines after the '#', "
    "as in: sed '1,/^#/d' FILE | sage-nac count --format edges"
)
_GDF = (
    "Gephi's GDF; export it as GraphML, or keep only the lines after 'edgedef>', "
    "as in: sed '1,/^edgedef>/d' FILE | sage-nac count --format edges"
)
_LGL = (
    "the Large Graph Layout (LGL), with neighbors below each '# vertex'; write its edges, as in: "
    """awk 'sub(/^# */, "") {u = $1; next} NF {print u, $1}' FILE | sage-nac count --format edges"""
)
_SCRIPT = (
    "a script with separate lists of vertices or points and of edges; keep only the edges, "
    'or write the JSON {"vertices": [...], "edges": [...]}'
)
_MULTILINE = f"a multiline adjacency list; {_networkx('nx.read_multiline_adjlist(path)')}"
_MESH = f"a mesh; {TILES.partition('; ')[2]}"
_PICTURE = "a picture, not a graph; export the graph as GraphML, or write its edges"
_BINARY = "not a text file of graphs"

# Patterns for the first bytes.
_BY_BYTES = (
    (rb">>(planar|edge)_code", _PLANTRI),
    (rb">>multi_code", "multicode; have the generator write graph6"),
    (rb"PK\x03\x04|\xd0\xcf\x11\xe0", f"{_BINARY} but a workbook or archive; unpack, or save CSV"),
    (rb"\x28\xb5\x2f\xfd", f"{_BINARY} but compressed with zstd; pipe it through zstdcat"),
    (rb"\x93NUMPY", f"{_BINARY} but NumPy's; convert it with np.savetxt('out.txt', np.load(path))"),
    (rb"\x80[\x02-\x05]|x\x9c", f"{_BINARY} but a pickle; load it, and write G.graph6_string()"),
    (rb"(?i)\s*%%?MatrixMarket", f"Matrix Market; {_networkx('scipy.io.mmread(path)')}"),
    (rb"\s*#.*\s+# GMT (?s:.*?)\n[^\n#]* \{.*\}\n", _MULTILINE),
    (rb"\x89PNG|%PDF|GIF8|\xff\xd8\xff", _PICTURE),
    (rb"(?s)[^\x00]*\x00", _BINARY),
)
# Patterns for the first content.
_BY_TEXT = (
    (r'(?is)(/\*.*?\*/\s*)?(strict\s+)?(di)?graph(\s+(\w+|"[^"]*"))?\s*\{(?!\s*\})', _DOT),
    (r'(\w+|"[^"]*") ?-- ?(\w+|"[^"]*") ?(\[\w+ ?=|--.*;)', _DOT),
    (r"(?i)(\*network.*\n)?\*vertices\s+\d", f"Pajek's format; {_networkx('nx.read_pajek(path)')}"),
    (r"(?i)nodedef>", _GDF),
    (r"(<[?!][^>]*>\s*)*<(svg|mxfile|geogebra)|(?s:.*)\\begin\{tikzpicture|0\nSECTION", _PICTURE),
    (r"OFF\s+\d+ \d+ \d|ply\nformat|(\w+ .*\n){0,3}(v( +[-\d.e]+){3}\n){3}", _MESH),
    (r"(?s)(<.*)?<gexf", f"GEXF; {_networkx('nx.read_gexf(path)')}"),
    (r"\[,1\]\s", "a matrix as R prints it; save it with write.csv"),
    (r"LEDA\.GRAPH", f"LEDA's format; {_networkx('nx.read_leda(path)')}"),
    (r"(!.*\n)*;?n ?=? ?\d+ ?(\$ ?= ?\d+ ?)?d?g\b|;n\d+g", "dreadnaut's; convert it with dretog"),
    (r"(Weighted)?AdjacencyGraph\n\d", "Ligra's format; write each edge on a line"),
    (r"```\w*\n", "Markdown; remove the lines that start with ```"),
    (r"Graph<\d+ ?\|", "Magma's; write EdgeSet(G) or the adjacency matrix instead"),
    (r"(?s)\[?\s*rec\(.*isGraph", "a record of GRAPE; write UndirectedEdges(G) instead"),
    (r"(?s)NAME ?:.*EDGE_DATA_SECTION", "TSPLIB's format; keep only its edges, each once"),
    (
        r"(.*: )?(Looped )?([Mm]ulti-)?([Dd]i)?[Gg]raph on \d+ vert"
        r"|\w*Graph (named .* )?with \d+ nodes|Graph \d+: an? \w+ \w+ graph with",
        "only the description of a graph; write its edges, or its graph6 string",
    ),
    (r"\d+ x \d+ (dense|sparse) matrix", "only the description of a matrix; write matrix.str()"),
)
_GML = re.compile(r'(\w+\s+("[^"]*"|[\d.]+)\s+){0,10}graph\s*\[\s*(\]|[A-Za-z]\w*\s)')
_LGL_LINE = re.compile(rb"[^\s,;]+( [-+]?[\d.]+(e[-+]?\d+)?)?")
# Files of the mesh generator Triangle, and of scanners.
_BY_EXTENSION = {"node": POINTS, "xyz": POINTS, "ele": TILES}


def _is_plantri(line: str) -> bool:
    """Its ASCII format is the order, and the neighbors of each vertex as letters."""
    match = re.fullmatch(r"(\d{1,3}) ([a-~]+(?:,[a-~]+)+)", line)
    return match is not None and int(match[1]) == match[2].count(",") + 1


def _whole_lines(text: Sample) -> bytes:
    return text.head if text.is_short() else text.head.rpartition(b"\n")[0]


def _is_lgl(text: Sample) -> bool:
    """Its comments are single vertices, and the lines below them neighbors, perhaps with weights.

    Comments may also number codes or edge lists, so the names must recur as vertices do.
    """
    title, *parts = re.split(rb"(?m)^[ \t]*#[ \t]*([^\s#]+)[ \t]*$", _whole_lines(text))
    heads = parts[::2]
    rows = [
        (head, words)
        for head, part in zip(heads, parts[1::2])
        for words in map(bytes.split, part.split(b"\n"))
        if words
    ]
    if not rows or re.search(rb"(?m)^[ \t]*[^#\s]", title) or len(set(heads)) < len(heads):
        return False
    if any(words[0] == head or not _LGL_LINE.fullmatch(b" ".join(words)) for head, words in rows):
        return False
    weighted = any(len(words) == 2 for _, words in rows)
    repeated = len({(head, words[0]) for head, words in rows}) < len(rows)
    if weighted and (len(heads) == 1 or repeated or all(head in words for head, words in rows)):
        return False  # an edge list, whose comments number its parts
    neighbors = {words[0] for _, words in rows}
    return 2 * len(neighbors.intersection(heads)) >= len(heads) or are_counted_vertices(
        [name.decode("latin-1") for name in (*heads, *neighbors)]
    )


def _is_tgf(text: Sample) -> bool:
    """It has a line for each node, then a lone '#', and then edges between those nodes."""
    parts = re.split(rb"\n[ \t]*#[ \t]*\n", _whole_lines(text))
    if len(parts) != 2 or parts[0].startswith(b"#"):
        return False
    nodes, edges = ([line.split() for line in part.split(b"\n") if line.strip()] for part in parts)
    ids = {words[0] for words in nodes}
    joined = all(len(words) > 1 and ids.issuperset(words[:2]) for words in edges)
    return bool(edges) and len(ids) == len(nodes) and joined


def _has_separate_lists(text: Sample) -> bool:
    names = re.findall(rb"(?m)(?<![,(]\n)^(\w+) *:?=\s*[\w.]*[\[{(]", text.head.lower())
    parts = {b"v", b"vertices", b"nodes", b"joints", b"points", b"pos", b"positions", b"coords"}
    return len(names) > 1 and not parts.isdisjoint(names)


def unread_format(text: Sample) -> str | None:
    """Return what the file is and how to convert it, if it is known and not read."""
    found = [advice for pattern, advice in _BY_BYTES if re.match(pattern, text.head)]
    found += [advice for pattern, advice in _BY_TEXT if re.match(pattern, text.opening)]
    if _is_plantri(text.opening.partition("\n")[0]):
        found.append(_PLANTRI)
    if _has_separate_lists(text):
        found.append(_SCRIPT)
    if text.extension == "tgf" or _is_tgf(text):
        found.append(_TGF)
    if text.extension == "lgl" or _is_lgl(text):
        found.append(_LGL)
    return f"this is {found[0]}" if found else _BY_EXTENSION.get(text.extension)


def _is_dimacs(text: Sample) -> bool:
    lines = (line for _, line in text.first_lines if not dimacs.IGNORED.fullmatch(line))
    return re.match(r"p\s+[a-z]+\s+\d+\s+\d", next(lines, "")) is not None


def _is_showg(text: Sample) -> bool:
    """It has a title, or several edges on a line."""
    lines = text.top_lines[:20]
    if showg.SIZES.fullmatch(lines[0]) and all(map(showg.PAIRS.fullmatch, lines[1:2])):
        return any("  " in line and showg.PAIRS.fullmatch(line) for line in lines)
    return showg.TITLE.match(text.opening) is not None


def is_adjlist(text: Sample) -> bool:
    """Return whether the file has NetworkX's header or extension."""
    return text.extension == "adjlist" or re.match(rb"\s*#.*\s+# GMT ", text.head) is not None


def signed_format(text: Sample) -> str | None:
    """Return the format that is read and whose signature the file has, if there is one."""
    if _is_dimacs(text):
        return "dimacs"
    if _is_showg(text):
        return "showg"
    if _GML.match(text.opening):
        return "gml"
    if text.opening.startswith("<") and b"<graphml" in text.head:
        return "graphml"
    return "adjacency" if is_adjlist(text) else None
