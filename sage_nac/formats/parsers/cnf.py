"""Reading formulas in the DIMACS CNF format."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from sage_nac._stored import Reduction, stored_form
from sage_nac.formats.streams import text_lines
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
    formula, declared, number = Formula(), None, 0
    clause: list[int] = []
    for number, line in text_lines(source):
        words = line.split()
        if not words or words[0].startswith("c"):
            continue
        if words[0] == "%":  # how the files of SATLIB end
            break
        if declared is None:
            header = re.fullmatch(r"p cnf ([0-9]{1,9}) ([0-9]{1,12})", " ".join(words))
            if header is None:
                raise InputError(source, number, "expected the header 'p cnf VARIABLES CLAUSES'")
            formula.variables, declared = map(int, header.groups())
            continue
        for word in words:
            if not re.fullmatch(r"[-+]?[0-9]{1,12}", word):
                raise InputError(source, number, f"{word!r} is not a literal")
            if abs(int(word)) > formula.variables:
                raise InputError(
                    source, number, f"{word} is beyond the {formula.variables} variables"
                )
            if int(word):
                clause.append(int(word))
            else:
                formula.append(clause)
                clause = []
    if declared is None:
        raise InputError(source, None, "the header 'p cnf VARIABLES CLAUSES' is missing")
    if clause:
        raise InputError(source, number, "the last clause does not end with 0")
    if len(formula) != declared:
        raise InputError(
            source, None, f"{declared} clauses are declared, but {len(formula)} follow"
        )
    return formula
