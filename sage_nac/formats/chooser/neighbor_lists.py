"""Lines that list the neighbors of a vertex, alone or in the output of showg."""

from __future__ import annotations

import re
from collections.abc import Iterator

from sage_nac.formats.batch import Batch
from sage_nac.formats.chooser.sample import Choice, Sample, Step
from sage_nac.formats.chooser.signatures import is_adjlist
from sage_nac.formats.parsers import adjacency_lists, showg
from sage_nac.formats.parsers.adjacency_lists import VERTEX, Lists
from sage_nac.formats.parsers.assembly import one_way

_START = re.compile(
    rf"(\d+\n)?{VERTEX}[ \t]*:[ \t]*\[?([ \t,]*{VERTEX}(?![\w.']))*[ \t,;\]]*(\n|$)"
)


def fits(text: Sample) -> bool:
    """Return whether the first line is a vertex, a colon and neighbors, and is no title."""
    first = _START.match(text.opening)
    return bool(first and re.search(r"(?m):|;$|\A\Z", text.opening[first.end() :]))


def _graph(choice: Choice, lists: Lists) -> Batch:
    """Words that are listed from one side only may as well be fields with their values."""
    kinds = set(map(type, lists.vertices))
    doubtful = str in kinds and (
        int in kinds or lists.heads.keys().isdisjoint(v for _, _, v in lists.arcs)
    )
    if doubtful and one_way(lists.arcs) and not lists.disagreement():
        choice.ask(lists.line, "are these vertices with their neighbors", "adjacency")
    return lists.batch()


def read(text: Sample, choice: Choice) -> Iterator[Step]:
    yield "adjacency lists"
    choice = Choice("adjacency") if is_adjlist(text) else choice
    if choice.guessing or ":" in text.opening:
        found = adjacency_lists.read(text, ended=bool(re.match(r"[^:]*:[^:;]*;", text.opening)))
    else:
        found = adjacency_lists.read_without_colons(text)
    yield from (_graph(choice, lists) for lists in found)


def read_showg(text: Sample, choice: Choice) -> Iterator[Step]:
    yield "the output of showg"
    titled = showg.TITLE.match(text.opening)
    for graph in showg.read_titled(text, choice.guessing) if titled else showg.read_untitled(text):
        yield _graph(choice, graph) if isinstance(graph, Lists) else graph
