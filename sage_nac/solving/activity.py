"""What a call's engines are busy with, for its line of status and for the race."""

from __future__ import annotations

from typing import NamedTuple

from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.search.base import Search
from sage_nac.runtime.context import current


class TableProgress(NamedTuple):
    step: int
    steps: int
    # The states of the present table, and of all that have been made so far.
    states: int
    handled: int
    # Whether the plan gives reason to expect an end within an hour.
    promising: bool
    # The share of the pieces that have ended, or ``None`` as long as no table has been cut.
    done: float | None


class Activity:
    """The graph that is being worked on, with the tables and the searches that do it."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self.graph: IndexedGraph | None = None
        self.tables: TableProgress | None = None
        self.searches: list[Search] = []

    @property
    def found(self) -> int:
        return sum(search.found for search in self.searches)


def activity() -> Activity:
    """Return the activity of the current context. Contexts that are opened in it share it."""
    context = current()
    if context.activity is None:
        context.activity = Activity()
    return context.activity
