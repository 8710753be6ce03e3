"""Reading formulas in the DIMACS CNF format."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator

from sage_nac._stored import Reduction, stored_form
from sage_nac.formats.parsers.text import Unreadable
from sage_nac.formats.streams import as_text, clean_chunks, passages_of
from sage_nac.runtime.errors import InputError


class Formula(list[list[int]]):
    """Clauses, and the number of variables that the file declares, used or not."""

    def __init__(self, clauses: Iterable[list[int]] = (), variables: int = 0) -> None:
        super().__init__(clauses)
        self.variables = variables

    def __reduce__(self) -> Reduction:
        return stored_form("formula", clauses=list(self), variables=self.variables)


def read_dimacs(path: str | os.PathLike[str]) -> list[list[int]]:
    r"""Return the clauses of a DIMACS CNF file, which may be compressed.

    The list has the attribute ``variables``, which :func:`from_3sat` respects.

    EXAMPLES::

        sage: from sage_nac import families
        sage: path = tmp_filename(ext=".cnf")
        sage: with open(path, "w") as file:
        ....:     _ = file.write("c example\np cnf 3 2\n1 -2 3 0\n-1 2 0\n")
        sage: families.read_dimacs(path)
        [[1, -2, 3], [-1, 2]]
    """
    source = os.fspath(path)
    try:
        return _formula(_lines_of_words(source))
    except Unreadable as error:
        raise InputError(source, error.line, error.cause) from None


def _lines_of_words(source: str) -> Iterator[tuple[int, list[str]]]:
    """Yield the words of each line, of which a comment has none."""
    for first, passage in passages_of(source, clean_chunks(source)):
        for number, line in enumerate(passage.split(b"\n")[:-1], first):
            words = as_text(line).split()
            ended = words[:1] == ["%"]  # how the files of SATLIB end
            yield number, [] if ended or not words or words[0].startswith("c") else words
            if ended:
                return


def _formula(lines: Iterator[tuple[int, list[str]]]) -> Formula:
    number, words = next((line for line in lines if line[1]), (None, []))
    if not words:
        raise Unreadable(None, "the header 'p cnf VARIABLES CLAUSES' is missing")
    header = re.fullmatch(r"p cnf ([0-9]{1,9}) ([0-9]{1,12})", " ".join(words))
    if header is None:
        raise Unreadable(number, "expected the header 'p cnf VARIABLES CLAUSES'")
    formula, declared = Formula(variables=int(header[1])), int(header[2])
    clause: list[int] = []
    for number, words in lines:
        for word in words:
            if not re.fullmatch(r"[-+]?[0-9]{1,12}", word):
                raise Unreadable(number, f"{word!r} is not a literal")
            if abs(literal := int(word)) > formula.variables:
                raise Unreadable(number, f"{word} is beyond the {formula.variables} variables")
            if literal:
                clause.append(literal)
            else:
                formula.append(clause)
                clause = []
    if clause:
        raise Unreadable(number, "the last clause does not end with 0")
    if len(formula) != declared:
        raise Unreadable(None, f"{declared} clauses are declared, but {len(formula)} follow")
    return formula
