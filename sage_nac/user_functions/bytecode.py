"""Which names a function reads, and what it writes to, as its bytecode shows.

Bytecode changes with each version of Python, so both answers err on one side. A name counts as
read unless a known instruction uses it otherwise. A write counts only if every instruction from
the loading of the name to the writing is known. So an unknown instruction can add to a
fingerprint, and make a census refuse, but it cannot hide anything.
"""

from __future__ import annotations

import dis
from collections.abc import Iterator
from types import CodeType
from typing import Any, NamedTuple

# A name is a pair of its scope and its text.
Name = tuple[str, str]
GLOBAL, VARIABLE, ATTRIBUTE, MODULE = "global", "variable", "attribute", "module"

_FILLING_METHODS = ("add", "append", "appendleft", "extend", "insert", "setdefault", "update")

_SCOPES_READ = {
    **dict.fromkeys(("LOAD_GLOBAL", "LOAD_NAME"), (GLOBAL,)),
    **dict.fromkeys(("LOAD_ATTR", "LOAD_METHOD", "LOAD_SUPER_ATTR", "IMPORT_FROM"), (ATTRIBUTE,)),
    "IMPORT_NAME": (MODULE,),
    **dict.fromkeys(("STORE_GLOBAL", "STORE_NAME", "STORE_ATTR"), ()),
    **dict.fromkeys(("DELETE_GLOBAL", "DELETE_NAME", "DELETE_ATTR"), ()),
}
# Since Python 3.13, one instruction may do the work of two.
_FUSED = {
    "LOAD_FAST_LOAD_FAST": (("LOAD_FAST", 1), ("LOAD_FAST", 1)),
    "LOAD_FAST_BORROW_LOAD_FAST_BORROW": (("LOAD_FAST", 1), ("LOAD_FAST", 1)),
    "STORE_FAST_LOAD_FAST": (("STORE_FAST", -1), ("LOAD_FAST", 1)),
    "STORE_FAST_STORE_FAST": (("STORE_FAST", -1), ("STORE_FAST", -1)),
}
_VARIABLE_LOADS = {"LOAD_FAST", "LOAD_FAST_BORROW", "LOAD_FAST_CHECK", "LOAD_DEREF"}
# These only put values onto the stack, only take them off, or leave it alone.
_NOT_REPLACING = _VARIABLE_LOADS | {
    "LOAD_GLOBAL", "LOAD_CONST", "LOAD_SMALL_INT", "LOAD_COMMON_CONSTANT", "LOAD_CLOSURE",
    "LOAD_FAST_AND_CLEAR", "PUSH_NULL", "COPY", "DUP_TOP", "DUP_TOP_TWO", "POP_TOP", "STORE_FAST",
    "POP_JUMP_IF_FALSE", "POP_JUMP_IF_TRUE", "POP_JUMP_IF_NONE", "POP_JUMP_IF_NOT_NONE",
    "POP_JUMP_FORWARD_IF_FALSE", "POP_JUMP_FORWARD_IF_TRUE", "POP_JUMP_FORWARD_IF_NONE",
    "POP_JUMP_FORWARD_IF_NOT_NONE", "JUMP_FORWARD", "NOP", "EXTENDED_ARG",
}  # fmt: skip
# These build a value from as many values as their argument says, which may be none.
_BUILDING = {
    "BUILD_TUPLE", "BUILD_LIST", "BUILD_SET", "BUILD_MAP", "BUILD_STRING", "BUILD_SLICE",
}  # fmt: skip
# These replace at least the top value of the stack by their result.
_COMPUTING = {
    "LOAD_ATTR", "LOAD_METHOD", "PRECALL", "KW_NAMES", "CALL", "CALL_KW", "CALL_FUNCTION",
    "CALL_FUNCTION_KW", "CALL_FUNCTION_EX", "CALL_METHOD", "CALL_INTRINSIC_1", "MAKE_FUNCTION",
    "SET_FUNCTION_ATTRIBUTE", "GET_ITER", "FOR_ITER", "END_FOR", "POP_ITER", "LIST_APPEND",
    "LIST_EXTEND", "LIST_TO_TUPLE", "COMPARE_OP", "IS_OP", "CONTAINS_OP", "TO_BOOL", "UNARY_NOT",
    "UNARY_NEGATIVE", "UNARY_INVERT", "JUMP_IF_TRUE_OR_POP", "JUMP_IF_FALSE_OR_POP",
    "FORMAT_VALUE", "FORMAT_SIMPLE", "FORMAT_WITH_SPEC", "CONVERT_VALUE", "BINARY_SUBSCR",
    "BINARY_SLICE", "BINARY_OP",
} | {
    f"{kind}_{operator}"
    for kind in ("BINARY", "INPLACE")
    for operator in (
        "ADD", "SUBTRACT", "MULTIPLY", "TRUE_DIVIDE", "FLOOR_DIVIDE", "MODULO", "POWER",
        "LSHIFT", "RSHIFT", "AND", "OR", "XOR",
    )
}  # fmt: skip


class Write(NamedTuple):
    """An assignment to ``name.a.b``, or the filling of the container there."""

    name: Name
    attributes: tuple[str, ...]
    fills: bool


class _Instruction(NamedTuple):
    """An instruction. A jump forward is always taken, since all ways leave the stack alike."""

    operation: str
    argument: Any
    growth: int
    is_on_variable: bool
    offset: int
    jumps_to: int | None = None


def _steps(code: CodeType) -> list[_Instruction]:
    steps = []
    for found in dis.get_instructions(code):
        if found.opname in _FUSED:
            for (operation, growth), name in zip(_FUSED[found.opname], found.argval):
                steps.append(_Instruction(operation, name, growth, True, found.offset))
            continue
        jumps = found.opcode in dis.hasjrel or found.opcode in dis.hasjabs
        growth = dis.stack_effect(found.opcode, found.arg, jump=jumps)
        is_on_variable = found.opcode in dis.haslocal or found.opcode in dis.hasfree
        is_subscript = found.opname == "BINARY_OP" and found.argrepr == "[]"
        operation = "BINARY_SUBSCR" if is_subscript else found.opname
        target = found.argval if jumps else None
        steps.append(
            _Instruction(operation, found.argval, growth, is_on_variable, found.offset, target)
        )
    return steps


def _inner_code(code: CodeType) -> list[CodeType]:
    return [constant for constant in code.co_consts if isinstance(constant, CodeType)]


def names_read(code: CodeType) -> set[Name]:
    """Return the globals, attributes and modules that code may read, nested functions included."""
    read: set[Name] = set()
    unexplained, doubtful = set(code.co_names), set()
    for found in dis.get_instructions(code):
        if found.opname in _SCOPES_READ:
            read |= {(scope, found.argval) for scope in _SCOPES_READ[found.opname]}
            unexplained.discard(found.argval)
        elif found.opcode in dis.hasname:
            doubtful |= {found.argval} if found.argval in code.co_names else set(code.co_names)
    for name in unexplained | doubtful:
        read |= {(GLOBAL, name), (ATTRIBUTE, name), (MODULE, name)}
    return read.union(*map(names_read, _inner_code(code)))


def _following(steps: list[_Instruction], index: int) -> Iterator[_Instruction]:
    """Yield the steps on one way onward from a step, up to the first jump back."""
    skip_to = 0
    for later in range(index + 1, len(steps)):
        step = steps[later]
        if step.offset < skip_to:
            continue
        if step.jumps_to is not None and step.jumps_to <= step.offset:
            return
        yield step
        skip_to = step.jumps_to or 0


def _shuffled(step: _Instruction, above: int) -> int | None:
    """Return how many values lie above one after a step, if the step only reorders the stack."""
    if step.operation == "SWAP":
        return {0: step.argument - 1, step.argument - 1: 0}.get(above, above)
    if rotated := {"ROT_TWO": 2, "ROT_THREE": 3}.get(step.operation):
        return (above - 1) % rotated if above < rotated else above
    return None


def _passed(step: _Instruction, above: int) -> int | None:
    """Return how many values lie above one after a step, or ``None`` if it may be used up."""
    if (moved := _shuffled(step, above)) is not None:
        return moved
    after = above + step.growth
    if step.operation in _NOT_REPLACING:
        return after if after >= 0 else None
    if step.operation in _BUILDING or (step.operation in _COMPUTING and above > 0):
        return after if after > 0 else None
    return None


def _write_after(name: Name, steps: Iterator[_Instruction]) -> Write | None:
    """Follow a name's value on the stack, and return the write in which it ends, if it does.

    To fill an item, as in ``name[i].append(x)``, is to fill the container.
    """
    above: int | None = 0
    attributes: tuple[str, ...] = ()
    is_item = False
    for step in steps:
        if above is None:
            break
        place = step.operation, above
        if place in (("STORE_SUBSCR", 1), ("STORE_SLICE", 2)):
            return Write(name, attributes, fills=True)
        if place == ("STORE_ATTR", 0) and not is_item:
            return Write(name, (*attributes, step.argument), fills=False)
        if place in (("LOAD_ATTR", 0), ("LOAD_METHOD", 0)):
            if step.argument in _FILLING_METHODS:
                return Write(name, attributes, fills=True)
            if is_item or step.growth:
                break
            attributes = (*attributes, step.argument)
        elif place == ("BINARY_SUBSCR", 1):
            above, is_item = 0, True
        else:
            above = _passed(step, above)
    return None


def _perhaps_bound(steps: list[_Instruction]) -> set[Name]:
    """Return the variables that some instruction names without being known to leave them alone."""
    harmless = {*_VARIABLE_LOADS, "LOAD_CLOSURE", "MAKE_CELL"}
    bound: set[Name] = set()
    for step in steps:
        if step.is_on_variable and step.operation not in harmless:
            texts = step.argument if isinstance(step.argument, tuple) else [step.argument]
            bound.update((VARIABLE, text) for text in texts)
    return bound


def writes(code: CodeType) -> set[Write]:
    """Return what code certainly writes to through a global, a parameter or an outer variable."""
    steps = _steps(code)
    found = {
        write
        for inner in _inner_code(code)
        for write in writes(inner)
        if write.name[0] == GLOBAL or write.name[1] in inner.co_freevars
    }
    for index, step in enumerate(steps):
        name = (VARIABLE if step.is_on_variable else GLOBAL, step.argument)
        if step.operation in ("STORE_GLOBAL", "STORE_DEREF"):
            found.add(Write(name, (), fills=False))
        elif step.operation == "LOAD_GLOBAL" or step.operation in _VARIABLE_LOADS:
            found |= set(filter(None, [_write_after(name, _following(steps, index))]))
    # After "known = list(known)", the name no longer stands for what the function was given.
    assigned = {write.name for write in found if not write.attributes and not write.fills}
    own = {(VARIABLE, text) for text in (*code.co_varnames, *code.co_cellvars)}
    rebound = own & (assigned | _perhaps_bound(steps))
    return {write for write in found if write.name not in rebound}
