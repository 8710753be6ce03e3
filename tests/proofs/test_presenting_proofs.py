"""Sentences, LaTeX, pictures, files and the command ``check``."""

import json
import pickle
import random
import re
import shutil
import subprocess
from base64 import b64decode
from html.parser import HTMLParser
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from proof_oracle import near_the_threshold, triangle_partitions

from sage_nac import NAC_refutation, Proof, is_movable
from sage_nac.proofs.folder import save_in_folder
from sage_nac.proofs.paragraphs import paragraphs
from sage_nac.proofs.pictures import step_pictures

VERSION_1 = Path(__file__).parent / "version-1"
HOSTILE = [
    r"\input{x}", "$a_1^2$", "50% & #1", "}{", "<script>x</script>", "a b", "line\nbreak", "", -1,
    (0, "~"), frozenset([3]), "Legerský", "图", "λ", "\U0001f600", "[x]", "^^M", "--", 1, "1",
    "\ud800",
]  # fmt: skip


def kite():
    return nx.Graph(["ab", "ac", "bc", "ad", "bd", "ce", "de"])


def hostile_proof():
    graph = nx.relabel_nodes(nx.wheel_graph(len(HOSTILE) - 1), dict(enumerate(HOSTILE)))
    graph.add_edges_from((HOSTILE[-1], v) for v in (HOSTILE[1], HOSTILE[4]))
    return is_movable(graph).proof()


def test_a_proof_reads_as_on_paper():
    assert str(is_movable(kite()).proof()).splitlines()[2:] == [
        "1 to 2. The triangles a b c and a b d are linked by common edges, so all their "
        "edges agree.",
        "3. The path c a d is unicolor (steps 1 to 2), so c and d keep their distance. "
        "Add the edge cd, which agrees with the path.",
        "4. The triangle c d e has one color.",
        "5. The edges ab, bc, bd and de agree (steps 1 to 2, 3 and 4), and they connect "
        "all vertices. So all vertices keep their distances, and the graph is not movable.",
    ]


def test_the_triangles_of_a_class_are_shown_as_one_step_under_their_numbers():
    proofs = [NAC_refutation(graph) for graph in near_the_threshold(8, 24, 45, seed=0)]
    proofs += [NAC_refutation(nx.gnp_random_graph(30, 0.3, seed)) for seed in range(5)]
    for proof in filter(None, proofs):
        headings = [line.partition(".")[0] for line in str(proof).splitlines()[2:]]
        ends = [list(map(int, heading.split(" to "))) for heading in headings]
        assert [i for e in ends for i in range(e[0], e[-1] + 1)] == list(range(1, len(proof) + 1))
        assert proof._latex_().count(r"\item[") == len(headings)
        linked = nx.Graph()
        for clique in nx.enumerate_all_cliques(nx.Graph(proof._graph.index_edges())):
            if len(clique) == 3:
                nx.add_path(linked, map(frozenset, combinations(clique, 2)))
        first_steps = [proof._steps[e[0] - 1] for e in ends]
        shown = sum(len(step.get("cycle", ())) == 3 for step in first_steps)
        assert shown == nx.number_connected_components(linked)
    html = proof._bundle()["text/html"]
    assert html.count("<tr>") == proof.svg().count(f" of {len(proof)}: ") == min(len(headings), 24)


def test_a_notebook_shows_the_beginning_of_a_long_proof_and_no_huge_picture():
    proof = NAC_refutation(triangle_partitions(60, random.Random(0)))
    assert f"The proof has {len(proof)} steps" in proof._bundle()["text/html"]
    assert "<img" not in NAC_refutation(nx.complete_graph(50))._bundle()["text/html"]


def test_a_file_may_mix_the_triangles_of_several_classes():
    cycles = [[0, 1, 2], [4, 5, 6], [1, 2, 3], [7, 8, 9], [6, 8, 9]]
    found = paragraphs([{"rule": "triangle", "cycle": cycle} for cycle in cycles])
    assert list(map(list, found)) == [[1], [2], [3], [4, 5]]


def test_labels_stay_apart_and_on_one_line(tmp_path):
    proof = hostile_proof()
    assert len(str(proof).encode().splitlines()) == len(paragraphs(proof._steps)) + 2
    assert {v for cycle in proof.cycles() for v in cycle} == set(HOSTILE)
    proof.save(tmp_path / "proof.json")
    assert str(Proof.load(tmp_path / "proof.json")) == str(proof)


def test_labels_stay_text_in_a_notebook():
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    proof = hostile_proof()
    parser.feed(proof._repr_mimebundle_()["text/html"])
    assert {tag for tag, _ in tags} == {"div", "p", "b", "i", "table", "tr", "td", "img"}
    images = [
        b64decode(attributes["src"].partition(",")[2]) for tag, attributes in tags if tag == "img"
    ]
    assert len(images) == len(paragraphs(proof._steps))
    assert any("<script>x</script>" in ElementTree.fromstring(image).itertext() for image in images)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_in_text_and_in_a_formula(tmp_path):
    proofs = [hostile_proof(), is_movable(kite()).proof(), NAC_refutation(nx.empty_graph(1))]
    proofs += map(Proof.load, sorted(VERSION_1.iterdir()))
    body = "\n\n".join(f"{proof._latex_()}\n\n\\[{proof._latex_()}\\]" for proof in proofs)
    assert body.isascii()
    source = f"\\documentclass{{article}}\\begin{{document}}\n{body}\n\\end{{document}}\n"
    (tmp_path / "paper.tex").write_text(source)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1000:]
    assert "Missing character" not in (tmp_path / "paper.log").read_text(errors="replace")


def test_a_picture_shows_what_its_step_says():
    proof = is_movable(kite()).proof()
    before, join = step_pictures(proof._graph, proof._derivation, [range(2, 3), range(3, 4)])
    colors = {join.labels[u] + join.labels[v]: join.palette[s].color for u, v, s in join.edges}
    assert colors["ac"] == colors["ad"] == "#000000"
    assert len({colors["ac"], colors["cd"], colors["ab"]}) == 3
    assert (len(before.edges), len(join.edges)) == (7, 8)


def test_a_large_proof_draws_only_the_edges_of_a_step(sage, tmp_path):
    proof = NAC_refutation(nx.wheel_graph(42))
    (picture,) = step_pictures(proof._graph, proof._derivation, [range(5, 6)])
    assert sorted(picture.labels) == sorted(map(str, proof.cycles()[4]))
    proof.plot([1, len(proof) - 1], vertex_labels=False).save(str(tmp_path / "steps.png"))
    assert (tmp_path / "steps.png").stat().st_size > 1000


@pytest.mark.parametrize("steps", [0, 99, [], "1", 1.5])
def test_a_step_that_is_not_there(steps):
    with pytest.raises((TypeError, ValueError), match="step"):
        is_movable(kite()).proof().svg(steps)


def test_saving_and_loading(sage, tmp_path):
    proof = NAC_refutation(nx.relabel_nodes(nx.wheel_graph(6), lambda v: 10 - 3 * v))
    proof.save(tmp_path / "proof.json")
    sage.save(proof, str(tmp_path / "proof"))
    copies = [Proof.load(tmp_path / "proof.json"), sage.load(str(tmp_path / "proof.sobj"))]
    for other in [*copies, pickle.loads(pickle.dumps(proof))]:
        assert other == proof and other.cycles() == proof.cycles()
    with pytest.raises(ValueError, match="JSON"):
        proof.save(tmp_path / "other.sobj")


def test_loading_keeps_names_that_are_not_in_order(tmp_path):
    document = json.loads((VERSION_1 / "no-coloring.json").read_text())
    document["vertices"] = [str(v) for v in reversed(range(len(document["vertices"])))]
    (tmp_path / "proof.json").write_text(json.dumps(document))
    assert Proof.load(tmp_path / "proof.json")._document() == document
    del document["steps"][0]
    (tmp_path / "proof.json").write_text(json.dumps(document))
    with pytest.raises(ValueError, match=r"proof\.json: step \d+ fails"):
        Proof.load(tmp_path / "proof.json")


def test_the_command_checks_a_folder(cli, tmp_path):
    assert "no .json file" in cli("check", tmp_path, status=1).err
    for proof in [NAC_refutation(nx.complete_graph(n)) for n in (3, 4, 4)]:
        save_in_folder(proof, tmp_path)
    claims = re.findall(r"verified: .*, (\S+) in graph6, has no", cli("check", tmp_path).out)
    assert sorted(claims) == ["Bw", "C~"]


def test_the_command_goes_on_after_a_refusal_and_fails(cli, tmp_path):
    (tmp_path / "large.json").write_bytes(b" " * 1_000_001)
    names = [tmp_path / "large.json", tmp_path / "missing", VERSION_1 / "unchecked.json", "-"]
    good = (VERSION_1 / "parity.json").read_bytes()
    done = cli("check", "--explain", "--size-limit", 1, *names, stdin=good, status=1)
    large, missing, unchecked = done.err.splitlines()
    assert "size limit" in large and "No such file" in missing and "beyond" in unchecked
    assert done.out.count("verified") == 1 and "standard input: verified" in done.out
    assert "NOT CHECKED" in done.out and "even number of red edges" in done.out
