"""One coloring out of the tables: a uniformly random one, or any NAC-coloring."""

from __future__ import annotations

from functools import partial
from random import Random

from sage_nac.kernel.tables.dispatch import vector
from sage_nac.runtime.context import Context
from sage_nac.solving.tables.execution import Execution, KeyRange, final_entries
from sage_nac.solving.tables.program import Program
from sage_nac.solving.tables.queries import lightest_mask, mask_of_steps


def weighted_choice(random: Random, weights: list[int]) -> int:
    """Return an index with a probability in exact proportion to its weight."""
    due, index = random.randrange(sum(weights)), 0
    while (due := due - weights[index]) >= 0:
        index += 1
    return index


class History:
    """All tables of a program at once. Raises ``MemoryError`` if they do not fit."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._semiring = vector.Histories(len(program.ends))
        # Nothing is cut, so there is one last table, unless no coloring fits.
        with Context(jobs=1):  # threads would make a seed's draw vary
            self._last = Execution(program, self._semiring).tables()
        entries = [entry for table in self._last for entry in table.entries(self._semiring)]
        self._counts = [count for _, (_, [count]) in entries]
        self.pairs = sum(self._counts)

    def draw(self, random: Random) -> int:
        """Walk back, taking each way into an entry in proportion to its colorings."""
        entry = weighted_choice(random, self._counts)
        walked = self._last[0].walk_back(self._semiring, entry, random.randrange)
        return mask_of_steps(self._program, walked)


def draw_in_one_run(program: Program, random: Random, only: KeyRange | None = None) -> int:
    """Draw a coloring by a run in which each entry keeps a random one. This works in pieces."""
    semiring = partial(vector.Samples, len(program.ends), random.getrandbits(64))
    values = [value for _, value in final_entries(program, semiring, only=only)]
    return values[weighted_choice(random, [count for count, _ in values])][1]


def find_mask(program: Program) -> int | None:
    """Return a NAC-coloring that fits the program's conditions, in either swap, or ``None``."""
    m = len(program.ends)
    try:
        history = History(program)
    except MemoryError:
        history = None
    if history is None:
        return lightest_mask(program, [0] * m)
    if history.pairs == program.conditions.admit_one_color:
        return None
    # At most half of the draws have only one color.
    random = Random(0)
    while (mask := history.draw(random)) in (0, (1 << m) - 1):
        pass
    return mask
