"""The working state as release a550e1e found it, for the fingerprints in its folders.

Those folders resume only while this code gives the same answers, so it must not change. It goes by
names alone and misreads some bytecode, so no new fingerprint of a function is made with it.
"""

from __future__ import annotations

import dis
from collections.abc import Iterator
from dataclasses import dataclass, field
from types import CodeType, FunctionType
from typing import Any

from sage_nac.user_functions.bytecode import ATTRIBUTE, GLOBAL, MODULE, VARIABLE, Name
from sage_nac.user_functions.working_state import (
    DEFAULT,
    FILLABLE,
    OWN_ATTRIBUTE,
    SETTERS,
    WorkingState,
)

_READS = {
    "LOAD_GLOBAL": GLOBAL,
    "LOAD_NAME": GLOBAL,
    "LOAD_DEREF": VARIABLE,
    "LOAD_FAST": VARIABLE,
    "LOAD_FAST_BORROW": VARIABLE,
    "LOAD_ATTR": ATTRIBUTE,
    "LOAD_METHOD": ATTRIBUTE,
    "LOAD_SUPER_ATTR": ATTRIBUTE,
    "IMPORT_FROM": ATTRIBUTE,
    "IMPORT_NAME": MODULE,
}
_ASSIGNMENTS = {"STORE_GLOBAL": GLOBAL, "STORE_DEREF": VARIABLE, "STORE_ATTR": ATTRIBUTE}
_FILLING_METHODS = ("add", "append", "appendleft", "extend", "insert", "setdefault", "update")


@dataclass
class _Names:
    """The names that code reads, those that it assigns, and the containers that it fills."""

    read: set[Name] = field(default_factory=set)
    assigned: set[Name] = field(default_factory=set)
    filled: set[Name] = field(default_factory=set)


def _with_inner_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner_code(constant)


def _before_key(steps: list[dis.Instruction], end: int, values: int = 1) -> int:
    """Return the step before those that left the top ``values`` of the stack, up to ``end``."""
    while values > 0 and end > 0:
        values -= dis.stack_effect(steps[end].opcode, steps[end].arg, jump=False)
        end -= 1
    return end


def _container(steps: list[dis.Instruction], end: int) -> set[Name]:
    """Return the name in an expression such as ``name`` or ``name[i][j]`` that ends at a step."""
    while end > 0 and (steps[end].opname == "BINARY_SUBSCR" or steps[end].argrepr == "[]"):
        end = _before_key(steps, end - 1)
    step = steps[end]
    return {(_READS[step.opname], step.argval)} if step.opname in _READS else set()


def _names_in(outer: CodeType) -> _Names:
    """Return the names of a function's code, with those of the functions nested in it."""
    names = _Names()
    for code in _with_inner_code(outer):
        steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        for i, step in enumerate(steps):
            if step.opname in _READS:
                names.read.add((_READS[step.opname], step.argval))
                if _READS[step.opname] == ATTRIBUTE and step.argval in _FILLING_METHODS:
                    names.filled |= _container(steps, i - 1)
            elif step.opname in _ASSIGNMENTS:
                if step.opname != "STORE_DEREF" or step.argval in outer.co_freevars:
                    names.assigned.add((_ASSIGNMENTS[step.opname], step.argval))
            elif step.opname == "STORE_SUBSCR":
                # In "name[key] += 1" the new value is computed last, and rotated below the others.
                is_augmented = steps[i - 1].opname in ("SWAP", "ROT_THREE")
                names.filled |= _container(steps, _before_key(steps, i - 1, 1 + is_augmented))
    return names


class FormerWorkingState(WorkingState):
    """Everything with a name to which some function writes."""

    def __init__(self) -> None:
        super().__init__()
        self._names = _Names()

    def size(self) -> int:
        return len(self._names.assigned) + len(self._names.filled)

    def holds(self, owner: Any, name: Name, value: Any) -> bool:
        if name[0] == DEFAULT:
            return (VARIABLE, name[1]) in _names_in(owner).filled
        is_filled = name in self._names.filled and isinstance(value, FILLABLE)
        return is_filled or name in self._names.assigned or name[0] == OWN_ATTRIBUTE

    def meet_function(self, function: FunctionType) -> set[Name]:
        def outlasts_the_call(name: Name) -> bool:
            if name[0] == VARIABLE:
                return name[1] in function.__code__.co_freevars
            return name[0] != ATTRIBUTE or function.__name__ not in SETTERS

        names = _names_in(function.__code__)
        self._names.assigned.update(filter(outlasts_the_call, names.assigned))
        self._names.filled.update(filter(outlasts_the_call, names.filled))
        return names.read
