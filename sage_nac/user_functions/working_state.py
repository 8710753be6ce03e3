"""The working state of a user's function: what changes merely because the function runs.

That is the variables and attributes that it assigns and the containers that it fills, such as a
counter or a table of known results. Only objects that we can point to count, and never others
that have the same name.
"""

from __future__ import annotations

import inspect
from collections import deque
from contextlib import suppress
from types import FunctionType, MemberDescriptorType, ModuleType
from typing import Any

from sage_nac.user_functions.bytecode import GLOBAL, Name, Write, names_read, writes

# The scopes of a parameter's default value, and of an attribute of the function itself.
DEFAULT, OWN_ATTRIBUTE = "default", "own attribute"

FILLABLE = (list, dict, set, deque)
# These methods set an object up. What they write is the user's data, and not working state.
SETTERS = ("__init__", "__new__", "__post_init__", "__setattr__", "__setitem__", "__setstate__")
# Python 3.14 keeps a class's annotations as a function that sees the class's line and its caches.
_ANNOTATORS = ("__annotate__", "__annotate_func__")


def defaults_of(function: FunctionType) -> dict[str, Any]:
    """Return the default values of a function's parameters."""
    code = function.__code__
    parameters = reversed(code.co_varnames[: code.co_argcount])
    positional = dict(zip(parameters, reversed(function.__defaults__ or ())))
    return positional | (function.__kwdefaults__ or {})


def cells_of(function: FunctionType) -> dict[str, Any]:
    """Return the cells of the outer variables that a function uses."""
    return dict(zip(function.__code__.co_freevars, function.__closure__ or ()))


def _attribute(owner: Any, name: str) -> Any:
    """Return an attribute without running any of the user's code."""
    found = inspect.getattr_static(owner, name)
    return found.__get__(owner) if isinstance(found, MemberDescriptorType) else found


def _place(owner: Any, name: str) -> tuple[int, str]:
    return id(vars(owner) if isinstance(owner, ModuleType) else owner), name


class WorkingState:
    """Learns the working state from the functions and objects that a fingerprint meets."""

    def __init__(self) -> None:
        self._assigned: set[tuple[int, str]] = set()
        self._filled: set[int] = set()
        # For each method, its writes through its first parameter.
        self._methods: dict[FunctionType, list[Write]] = {}

    def size(self) -> int:
        """Return a number that grows whenever something new is learned."""
        return len(self._assigned) + len(self._filled) + len(self._methods)

    def holds(self, owner: Any, name: Name, value: Any) -> bool:
        """Return whether a value is working state.

        Its ``owner`` is the dictionary of a global, the cell of an outer variable, the code that
        has a default, or the object that has an attribute.
        """
        if name[1] in _ANNOTATORS:
            return True
        return id(value) in self._filled or _place(owner, name[1]) in self._assigned

    def meet_function(self, function: FunctionType) -> set[Name]:
        """Learn what a function writes to, and return the names that it reads."""
        code, cells, defaults = function.__code__, cells_of(function), defaults_of(function)
        through_self = []
        for write in writes(code):
            scope, text = write.name
            if write.attributes and function.__name__ in SETTERS:
                continue
            # A variable that has no value yet leads to nothing.
            with suppress(KeyError, ValueError):
                if not write.attributes and not write.fills:
                    owner = function.__globals__ if scope == GLOBAL else cells[text]
                    self._assigned.add(_place(owner, text))
                elif scope == GLOBAL:
                    self._follow(function.__globals__[text], write)
                elif text in cells:
                    self._follow(cells[text].cell_contents, write)
                elif text in defaults:
                    self._follow(defaults[text], write)
                elif text in code.co_varnames[: min(code.co_argcount, 1)]:
                    through_self.append(write)
        if through_self:
            self._methods[function] = through_self
        return names_read(code)

    def meet_object(self, thing: Any) -> None:
        """Learn what the methods met so far write to in one of the user's objects or classes."""
        kind = thing if isinstance(thing, type) else type(thing)
        for method, own_writes in self._methods.items():
            for base in kind.__mro__:
                member = vars(base).get(method.__name__)
                is_member = method.__qualname__ == f"{base.__qualname__}.{method.__name__}"
                gets_it = isinstance(member, classmethod) == isinstance(thing, type)
                if is_member and gets_it and not isinstance(member, staticmethod):
                    for write in own_writes:
                        self._follow(thing, write)

    def _follow(self, thing: Any, write: Write) -> None:
        with suppress(AttributeError, TypeError):
            for name in write.attributes if write.fills else write.attributes[:-1]:
                thing = _attribute(thing, name)
            if not write.fills:
                self._assigned.add(_place(thing, write.attributes[-1]))
            elif isinstance(thing, FILLABLE):
                self._filled.add(id(thing))
