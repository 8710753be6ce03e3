"""Running a program within a memory budget, by cutting large tables into pieces.

The result of a program is linear in each of its tables. So a table can be cut into *pieces*, each
piece can be taken to the end by itself, and the results can be added. The price is that equal
states in different pieces no longer meet. It is lowest if a piece has the states that agree on
the vertices that stay longest in the frontier. Keys start with these vertices, so a piece is a
range of keys.

The other pieces *wait* in memory while one goes on. A piece that has shrunk again waits too, so
that the later ones can catch up with it and continue as one table.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from sage_nac.kernel.runtime import poll
from sage_nac.kernel.tables.dispatch import vector
from sage_nac.runtime.context import current
from sage_nac.runtime.errors import StateTableTooLarge
from sage_nac.runtime.memory import memory_budget
from sage_nac.runtime.workers.running import Workers
from sage_nac.solving import thresholds
from sage_nac.solving.activity import TableProgress, activity
from sage_nac.solving.tables.program import JOIN, LEAF, Program

if TYPE_CHECKING:
    from sage_nac.kernel.tables.portable import Semiring, Table

Result = TypeVar("Result")

# Up to this many edges, the kernel keeps a path's counts inside its records.
_EDGES_OF_INLINE_COUNTS = 400


class KeyRange(NamedTuple):
    """The states from key ``low`` to below ``high`` in the table after ``steps`` steps."""

    steps: int
    low: int
    high: int


class _Below(NamedTuple):
    """The tables under the top of the stack. Pieces share them, and joins only read them."""

    table: Table
    rest: _Below | None


@dataclass(eq=False)
class _Piece:
    steps_done: int
    table: Table
    below: _Below | None
    # Its share of the whole work, and the most states that it has had since it last waited.
    share: float = 1.0
    largest: int = 0
    # Whether it was cut off at this step, and has not run since.
    fresh: bool = False


class Execution:
    """One run of a program. Of each coloring and its swap it follows exactly one.

    ``semiring`` makes the values of the entries; ``None`` gives short counts along a path.
    With ``notes_colors``, the last key is 3 for the colorings that have both colors.
    A run ``after`` one that ran out of memory takes its ``next_budget``, and cuts sooner.
    """

    def __init__(
        self,
        program: Program,
        semiring: Semiring | None,
        *,
        notes_colors: bool = False,
        only: KeyRange | None = None,
        after: Execution | None = None,
    ) -> None:
        budget, jobs = memory_budget() if after is None else after.next_budget, current().jobs
        self._program, self._semiring, self._jobs, self._only = program, semiring, jobs, only
        self.next_budget: int = budget
        self._store = vector.ChunkStore(budget, jobs, partial(StateTableTooLarge, budget))
        self._sweep = vector.Sweep(
            self._store, semiring, program.flags + notes_colors, notes_colors
        )
        self._failures: int = 0 if after is None else after._failures + 1
        self._planned_bytes = budget * thresholds.PLANNED_SHARE ** (1 + 2 * self._failures)
        self._cutting_share = thresholds.CUTTING_SHARE / 4**self._failures
        self._may_cut = semiring is None or not semiring.keeps_history
        self._waiting: list[_Piece] = []
        self._promising = program.is_within(thresholds.PROMISING_STATES, thresholds.PROMISING_WIDTH)
        self._activity, self._workers = activity(), Workers(lambda stage: stage())
        # For each step as it last ran: the states that it left for each one that it was given,
        # and the bytes that it needed for each.
        self._seen: dict[int, tuple[float, float]] = {} if after is None else after._seen
        # The shares of the pieces that have ended, and of the work that is done.
        self._ended = self._done = 0.0
        self.pieces, self.states = 1, 0

    @property
    def reserved_bytes(self) -> int:
        return self._store.reserved

    def tables(self, steps: int | None = None) -> list[Table]:
        """Return the pieces of the last table, or of that after some steps."""
        last = len(self._program.steps) if steps is None else steps
        finished = []
        try:
            with self._workers:
                self._waiting = [_Piece(0, self._sweep.table_of_no_edges(), None)]
                while self._waiting:
                    piece = self._next_piece()
                    self._advance(piece, last)
                    if piece.steps_done == last and piece.table.size:
                        finished.append(piece.table)
                    self._note_progress(piece)
        except BaseException:
            self._store.close()
            raise
        finally:
            self._activity.tables = None
        return finished

    def _next_piece(self) -> _Piece:
        """Take the piece that was cut off last, or else the waiting one that is furthest back."""
        waiting = self._waiting
        fresh = [i for i, piece in enumerate(waiting) if piece.fresh]
        index = (
            fresh[-1] if fresh else min(range(len(waiting)), key=lambda i: waiting[i].steps_done)
        )
        return waiting.pop(index)

    def _advance(self, piece: _Piece, last: int) -> None:
        """Take a piece on until it ends, has no state left, or waits."""
        while piece.steps_done < last and piece.table.size:
            self._take_step(piece)
            if self._waiting:
                self._absorb_waiting(piece)
                if piece.steps_done < last and self._should_wait(piece):
                    piece.largest = 0
                    self._waiting.append(piece)
                    return

    def _note_progress(self, stopped: _Piece) -> None:
        """Count a piece that waits for later ones by the expected work of the steps behind it."""
        if stopped not in self._waiting:
            self._ended += stopped.share
        if self._waiting:
            sizes = self._program.sizes or [1.0] * len(self._program.steps)
            ahead = [piece for piece in self._waiting if not piece.fresh]
            behind_them = sum(piece.share * sum(sizes[: piece.steps_done]) for piece in ahead)
            self._done = max(self._done, self._ended + behind_them / sum(sizes))

    def _take_step(self, piece: _Piece) -> None:
        number, sweep, steps = piece.steps_done, self._sweep, self._program.steps
        step = steps[number]
        if step.start == LEAF and number:
            piece.below, piece.table = _Below(piece.table, piece.below), sweep.table_of_no_edges()
        right = None
        if step.start == JOIN and piece.below is not None:
            right = piece.below.table
        self._activity.tables = TableProgress(
            number + 1,
            len(steps),
            piece.table.size,
            self.states,
            self._promising,
            self._done if self.pieces > 1 else None,
        )
        poll()

        bytes_each, records = sweep.prepare(piece.table, right, step, self._program.ends)
        # A value is at most as long as those that it is made of.
        record_bytes = bytes_each + piece.table.value_bytes + (right.value_bytes if right else 0)
        if number + 1 < len(steps) and steps[number + 1].start == LEAF:
            record_bytes *= thresholds.ROOM_FOR_A_BRANCH
        is_long = records > thresholds.RECORDS_WORTH_A_TRIAL
        if is_long or self._too_large(piece, records * record_bytes):
            records = sweep.trial()
            while self._may_cut and self._cut_if_needed(piece, records * record_bytes):
                sweep.prepare(piece.table, right, step, self._program.ends)
                records = sweep.trial()

        given = piece.table.size
        threads = self._jobs if records > thresholds.RECORDS_WORTH_THREADS else 1
        sweep.begin(records, threads)
        self._share(sweep.spread, threads)
        records = sweep.turn()
        self._share(sweep.gather, threads)
        piece.table = sweep.end()
        piece.steps_done, piece.fresh = number + 1, False
        if right is not None and piece.below is not None:
            piece.below = piece.below.rest
        self.states += piece.table.size
        if self._only is not None and self._only.steps == piece.steps_done:
            piece.table.cut(self._only.high)
            piece.table = piece.table.cut(self._only.low)
        piece.largest = max(piece.largest, piece.table.size)
        self._seen[number] = piece.table.size / given, records * record_bytes / given

    def _share(self, stage: Callable[[int], None], threads: int) -> None:
        """Run a stage of a step on so many threads, each of which gets its number."""
        if threads == 1:
            stage(0)
        else:
            self._workers.share([partial(stage, number) for number in range(threads)])

    def _room(self, piece: _Piece) -> float:
        """Return the bytes that a piece's next step may fill. It reuses the piece's records."""
        return self._planned_bytes - self._store.used + piece.table.size * piece.table.record_bytes

    def _too_large(self, piece: _Piece, needed: float) -> bool:
        return needed > self._cutting_share * self._room(piece)

    def _cut_if_needed(self, piece: _Piece, needed: float) -> bool:
        """Cut off a piece that waits, unless the piece's next step, and those after it, fit."""
        if not self._too_large(piece, needed):
            return False
        room = self._room(piece)
        peak = max(needed, self._foreseen_bytes(piece, needed))
        # A join can multiply a few states by many, so there even one state may be a piece.
        joins = self._program.steps[piece.steps_done].start == JOIN
        if peak <= room or piece.table.size < (
            2 if joins and needed > room else thresholds.SMALLEST_PIECE
        ):
            return False
        own = piece.table.size * piece.table.record_bytes
        pieces = math.ceil(peak / max(room - own, room / 4, 1))
        size = piece.table.size
        keys = sorted(piece.table.sample_keys(thresholds.SAMPLED_KEYS))
        upper = piece.table.cut(coarse_bound(keys, pieces // 2 / pieces))
        if not piece.table.size or not upper.size:
            piece.table.absorb(upper)  # all its records have one key
            return False
        share = piece.share * upper.size / size
        self._waiting.append(_Piece(piece.steps_done, upper, piece.below, share, upper.size, True))
        piece.share, piece.largest = piece.share - share, piece.table.size
        self.pieces += 1
        return True

    def _foreseen_bytes(self, piece: _Piece, needed: float) -> float:
        """Return the most that a step will need before the piece has shrunk again.

        Steps are expected to behave as they did for the last piece, or else as the planner thinks.
        """
        sizes, size = self._program.sizes, piece.table.size
        states, peak = float(size), 0.0
        first = piece.steps_done
        for number in range(
            first, min(first + thresholds.FORESEEN_STEPS, len(self._program.steps))
        ):
            if self._program.steps[number].start == LEAF or states < size / thresholds.SHRUNK:
                break
            if number in self._seen:
                growth, bytes_each = self._seen[number]
            elif self._only is not None and number + 1 == self._only.steps:
                break
            else:
                growth = sizes[number] / sizes[number - 1] if sizes and number else 1
                bytes_each = needed / size
            peak, states = max(peak, states * bytes_each), states * growth
        return peak

    def _absorb_waiting(self, piece: _Piece) -> None:
        """Merge into a piece those that wait at its step."""
        for other in list(self._waiting):
            if (
                other.steps_done == piece.steps_done
                and other.below is piece.below
                and other.table.record_bytes == piece.table.record_bytes
            ):
                self._waiting.remove(other)
                piece.table.absorb(other.table)
                piece.share += other.share
                piece.largest = max(piece.largest, thresholds.SHRUNK * piece.table.size)

    def _should_wait(self, piece: _Piece) -> bool:
        """Return whether a piece has become small while others are still behind it."""
        table = piece.table
        held = table.size * (table.record_bytes + table.value_bytes)
        return (
            0 < thresholds.SHRUNK * table.size <= piece.largest
            and held < thresholds.WAITING_SHARE * self._room(piece)
            and any(other.steps_done < piece.steps_done for other in self._waiting)
        )


def coarse_bound(keys: list[int], share: float) -> int:
    """Return a key above about this share of the sorted keys, with few leading bits."""
    position = min(max(round(share * len(keys)), 1), len(keys) - 1)
    slack = int(thresholds.CUT_TOLERANCE * min(position, len(keys) - position))
    low, high = keys[position - 1 - slack], keys[min(position + slack, len(keys) - 1)]
    if low == high:
        # Tables that were merged can repeat a key.
        return high + (bisect_left(keys, high) == 0)
    lower_bits = (low ^ high).bit_length() - 1
    return high >> lower_bits << lower_bits


def _with_retries(
    attempt: Callable[[Execution, Semiring | None], Result],
    program: Program,
    make_semiring: Callable[[], Semiring | None],
    **options: Any,
) -> Result:
    """Return what ``attempt`` makes of a run.

    If a step takes more memory than was foreseen, or the system has less than it promised, the
    run starts again with smaller pieces.
    """
    run = None
    for attempts_left in reversed(range(thresholds.ATTEMPTS)):
        semiring = make_semiring()
        run = Execution(program, semiring, after=run, **options)
        try:
            return attempt(run, semiring)
        except StateTableTooLarge:
            if not attempts_left:
                raise
        except MemoryError:
            run.next_budget = run.reserved_bytes // 2
            if not attempts_left or not run.next_budget:
                raise
    raise AssertionError("the last attempt returns or raises")


def final_entries(
    program: Program, make_semiring: Callable[[], Semiring | None], **options: Any
) -> list[tuple[int, Any]]:
    """Return the keys and values of the last table. The options are those of ``Execution``."""

    def entries(run: Execution, semiring: Semiring | None) -> list[tuple[int, Any]]:
        return [entry for table in run.tables() for entry in table.entries(semiring)]

    return _with_retries(entries, program, make_semiring, **options)


def _counting_semiring(program: Program) -> Semiring | None:
    if program.is_path and len(program.ends) <= _EDGES_OF_INLINE_COUNTS:
        return None
    return vector.Polynomials([0] * len(program.ends))


def sample_of_keys(program: Program, steps: int, count: int) -> tuple[int, list[int]]:
    """Return the length of the keys after some steps, and about so many of them, sorted."""

    def sample(run: Execution, _: Semiring | None) -> tuple[int, list[int]]:
        tables = run.tables(steps)
        size = sum(table.size for table in tables)
        keys = [key for table in tables for key in table.sample_keys(count * table.size // size)]
        return tables[0].key_bits if tables else 0, sorted(keys)

    return _with_retries(sample, program, partial(_counting_semiring, program))


def fitting_pairs(program: Program, only: KeyRange | None = None) -> int:
    """Return the number of valid colorings that fit, up to the swap."""
    semiring = partial(_counting_semiring, program)
    entries = final_entries(program, semiring, only=only)
    # A long count comes as a polynomial of degree 0.
    return sum(value if isinstance(value, int) else value[1][0] for _, value in entries)


def count_pairs(program: Program) -> int:
    """Return the number of NAC-colorings that fit the program's conditions, up to the swap."""
    return fitting_pairs(program) - program.conditions.admit_one_color
