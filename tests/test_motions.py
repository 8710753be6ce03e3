"""Motions are proved to be motions, and pictures keep users' text as text."""

import itertools
import json
import math
import pickle
import warnings
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import oracle
import pytest
from PIL import Image, ImageChops

import sage_nac
from sage_nac import families
from sage_nac.drawing.layout import clearance

PRISM_TURN = [(0, 3, 4), (5, 2, 1)]


def prism():
    return families.ThreePrismGraph().NAC_colorings()[0]


def symmetric(graph, rotation, **options):
    coloring = sage_nac.Cn_symmetric_NAC_colorings(graph, rotation)[-1]
    return coloring.motion(rotation=rotation, check=False, **options)


MOTIONS = {
    "generic": lambda: prism().motion(),
    "plain": lambda: prism().conjugated().motion(zigzag=False),
    "zigzag": lambda: prism().motion(zigzag=True),
    "coinciding": lambda: families.K33Graph().NAC_colorings()[3].motion(check=False),
    "order 2": lambda: symmetric(families.ThreePrismGraph(), [(0, 1), (2, 3), (4, 5)]),
    "order 3": lambda: symmetric(nx.cycle_graph(9), [(0, 3, 6), (1, 4, 7), (2, 5, 8)]),
    "order 4": lambda: symmetric(nx.cycle_graph(8), [(0, 2, 4, 6), (1, 3, 5, 7)], zigzag=False),
    "Dixon": lambda: sage_nac.is_movable(nx.complete_bipartite_graph(3, 4)).motion(),
    **{
        f"Q{i}": lambda i=i: families.named_graph(f"Q{i}").is_movable().motion()
        for i in range(1, 7)
    },
}


def squared_distance(points, u, v):
    return sum((a - b) ** 2 for a, b in zip(points[u], points[v]))


@pytest.mark.parametrize("name", MOTIONS)
def test_edge_lengths_are_positive_and_constant_and_another_distance_changes(sage, name):
    motion = pickle.loads(pickle.dumps(MOTIONS[name]()))
    points, lengths = motion.parametrization(), motion.edge_lengths()
    t, s, c = sage.SR.symbol("t"), sage.SR.symbol("s"), sage.SR.symbol("c")
    for (u, v), length in lengths.items():
        change = (squared_distance(points, u, v) - length**2).expand_trig().expand()
        # The rational parametrization of the circle makes this an identity of polynomials.
        on_circle = change.subs({sage.sin(t): s, sage.cos(t): c})
        on_circle = on_circle.subs({s: 2 * t / (1 + t**2), c: (1 - t**2) / (1 + t**2)})
        assert on_circle.numerator().expand().is_trivial_zero()
        assert float(length) > 1e-6 and lengths[v, u] == length
    first, second = motion.realization(0.3), motion.realization(1.4)
    changes = [
        squared_distance(first, *p) - squared_distance(second, *p)
        for p in itertools.combinations(first, 2)
    ]
    assert max(map(abs, changes)) > 1e-3
    for v, point in points.items():
        assert [float(x.subs({t: 0.3})) for x in point] == pytest.approx(list(first[v]))


def test_every_coloring_and_every_yes_of_small_graphs_moves():
    for graph, expected in oracle.atlas()[7::13]:
        verdict = sage_nac.is_movable(graph)
        motions = [
            (c.motion(check=False), c.is_cartesian())
            for c in sage_nac.NAC_colorings_fast(graph)[:2]
        ]
        if verdict[0] == "yes" and verdict[1] not in ("disconnected", "generically flexible"):
            motions.append((verdict.motion(), True))
        assert bool(motions) == bool(expected)
        for motion, injective in motions:
            first, second = motion.realization(0.0), motion.realization(1.0)
            pairs = {
                p: [squared_distance(at, *p) for at in (first, second)]
                for p in itertools.combinations(graph, 2)
            }
            assert all(
                a > 1e-9 and a == pytest.approx(b)
                for p, (a, b) in pairs.items()
                if graph.has_edge(*p)
            )
            assert any(abs(a - b) > 1e-6 for a, b in pairs.values())
            assert (
                all(a > 1e-9 for a, _ in pairs.values())
                == injective
                == (not motion.coinciding_vertices())
            )


def test_a_symmetric_motion_keeps_its_symmetry():
    at = {v: complex(*p) for v, p in MOTIONS["order 3"]().realization(0.7).items()}
    turn = complex(math.cos(math.tau / 3), math.sin(math.tau / 3))
    assert all(at[(v + 3) % 9] == pytest.approx(turn * at[v]) for v in at)


def test_coinciding_vertices_are_announced():
    with pytest.warns(UserWarning, match=r"coincide.*\[\[2, 3\]\]"):
        motion = families.SmallestFlexibleLamanGraph().NAC_colorings()[0].motion()
    assert "coincide: [[2, 3]]" in repr(motion)
    assert "2=3" in motion.animate().svg() and "coincide" in motion.animate().svg()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        prism().motion()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"zigzag": ([(0, 0)], [(0, 0)])}, "needs . points"),
        ({"zigzag": ([(0, 0)] * 3, [(0, 0)] * 3)}, "length zero"),
        ({"zigzag": "yes"}, "two lists of points"),
        ({"rotation": PRISM_TURN}, "not symmetric"),
    ],
)
def test_bad_points_and_rotations(options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        prism().motion(**options)


def test_default_pictures_are_not_degenerate():
    for name in families.graph_names():
        graph = families.named_graph(name).relabel(inplace=False)
        edges = list(graph.edge_iterator(labels=False))
        assert clearance([graph.get_pos()[v] for v in range(len(graph))], edges) > 0.04, name
    at = prism().motion().realization(0.0)
    assert clearance([list(at[v]) for v in range(6)], prism()._graph.index_edges()) > 0.08


def test_animations_move_inside_their_frame(tmp_path):
    animation = MOTIONS["Q1"]().animate(frames=12)
    for name in ("a.svg", "a.gif"):
        animation.save(tmp_path / name)
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    tracks = [e.get("values").split(";") for e in root.iter() if e.tag.endswith("animateTransform")]
    assert len(tracks) == 7 and all(len(track) == 13 and track[0] == track[-1] for track in tracks)
    for x, y in (map(float, place.split()) for track in tracks for place in track):
        assert 10 < x < int(root.get("width")) - 10 and 10 < y < int(root.get("height")) - 10
    with Image.open(tmp_path / "a.gif") as gif:
        first = gif.convert("RGB")
        gif.seek(5)
        assert gif.n_frames == 12 and ImageChops.difference(first, gif.convert("RGB")).getbbox()
    with pytest.raises(ValueError, match=r"\.svg or \.gif"):
        animation.save(tmp_path / "a.mp4")


def test_colors_can_be_told_apart_without_color():
    lines = [e for e in ElementTree.fromstring(prism().svg()).iter() if e.tag.endswith("line")]
    looks = {(line.get("stroke"), line.get("stroke-dasharray")) for line in lines}
    assert len(looks) == len({dashes for _, dashes in looks}) == 2
    assert (
        len({p.options()["linestyle"] for p in prism().plot() if "linestyle" in p.options()}) == 2
    )


def test_labels_and_names_stay_text(sage):
    labels = ["</text><script>x</script>", r"}\input{f}%", "$a_b^c&#~"]
    coloring = sage_nac.NAC_colorings(nx.path_graph(labels))[0].with_name(r"<i>\def$")
    for svg in (coloring.svg(), coloring.motion().animate(frames=2).svg()):
        elements = list(ElementTree.fromstring(svg).iter())
        assert set(labels) <= {element.text for element in elements}
        assert not any(element.tag.endswith(("script", "}i")) for element in elements)
    for latex in (coloring.tikz(), str(sage.latex(coloring))):
        assert r"\input" not in latex and r"\def" not in latex
        plain = latex.replace(r"\{", "").replace(r"\}", "").replace(r"\%", "").replace(r"\#", "")
        assert plain.count("{") == plain.count("}") and "%" not in plain and "#" not in plain


def test_saved_colorings_come_back_whole(sage, tmp_path):
    labels = [
        1,
        "1",
        (1, ("a", 2.5)),
        frozenset([1, "x"]),
        sage.Set([2, 3]),
        sage.QQ(1) / 3,
        sage.Integer(10) ** 30,
    ]
    mixed = sage_nac.set_NAC_colorings_names(nx.cycle_graph(labels))
    colorings = [*mixed, prism(), sage_nac.NAC_colorings_fast(nx.cycle_graph(70))[99].conjugated()]
    sage_nac.save_colorings(colorings, tmp_path / "c.json")
    loaded = sage_nac.load_colorings(tmp_path / "c.json")
    assert loaded == colorings and [c.name() for c in loaded] == [c.name() for c in colorings]
    assert loaded[-2].svg() == prism().svg()
    with pytest.raises(TypeError, match="JSON cannot hold"):
        sage_nac.save_colorings(
            sage_nac.NAC_colorings(nx.path_graph([0, 1, object()])), tmp_path / "c.json"
        )
    assert sage_nac.load_colorings(tmp_path / "c.json") == colorings


STORED = Path(__file__).parent / "stored"


def test_colorings_stored_in_format_1_open(tmp_path):
    expected = sage_nac.NACColoring(nx.cycle_graph(["a", (1, 2), 3, 4]), [("a", (1, 2)), (3, 4)])
    assert sage_nac.load_colorings(STORED / "colorings-1.json") == [expected]
    assert pickle.loads((STORED / "coloring-1.pickle").read_bytes()) == expected
    text = (STORED / "colorings-1.json").read_text()
    (tmp_path / "wide.json").write_bytes(text.encode("utf-16"))
    assert sage_nac.load_colorings(tmp_path / "wide.json")[0].name() == "beta"


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.update(version=2), "version 2"),
        (lambda d: d.update(format="x"), "not a file of colorings"),
        (lambda d: d.pop("graphs"), "'graphs' is missing"),
        (lambda d: d["colorings"][0].update(colors="rbbb"), "not a NAC-coloring"),
        (lambda d: d["colorings"][0].update(colors="rb"), "one letter"),
        (lambda d: d["graphs"][0]["edges"].append([0, -1]), "-1 is no position"),
    ],
)
def test_damaged_files_of_colorings(tmp_path, damage, message):
    document = json.loads((STORED / "colorings-1.json").read_text())
    damage(document)
    (tmp_path / "c.json").write_text(json.dumps(document))
    with pytest.raises(ValueError, match=message):
        sage_nac.load_colorings(tmp_path / "c.json")
