"""Walking through all colorings, on several threads if that takes long."""

from __future__ import annotations

from collections.abc import Callable

from sage_nac.kernel.search.base import Search
from sage_nac.runtime.context import current
from sage_nac.runtime.workers.running import results_in_order
from sage_nac.solving import thresholds
from sage_nac.solving.activity import activity


def finished_walks(make_search: Callable[[], Search], begun: Search | None = None) -> list[Search]:
    """Return finished searches that have together seen each coloring once.

    A search that has ``begun`` goes on, unless threads take over.
    """
    search, jobs, doing = begun or make_search(), current().jobs, activity()
    doing.searches = [search]
    if search.run() if jobs == 1 else search.run(thresholds.WALK_WORTH_THREADS - search.work):
        return [search]
    doing.searches = shares = [make_search().restrict_to_part(i, jobs) for i in range(jobs)]
    list(results_in_order(lambda share: share.run(), shares))
    return shares


def count_by_walking(make_search: Callable[[], Search]) -> int:
    """Return how many colorings a search finds."""
    return sum(walk.found for walk in finished_walks(make_search))
