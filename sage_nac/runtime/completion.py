"""How much of a call's work is done, and how long the rest will take."""

from __future__ import annotations

from sage_nac.runtime import clock


class Completion:
    """A counter of finished units. As the task of a context, it words the line of status.

    ``total`` is the number of all units, if it is known. Of these, ``done`` were finished by an
    earlier run. Where units differ in size, ``share`` is the part of the whole work that those
    were, and :meth:`advance` gets the share of each further one. Make the counter when the work
    begins, since the time left follows from the pace since then.
    """

    __slots__ = ("_done", "_share", "_share_at_start", "_start", "_total", "_unit")

    def __init__(
        self, unit: str, total: int | None = None, done: int = 0, share: float | None = None
    ) -> None:
        self._unit, self._total, self._done = unit, total, done
        self._share = self._share_at_start = self._even_share(done) if share is None else share
        self._start = clock.now()

    def _even_share(self, units: int) -> float:
        return units / self._total if self._total else 0.0

    def advance(self, units: int = 1, share: float | None = None) -> None:
        """Note that so many more units are finished."""
        self._done += units
        self._share += self._even_share(units) if share is None else share

    def __call__(self) -> str:
        if self._total is None:
            return f"{self._done} {self._unit}"
        text = f"{self._done} of {self._total} {self._unit}, {self._share:.0%} done"
        gained = self._share - self._share_at_start
        if gained <= 0:
            return f"{text}, time left not known yet"
        left = (clock.now() - self._start) * max(1 - self._share, 0) / gained
        return f"{text}, about {_duration(left)} left"


def _duration(seconds: float) -> str:
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:.0f} {unit}"
    return f"{seconds:.0f} s"
