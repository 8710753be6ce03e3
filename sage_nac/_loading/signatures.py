"""Keyword-only options in Sage's ``?``, which by itself drops the ``*`` and their defaults."""

from __future__ import annotations

import inspect
import sys
from functools import partial
from types import FunctionType


def show_options_to_sage() -> None:
    """Give the functions and methods that are loaded by now the hook that Sage asks first."""
    for name, module in list(sys.modules.items()):
        if not name.startswith("sage_nac."):
            continue
        for thing in list(vars(module).values()):
            for member in vars(thing).values() if _is_class_of(thing, name) else [thing]:
                if type(member) is FunctionType and _has_own_options(member):
                    vars(member)["_sage_argspec_"] = partial(_arguments_of, member)


def _arguments_of(function: FunctionType) -> inspect.FullArgSpec:
    return inspect.getfullargspec(function)._replace(annotations={})


def _is_class_of(thing: object, module_name: str) -> bool:
    # Not isinstance, which would make a lazy import of Sage's resolve itself.
    return issubclass(type(thing), type) and thing.__module__ == module_name


def _has_own_options(function: FunctionType) -> bool:
    return bool(function.__kwdefaults__) and function.__module__.startswith("sage_nac.")
