"""The fingerprint of a user's function: digests of its code and of all that the code uses.

A fingerprint should change when the function's values may change, and be the same in every
session otherwise. We follow the user's own functions, classes, objects and modules to any depth.
We do not look inside installed packages, whose objects are full of caches. We also leave out
the function's working state (working_state.py), which changes merely because it runs.
"""

from __future__ import annotations

import gc
import hashlib
import importlib.util
import os
import re
import sys
import sysconfig
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from types import (
    BuiltinMethodType,
    CellType,
    CodeType,
    FunctionType,
    MemberDescriptorType,
    MethodType,
    ModuleType,
    SimpleNamespace,
)
from typing import Any

from sage_nac.user_functions.bytecode import ATTRIBUTE, GLOBAL, MODULE, VARIABLE, Name
from sage_nac.user_functions.former_fingerprint import former_fingerprint
from sage_nac.user_functions.former_working_state import FormerWorkingState
from sage_nac.user_functions.working_state import (
    DEFAULT,
    OWN_ATTRIBUTE,
    WorkingState,
    cells_of,
    defaults_of,
)

_CODE = "its code"
_PREFIXES = {DEFAULT: "the default of ", OWN_ATTRIBUTE: "its attribute "}
# Their functions are known by name alone, so that a folder resumes after an upgrade.
_TRUSTED_PACKAGES = ("sage", "sage_nac", "networkx", *sys.stdlib_module_names)
_INSTALLED_FOLDERS = (
    os.path.join(sysconfig.get_path("stdlib"), ""),
    os.path.join(os.path.dirname(os.path.dirname(__file__)), ""),
    "<frozen ",
)
# Python's stack limits how far we can follow a chain of references.
_DEEPEST = 100


def _is_installed(path: str) -> bool:
    return path.startswith(_INSTALLED_FOLDERS) or bool(re.search(r"/(site|dist)-packages/", path))


def _package(module_name: Any) -> str:
    return str(module_name).partition(".")[0]


def _is_users(thing: Any) -> bool:
    """Return whether a function, class or module is the user's own, and not an installed one."""
    if isinstance(thing, FunctionType):
        package, file = _package(thing.__globals__.get("__name__")), thing.__code__.co_filename
        # NetworkX compiles its functions anew on their first call; Sage may run from its sources.
        is_sages = package == "sage" and thing.__globals__.get("__file__") == file
        return not (package == "networkx" or is_sages or _is_installed(file))
    if isinstance(thing, type):
        if thing.__module__ in sys.modules:
            return _is_users(sys.modules[thing.__module__])
        return _package(thing.__module__) not in _TRUSTED_PACKAGES
    if isinstance(thing, ModuleType):
        places = [vars(thing).get("__file__"), *vars(thing).get("__path__", ())]
        return thing.__name__ == "__main__" or (
            _package(thing.__name__) not in ("sage", "networkx")
            and any(place and not _is_installed(place) for place in places)
        )
    return False


def _is_a(thing: Any, module: str, class_name: str) -> bool:
    """Do ``isinstance`` for the class of a module that may not be imported."""
    return module in sys.modules and isinstance(thing, getattr(sys.modules[module], class_name))


def _wrapped_functions(wrapper: Any, depth: int = 4) -> Iterator[FunctionType]:
    """Yield the user's functions inside a library's wrapper, such as a cache."""
    for part in gc.get_referents(wrapper) if depth else ():
        kind = type(part)
        if kind is FunctionType and _is_users(part):
            yield part
        elif kind is dict and "__builtins__" in part:
            continue  # a module's globals
        elif kind in (dict, tuple, CellType) or (callable(part) and not issubclass(kind, type)):
            yield from _wrapped_functions(part, depth - 1)


def _users_module(name: str) -> ModuleType | None:
    """Return the module that a function imports in its body, if it is the user's own."""
    with suppress(ImportError, ValueError):
        found = _package(name) not in _TRUSTED_PACKAGES and importlib.util.find_spec(_package(name))
        if found and found.origin and not _is_installed(found.origin):
            return importlib.import_module(name)
    return None


class _Digests:
    """Digests of objects. Describing code may reveal names that change earlier digests."""

    def __init__(self, state: WorkingState) -> None:
        self._attributes: set[str] = set()
        self._state = state
        # Each entry holds its object, so that no other object can take over its id.
        self._known: dict[int, tuple[Any, str]] = {}
        self._depth = 0

    def settled(self, describe: Callable[[], Any]) -> Any:
        """Repeat a description until it reveals no more names."""
        before = None
        while before != (size := len(self._attributes) + self._state.size()):
            before, self._known = size, {}
            description = describe()
        return description

    def of(self, thing: Any) -> str:
        """Return a text that differs for different objects, and is the same in every process."""
        if thing is None or type(thing) in (bool, float, complex, str, bytes):
            return repr(thing)
        if type(thing) is int:
            return hex(thing)
        if id(thing) not in self._known and self._depth < _DEEPEST:
            self._known[id(thing)] = thing, "a circular reference"
            self._depth += 1
            try:
                self._known[id(thing)] = thing, _hashed(self._describe(thing))
            except Exception:  # such as a failing repr, which must not prevent a census
                self._known[id(thing)] = thing, type(thing).__name__
            self._depth -= 1
        return self._known.get(id(thing), (thing, "too deep"))[1]

    def _describe(self, thing: Any) -> Any:
        if _is_a(thing, "sage.misc.lazy_import", "LazyImport"):
            return self._describe(thing._get_object())
        if isinstance(thing, CodeType):
            handlers = getattr(thing, "co_exceptiontable", b"")
            return thing.co_code, thing.co_names, handlers, self.of(thing.co_consts)
        if isinstance(thing, FunctionType):
            return self.of_function(thing) if _is_users(thing) else self._library_function(thing)
        if isinstance(thing, partial):
            return self.of((thing.func, thing.args, thing.keywords))
        if isinstance(thing, property):
            return self.of(thing.fget)
        if isinstance(thing, MethodType):
            return self.of((thing.__func__, thing.__self__))
        if isinstance(thing, BuiltinMethodType):
            return thing.__qualname__, self.of(thing.__self__)
        if isinstance(thing, ModuleType):
            return self._used_members(thing) if _is_users(thing) else thing.__name__
        if isinstance(thing, type):
            self._state.meet_object(thing)
            own = [self._used_members(base) for base in thing.__mro__ if _is_users(base)]
            return thing.__name__, own
        if _is_users(type(thing)) or isinstance(thing, SimpleNamespace):
            self._state.meet_object(thing)
            return self.of(type(thing)), self._fields(thing), self._contents(thing)
        contents = self._contents(thing)
        return type(thing).__name__, self._library_object(thing) if contents is None else contents

    def of_function(self, function: FunctionType) -> dict[str, str]:
        """Return the digests of a user's code and of each variable that it uses."""
        read = self._state.meet_function(function)
        self._attributes |= {name for scope, name in read if scope == ATTRIBUTE}
        digests = {
            _PREFIXES.get(name[0], "") + name[1]: _hashed(self.of(value))
            for name, (owner, value) in sorted(self._variables(function, read).items())
            if not self._state.holds(owner, name, value)
        }
        return {_CODE: self.of(function.__code__), **digests}

    def _variables(self, function: FunctionType, read: set[Name]) -> dict[Name, tuple[Any, Any]]:
        """Return the owner and the value of everything that a function uses."""
        used: dict[Name, tuple[Any, Any]] = {}
        for scope, name in read:
            if scope == GLOBAL and name in function.__globals__:
                used[scope, name] = function.__globals__, function.__globals__[name]
            elif scope == MODULE and (module := _users_module(name)):
                used[scope, name] = None, module
        for name, cell in cells_of(function).items():
            with suppress(ValueError):  # the variable has no value yet
                used[VARIABLE, name] = cell, cell.cell_contents
        for name, value in defaults_of(function).items():
            used[DEFAULT, name] = function.__code__, value
        for name in self._attributes & vars(function).keys():
            used[OWN_ATTRIBUTE, name] = function, vars(function)[name]
        return used

    def _named(self, owner: Any, members: dict[str, Any]) -> dict[str, str]:
        return {
            name: self.of(members[name])
            for name in sorted(members)
            if not self._state.holds(owner, (ATTRIBUTE, name), members[name])
        }

    def _used_members(self, owner: type | ModuleType) -> dict[str, str]:
        """Describe the members that some code names, and special methods such as ``__call__``."""
        used = {
            name: value
            for name, value in vars(owner).items()
            if (callable(value) if name[:2] == "__" else name in self._attributes)
        }
        return self._named(owner, used)

    def _fields(self, instance: Any) -> dict[str, str]:
        """Describe an object's attributes, without those in which a cached method keeps results."""
        members = {
            name: member for base in type(instance).__mro__ for name, member in vars(base).items()
        }
        fields = {
            name: value
            for name, value in getattr(instance, "__dict__", {}).items()
            if not hasattr(type(members.get(name)), "__get__")
        }
        for name, member in members.items():
            if isinstance(member, MemberDescriptorType) and _is_users(member.__objclass__):
                fields[name] = getattr(instance, name, None)
        return self._named(instance, fields)

    def _contents(self, thing: Any) -> Any:
        """Describe a container or a graph by its items; return ``None`` for anything else."""
        if isinstance(thing, (tuple, list, deque)):
            return [self.of(item) for item in thing]
        # The order in a set of strings, and so in a dictionary made from one, varies by session.
        if isinstance(thing, (set, frozenset)):
            return sorted(map(self.of, thing))
        if isinstance(thing, dict):
            return sorted((self.of(key), self.of(value)) for key, value in thing.items())
        if _is_a(thing, "sage.graphs.generic_graph", "GenericGraph"):
            return self.of(thing.to_dictionary(edge_labels=True)), self.of(thing.get_pos())
        if _is_a(thing, "networkx", "Graph"):
            return self.of((dict(thing.nodes), {v: dict(thing.adj[v]) for v in thing}))
        # The repr of a large matrix or array leaves out entries.
        if _is_a(thing, "sage.structure.element", "Matrix"):
            return repr(thing.parent()), self.of(thing.list())
        if hasattr(type(thing), "__array__") and "numpy" in sys.modules:
            return self.of(sys.modules["numpy"].asarray(thing).tolist())
        return None

    def _library_function(self, function: FunctionType) -> Any:
        is_trusted = _package(function.__module__) in _TRUSTED_PACKAGES
        own_code = None if is_trusted else former_fingerprint(function)
        return function.__qualname__, own_code, self._wrapped(function)

    def _library_object(self, thing: Any) -> Any:
        if isinstance(thing, Iterator):
            return None  # its position is working state
        if _is_a(thing, "sage.structure.element", "Element"):
            # The repr of a real or complex number hides its last digits.
            is_rounded = hasattr(type(thing), "prec") and hasattr(type(thing), "str")
            return repr(thing.parent()), thing.str() if is_rounded else repr(thing)
        return self._wrapped(thing) or re.sub(r" at 0x[0-9a-fA-F]+", "", repr(thing))

    def _wrapped(self, wrapper: Any) -> list[str]:
        if not callable(wrapper) and not hasattr(type(wrapper), "__get__"):
            return []
        return sorted(set(map(self.of, _wrapped_functions(wrapper))))


def _hashed(description: Any) -> str:
    return hashlib.sha256(ascii(description).encode()).hexdigest()[:16]


def _digest(thing: Any, state: WorkingState) -> str:
    digests = _Digests(state)
    return digests.settled(lambda: digests.of(thing))


def digest_of_labels(labels: Any) -> str:
    """Return a digest of a graph's labels that is the same in every session and release."""
    return _digest(labels, FormerWorkingState())


def _fingerprint(function: Callable[[Any], Any], state: WorkingState) -> dict[str, str]:
    if isinstance(function, FunctionType) and _is_users(function):
        digests = _Digests(state)
        return digests.settled(lambda: digests.of_function(function))
    return {"the function or its data": _digest(function, state)}


def fingerprint(function: Callable[[Any], Any]) -> dict[str, str]:
    """Return the digest of a function's code, followed by those of the variables that it uses."""
    return _fingerprint(function, WorkingState())


def differences(stored: dict[str, str], function: Any) -> tuple[list[str], list[str]]:
    """Return what has changed since a fingerprint was stored, and what it does not fully cover.

    The second list is empty unless the fingerprint is one of release a550e1e.
    """
    now = fingerprint(function)
    if now == stored:
        return [], []
    former = _fingerprint(function, FormerWorkingState())
    # What only the former release takes for data is working state.
    names = [name for name in now | stored if name in now or name not in former]
    differing = [name for name in names if stored.get(name) != now.get(name)]
    changed = [name for name in differing if stored.get(name) != former.get(name)]
    if _CODE in changed:  # new code uses new names, which are not worth naming
        return [_CODE], []
    return changed, [name for name in differing if name not in changed]
