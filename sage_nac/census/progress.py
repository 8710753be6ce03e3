"""A progress bar that appears only on a terminal, and only once the work takes a while."""

from __future__ import annotations

import sys

from sage_nac.runtime import clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DELAY_SECONDS = 0.5


class Progress:
    """A context that counts finished units."""

    def __init__(self, wanted: bool, unit: str, total: int | None = None, done: int = 0) -> None:
        self._wanted = wanted and sys.stderr.isatty()
        self._unit, self._total, self._done = unit, total, done
        self._start = clock.now()
        self._bar: Any = None

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_exception: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def advance(self, units: int) -> None:
        self._done += units
        if self._bar is not None:
            self._bar.update(units)
        elif self._wanted and clock.now() > self._start + _DELAY_SECONDS:
            from tqdm import tqdm  # slow to import

            self._bar = tqdm(
                total=self._total,
                initial=self._done,
                unit=f" {self._unit}",
                unit_scale=self._total is None,
                leave=False,
            )
