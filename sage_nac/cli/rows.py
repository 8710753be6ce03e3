"""The lines of results: a graph and its columns, separated by tabs or as an object of JSON.

Python's ``json`` refuses integers with many digits, so the columns arrive here as text.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sage_nac.kernel.search.batch import Counts


def spelled_count(count: int | None, as_json: bool) -> str:
    """Return all digits of a count. ``None`` stands for a count that ran out of time."""
    if count is None:
        return "null" if as_json else "undecided"
    from sage_nac.formats.numerals import digits

    return digits(count)


def row(graph: bytes, columns: dict[str, str], as_json: bool) -> bytes:
    """Return the line of one graph. The columns' keys appear only in JSON."""
    if not as_json:
        return b"\t".join([graph, *map(str.encode, columns.values())]) + b"\n"
    # The backslash is the only character of graph6 and sparse6 that JSON must escape.
    name = graph.decode().replace("\\", "\\\\")
    fields = "".join(f', "{key}": {text}' for key, text in columns.items())
    return f'{{"graph": "{name}"{fields}}}\n'.encode()


def count_row(graph: bytes, count: int | None, as_json: bool) -> bytes:
    """Return the line of one graph and its count."""
    return row(graph, {"count": spelled_count(count, as_json)}, as_json)


def answer_rows(answers: Counts, question: str, as_json: bool) -> bytes:
    """Return the lines of a whole batch, which the kernel writes far faster than :func:`row`."""

    def spell(count: int | None) -> bytes:
        return spelled_count(count, as_json).encode()

    if not as_json:
        return answers.render(b"", b"\t", b"\n", spell)
    between = f'", "{question}": '.encode()
    text = answers.render(b'{"graph": "', between, b"}\n", spell, escape=True)
    if question == "exists":
        return text.replace(b" 1}", b" true}").replace(b" 0}", b" false}")
    return text


def graph_rows(counts: Counts, as_json: bool) -> bytes:
    """Return a line for each graph of a batch, without its count."""
    if as_json:
        return counts.render(b'{"graph": "', None, b'"}\n', None, escape=True)
    return counts.render(b"", None, b"\n", None)
