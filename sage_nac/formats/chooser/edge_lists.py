"""Tables of edges. ``edge_columns.py`` finds the ends, and ``edge_evidence.py`` checks them.

By name, ``edges`` takes the first two cells of every row, whatever they are and whatever follows.
``edges-header`` does so after a header, or takes the columns that it names. ``edges-index``
has a row index before them, and ``edges-text`` keeps numbers as they are spelled.
"""

from __future__ import annotations

import re
from collections.abc import Hashable

from sage_nac.formats.batch import Batch
from sage_nac.formats.chooser import edge_evidence
from sage_nac.formats.chooser.edge_columns import by_place, layout_of
from sage_nac.formats.chooser.sample import Choice, Sample
from sage_nac.formats.parsers.assembly import fault, label_of
from sage_nac.formats.parsers.edge_table import EdgeTable
from sage_nac.formats.parsers.end_names import end_columns, end_role
from sage_nac.formats.parsers.rows import filled
from sage_nac.formats.parsers.text import shown


def fits(text: Sample) -> bool:
    """Return whether some row has two cells, or the first names an end of an edge."""
    sample = list(map(filled, text.rows.cells()))
    return any(len(cells) > 1 for cells in sample) or bool(end_role(sample[0][0]))


def _two_spellings(table: EdgeTable) -> tuple[str, str] | None:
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


def _graph(choice: Choice, line: int, table: EdgeTable) -> Batch:
    """Return the graph, with its labels as numbers or else as they are spelled."""
    edges, as_text = table.edges, choice.name == "edges-text"
    if table.plain and not as_text:
        return edges.batch(line, table.labels, distinct=True)
    batch = edges.batch(line, table.labels)
    if choice.guessing and not batch.fault and (spellings := _two_spellings(table)):
        question = f"are {shown(spellings[0])} and {shown(spellings[1])} one vertex or two"
        place = edges.line_of(spellings[1])
        choice.ask(place, question, edge_evidence.plain_format(table), "edges-text")
    # Words such as 0, 00 and 01 make no simple graph as numbers.
    if as_text or (choice.guessing and batch.fault and all(map(str.isdecimal, edges.names))):
        spelled = edges.batch(line, list(edges.names), distinct=True)
        spelled.read_as += ", with labels as they are spelled"
        return spelled if as_text or not spelled.fault else batch
    return batch


def _description(table: EdgeTable) -> str:
    if not table.layout.skipped:
        return "an edge list"
    _, names = table.rows.sample[table.layout.skipped - 1]
    if table.layout.named and (columns := end_columns(names)):
        return f"edges in the columns {shown(names[columns[0]])} and {shown(names[columns[1]])}"
    return "an edge list after a header"


def _table(text: Sample, choice: Choice) -> EdgeTable:
    """Return the edges, after a header only if it is named or the rest shows it to be one."""
    as_text, layout = choice.name == "edges-text", layout_of(text, choice)
    table = EdgeTable(text.rows, layout, as_text)
    guessed = (choice.guessing or as_text) and (layout.named or not table.short)
    if guessed and layout.skipped and not edge_evidence.is_header(choice, table):
        return EdgeTable(text.rows, by_place(text.rows, 0), as_text)
    return table


def _short_row(table: EdgeTable, line: int, cells: list[str]) -> Batch:
    present = shown(" ".join(filled(cells)))
    batch = fault(line, f"an edge needs two vertices, but the row has only {present}")
    order = label_of(cells[0])
    if line != table.rows.sample[0][0]:
        batch.alternatives = edge_evidence.as_lists(table)
    elif order >= len(table.labels) if isinstance(order, int) else len(cells) == 1:
        batch.alternatives = ["edges-header"]  # the row may be the order, or a title
    return batch


def read(text: Sample, choice: Choice) -> tuple[str, Batch]:
    line = text.rows.sample[0][0]
    if choice.guessing:
        edge_evidence.check_sample(text)
    table = _table(text, choice)
    if not choice.forced:
        edge_evidence.check_numbers(text, table)
    if choice.guessing and not table.plain:
        edge_evidence.check_words(table)
    if table.short:
        return _description(table), _short_row(table, *table.short)
    if not table.edges.lines:
        return _description(table), fault(line, "the edge list has a header but no edges")
    if choice.guessing:
        if not table.layout.skipped:
            edge_evidence.check_first_row(text, table)
        edge_evidence.check_columns(text, table)
        if not table.plain:
            edge_evidence.check_labels(table)
    return _description(table), _graph(choice, line, table)
