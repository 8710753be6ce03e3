"""One graph as a table with a row for each edge, in text or CSV.

::

    file   = title* header? row+
    header = names of columns; two of them, such as "source" and "target", hold the ends
    row    = index? vertex vertex ("{" attributes "}")?   or the cells that the header names
    vertex = a whole number, a quoted string, or a word with matched brackets that is no syntax

A header without such names must be words above numbers. ``rows.py`` cuts lines into cells,
``edge_columns.py`` finds the two columns, and ``edge_evidence.py`` checks that they hold edges.

By name, ``edges`` takes the first two cells of every row, whatever they are and whatever follows.
``edges-header`` does so after a header, or takes the columns that it names. ``edges-index``
has a row index before them, and ``edges-text`` keeps numbers as they are spelled.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator

from sage_nac.formats.batch import Batch
from sage_nac.formats.chooser import edge_evidence, headers
from sage_nac.formats.chooser.edge_columns import by_place, layout_of
from sage_nac.formats.parsers.assembly import label_of
from sage_nac.formats.parsers.edge_table import Layout, Table
from sage_nac.formats.parsers.rows import Rows, filled, rows_of
from sage_nac.formats.text import Text, shown


def fits(text: Text) -> bool:
    """Return whether some row has two cells, or the first names an end of an edge."""
    sample = [filled(cells) for _, cells in rows_of(text).sample]
    return any(len(cells) > 1 for cells in sample) or bool(headers.end_role(sample[0][0]))


def _two_spellings(table: Table) -> tuple[str, str] | None:
    """Return spellings such as 1 and 01, or 1 and 1.000, that one column has of one number."""
    names = list(table.edges.names)
    odd = [name for name in names if re.fullmatch(r"0\d+|\d{1,3}[.,]000", name)]
    for column in (table.edges.ends[::2], table.edges.ends[1::2]) if odd else ():
        spellings: dict[Hashable, str] = {}
        suspect = set(odd)
        for i in dict.fromkeys(column):
            other = spellings.setdefault(table.labels[i], names[i])
            if other != names[i] and suspect & {other, names[i]}:
                return other, names[i]
    return None


def _graph(text: Text, line: int, layout: Layout, table: Table) -> Batch:
    edges = table.edges
    if table.plain and text.chosen != "edges-text":
        return edges.batch(text, line, table.labels, distinct=True)
    batch = edges.batch(text, line, table.labels)
    spellings = None if text.chosen else _two_spellings(table)
    if spellings and not batch.fault:
        question = f"are {shown(spellings[0])} and {shown(spellings[1])} one vertex or two"
        as_edges = "edges-header" if layout.skipped else "edges"
        text.ask(edges.line_of(spellings[1]), question, as_edges, "edges-text")
    # Words such as 0, 00 and 01 make no simple graph as numbers.
    words = batch.fault and not text.chosen and all(name.isdecimal() for name in edges.names)
    if words or text.chosen == "edges-text":
        spelled = edges.batch(text, line, list(edges.names), distinct=True)
        if not spelled.fault or text.chosen:
            text.read_as += ", with labels as they are spelled"
            return spelled
    return batch


def _description(rows: Rows, layout: Layout) -> str:
    if not layout.skipped:
        return "an edge list"
    names = rows.sample[layout.skipped - 1][1]
    if not layout.named or not headers.end_columns(names):
        return "an edge list after a header"
    left, right = (shown(names[i]) for i in headers.end_columns(names) or ())
    return f"edges in the columns {left} and {right}"


def read(text: Text) -> Iterator[Batch]:
    rows = rows_of(text)
    line, as_text = rows.sample[0][0], text.chosen == "edges-text"
    if text.chosen is None:
        edge_evidence.check_sample(text, rows)
    layout = layout_of(text, rows)
    table = Table(rows, layout, as_text)
    guessed = (text.chosen is None or as_text) and (layout.named or not table.short)
    if guessed and layout.skipped and not edge_evidence.is_header(text, rows, layout, table):
        layout = by_place(rows, 0)
        table = Table(rows, layout, as_text)
    text.read_as = _description(rows, layout)
    edge_evidence.check_vertices(text, rows, layout, table)
    if table.short:
        number, cells = table.short
        order = label_of(cells[0])
        if number != line:
            text.alternatives = edge_evidence.as_lists(rows, layout)
        elif order >= len(table.labels) if isinstance(order, int) else len(cells) == 1:
            text.alternatives = ["edges-header"]
        present = shown(" ".join(filled(cells)))
        yield text.fault(number, f"an edge needs two vertices, but the row has only {present}")
    elif not table.edges.lines:
        yield text.fault(line, "the edge list has a header but no edges")
    else:
        if text.chosen is None:
            if not layout.skipped:
                edge_evidence.check_first_row(text, rows, table)
            edge_evidence.check_columns(text, rows, layout, table)
            if not table.plain:
                edge_evidence.check_labels(text, layout, table)
        yield _graph(text, line, layout, table)
