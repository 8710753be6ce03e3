"""Users' texts in LaTeX, as ASCII that pdflatex typesets without fonts beyond its own.

A character that these fonts lack shows as its code, such as ``[U+0416]``, so different texts stay
different. Formulas use only what MathJax knows too, except for a few rare letters.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Sequence
from itertools import groupby
from typing import Any

from sage_nac.drawing.greek import LETTERS, parts_of
from sage_nac.drawing.picture import printable, vertex_names

_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
# These are written in math mode, unless the next table has them and the place is a text.
_IN_MATH = {
    **{c: "\\" + c for c in "#$%&_{}"},
    "\\": r"\backslash ", "^": r"\hat{\ }", "~": r"\sim ", "<": "{<}", ">": "{>}", "|": "|",
    "≈": r"{\approx}", "∞": r"\infty ", "\N{PRIME}": r"{}^{\prime}",
    **{letter: f"\\{name} " for name, letter in LETTERS.items()},
    **{letter: f"\\{name} " for name, letter in zip(_CAPITALS.split(), "ΓΔΘΛΞΠΣΥΦΨΩ")},
    **{c: f"{{}}_{{{digit}}}" for digit, c in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{c: f"{{}}^{{{digit}}}" for digit, c in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}  # fmt: skip
_IN_TEXT = {
    **{c: "\\" + c for c in "#%&_{}"},
    "\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}",
    "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}",
    "æ": r"\ae{}", "Æ": r"\AE{}", "œ": r"\oe{}", "Œ": r"\OE{}",
}  # fmt: skip
# The command for each combining mark in a text, and in a formula if there is one.
_ACCENTS = {
    "\u0300": ("`", "grave"), "\u0301": ("'", "acute"), "\u0302": ("^", "hat"),
    "\u0303": ("~", "tilde"), "\u0304": ("=", "bar"), "\u0306": ("u", "breve"),
    "\u0307": (".", "dot"), "\u0308": ('"', "ddot"), "\u030a": ("r", "mathring"),
    "\u030b": ("H", ""), "\u030c": ("v", "check"), "\u0327": ("c", ""),
}  # fmt: skip
# TeX would read the characters on both sides of such a place as one, such as -- as a dash.
_LIGATURE = re.compile(r"(?<=[-`'!?,])(?=[-`',])|(?<= )(?= )")
# What is not printable ASCII, and the start of a text that could be taken for a code.
_DOUBTFUL = re.compile(r"[^ -~]|\[(?=U\+)")
# Most labels are like this, and need no work.
_PLAIN = re.compile(r"\(?[A-Za-z0-9]+(, [A-Za-z0-9]+)*\)?")


def _accented(c: str) -> tuple[str, str, str] | None:
    """Return the base of a Latin letter with one accent, and the two commands for the accent."""
    base, *marks = list(unicodedata.normalize("NFD", c))
    # Some signs, such as that for the angstrom, decompose as a letter does.
    is_letter = base.isascii() and base.isalpha() and unicodedata.is_normalized("NFC", c)
    if is_letter and len(marks) == 1 and marks[0] in _ACCENTS:
        return base, *_ACCENTS[marks[0]]
    return None


def _itself_or_code(match: re.Match[str]) -> str:
    c = match[0]
    return c if c in _IN_MATH or c in _IN_TEXT or _accented(c) else f"[U+{ord(c):04X}]"


def with_codes(text: str) -> str:
    """Return the text as the reader sees it, with a code for each character that TeX lacks."""
    return _DOUBTFUL.sub(_itself_or_code, text)


def _character_in_text(c: str) -> str:
    if c in _IN_TEXT:
        return _IN_TEXT[c]
    if c in _IN_MATH:
        return f"${_IN_MATH[c].rstrip()}$"
    if not c.isascii() and (parts := _accented(c)):
        return f"\\{parts[1]}{{{parts[0]}}}"
    return c


def _character_in_math(c: str) -> str:
    if c in _IN_MATH:
        return _IN_MATH[c]
    if (parts := _accented(c)) and parts[2]:
        return rf"\{parts[2]}{{\text{{{parts[0]}}}}}"
    return rf"\text{{{_character_in_text(c)}}}"


def typeset(coded: str) -> str:
    """Return a result of :func:`with_codes` for text mode."""
    if _PLAIN.fullmatch(coded):
        return coded
    return "{}".join("".join(map(_character_in_text, part)) for part in _LIGATURE.split(coded))


def in_text(text: str) -> str:
    """Return any text for text mode. It needs no package."""
    return typeset(with_codes(text))


def in_math(text: str) -> str:
    """Return any text for math mode. It needs amsmath."""
    if re.fullmatch(r"-?[0-9]+", text):
        return text
    commands = []
    for part in _LIGATURE.split(with_codes(text)):
        for is_plain, characters in groupby(part, lambda c: c.isascii() and c not in _IN_MATH):
            if is_plain:
                commands.append(rf"\text{{{''.join(characters)}}}")
            else:
                commands += map(_character_in_math, characters)
    return "".join(commands)


def name_in_math(name: str) -> str:
    """Return a coloring's name for math mode, where ``beta2`` is a letter with an index."""
    parts = parts_of(name)
    if parts is None:
        return in_math(printable(name))
    letter, primes, index = parts
    return f"\\{letter}{primes}" + (f"_{{{index}}}" if index else "")


def name_in_text(name: str) -> str:
    """Return a coloring's name for text mode."""
    return f"${name_in_math(name)}$" if parts_of(name) else in_text(printable(name))


def formula(
    vertices: Sequence[Hashable], red: Sequence[Any], blue: Sequence[Any], name: str | None
) -> str:
    """Return the two edge sets of a coloring for math mode."""
    spelled = dict(zip(vertices, map(in_math, vertex_names(vertices))))

    def edge_set(edges: Sequence[Any], color: str) -> str:
        pairs = ", ".join(rf"\{{{spelled[u]}, {spelled[v]}\}}" for u, v in edges)
        return rf"\left\{{{pairs}\right\}} \mapsto \text{{{color}}}"

    prefix = rf"{name_in_math(name)}\colon " if name else ""
    return rf"{prefix}{edge_set(red, 'red')};\ {edge_set(blue, 'blue')}"
