"""Any label compiles with pdflatex, and different labels stay different."""

import random
import re
import shutil
import string
import subprocess
import sys

import networkx as nx
import pytest

import sage_nac
from sage_nac.drawing import latex

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with TikZ")

# Every character that TeX can show, and some that look or decompose like one of these.
SHOWN = [c for c in map(chr, range(0x2300)) if latex.with_codes(c) == c]
AWKWARD = [
    "\N{GREEK SMALL LETTER ALPHA}", "A₀", "A\N{PRIME}", "Ж", "[U+0416]", "[U+005B]U+0416]", "图",
    "\U0001f600", "\x00", "\x01", r"\x01", "\x7f", "\ud800", "a b", "a  b", "a\nb", "a\tb", "--",
    "\N{EN DASH}", "''", '"', "!`", "é", "e\u0301", "Å", "\N{ANGSTROM SIGN}", "^^M", r"\par", "%",
    "\N{GREEK CAPITAL LETTER ALPHA}", "A", "Ω", "\N{OHM SIGN}", "$$", "[1]", "}{", "\\", "", " ",
]  # fmt: skip


def random_labels(count):
    chance = random.Random(0)
    labels = dict.fromkeys(AWKWARD)
    while len(labels) < count:
        anything = [chr(chance.randrange(limit)) for limit in (0x100, 0x3000, sys.maxunicode)]
        alphabets = chance.choices([string.punctuation, SHOWN, anything], k=chance.randint(1, 4))
        labels["".join(map(chance.choice, alphabets))] = None
    return list(labels)


def compiled(folder, packages, parts):
    """Return the log of pdflatex. It may not make fonts, since that needs more than LaTeX."""
    body = "\n\n".join(parts)
    assert body.isascii()
    head = rf"\documentclass{{article}}\usepackage{{{packages}}}\begin{{document}}"
    (folder / "a.tex").write_text(f"{head}\n{body}\n\\end{{document}}\n")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-mktex=pk", "a.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]
    log = (folder / "a.log").read_text(errors="replace")
    assert "Missing character" not in log and "invalid in math mode" not in log
    return log


def test_familiar_signs_are_typeset_and_others_show_their_code():
    texts = ["A₀", "A\N{PRIME}", "β", "ý", "Ж"]
    assert list(map(latex.in_text, texts)) == [
        "A${}_{0}$", r"A${}^{\prime}$", r"$\beta$", r"\'{y}", "[U+0416]",
    ]  # fmt: skip
    assert list(map(latex.in_math, texts)) == [
        r"\text{A}{}_{0}", r"\text{A}{}^{\prime}", r"\beta ", r"\acute{\text{y}}",
        r"\text{[U+0416]}",
    ]  # fmt: skip


def test_different_texts_stay_different():
    labels = set(random_labels(3000)) | set(map(chr, range(0x2300)))
    for escape in (latex.in_text, latex.in_math):
        assert len(set(map(escape, labels))) == len(labels)


@needs_pdflatex
def test_different_texts_give_different_glyphs(tmp_path):
    labels = sorted({*SHOWN, *AWKWARD})
    boxes = [rf"\setbox0\hbox{{{latex.in_text(label)}}}\showbox0" for label in labels]
    source = r"\documentclass{article}\begin{document}\showboxdepth9\showboxbreadth99 "
    (tmp_path / "a.tex").write_text("\n\n".join([source, *boxes, r"\end{document}"]))
    # TeX counts each box that it shows as an error, so its status says nothing.
    subprocess.run(["pdflatex", "-interaction=batchmode", "a.tex"], cwd=tmp_path, input=b"")
    log = (tmp_path / "a.log").read_text(errors="replace")
    assert len(set(re.findall(r"(?s)> \\box0=(.*?)! OK", log))) == len(labels)


@pytest.mark.slow
@needs_pdflatex
def test_random_labels_compile_in_every_output(tmp_path):
    labels = random_labels(400) + ["".join(SHOWN[i : i + 8]) for i in range(0, len(SHOWN), 8)]
    parts = []
    for start in range(0, len(labels) - 3, 4):
        some = labels[start : start + 4]
        coloring = sage_nac.NAC_colorings(nx.cycle_graph(some))[0].with_name(f"x{some[0]}")
        parts += [f"${coloring._latex_()}$", coloring.tikz()]
        parts.append(sage_nac.NAC_refutation(nx.complete_graph(some))._latex_())
    for start in range(0, len(labels), 16):
        some = labels[start : start + 16]
        graph = nx.cycle_graph(some[:4])
        nx.add_star(graph, some[3:5])
        table = sage_nac.MotionClassifier(graph).table(comments={0: " ".join(some)})
        parts.append(table.latex())
    # In this drawing most vertices share a label, which then shrinks.
    crowded = sage_nac.NACColoring(nx.path_graph(labels[:150]), [labels[:2]])
    parts.append(crowded.tikz(pos={v: (i**4, i % 2) for i, v in enumerate(labels[:150])}))
    compiled(tmp_path, "tikz,amsmath,longtable", parts)


def test_vertices_that_print_alike_differ_in_a_formula():
    formula = sage_nac.NAC_colorings(nx.path_graph([1, "1", 2]))[0]._latex_()
    assert r"\{1, \text{1 }\#\text{1}\}" in formula
