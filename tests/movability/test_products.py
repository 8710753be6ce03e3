"""The lemmas on constant products, against motions whose active colorings are known."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
from cases import CONNECTED

import sage_nac
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.movability.subspaces import Subspace
from sage_nac.motions.constructions.linkages import ALL_LINKAGES, linkage_placement
from sage_nac.motions.swing import complex_points
from sage_nac.movability.classifier.refutation import Survivors
from sage_nac.movability.product_search import ProductSearch
from sage_nac.movability.products import Products

PLENTY = 10**12


def from_graph6(text):
    return snapshot(nx.from_graph6_bytes(text.encode()))


def masks_of(graph):
    return [coloring._mask for coloring in sage_nac.NAC_colorings_fast(graph)]


def rank(vectors):
    return np.linalg.matrix_rank(np.array(vectors, dtype=float)) if vectors else 0


def test_subspaces_against_ranks():
    generator = random.Random(0)
    for _ in range(40):
        first, second = (
            [generator.choices(range(-1, 2), k=6) for _ in range(generator.randint(0, 5))]
            for _ in range(2)
        )
        a, b = Subspace(6, first), Subspace(6, second)
        assert (a.dimension, (a + b).dimension) == (rank(first), rank(first + second))
        assert (a & b).dimension == rank(first) + rank(second) - rank(first + second)
        assert all(x in a and x in b for x in (a & b).basis())
        assert all((x in a) == (rank([*first, x]) == rank(first)) for x in second)
        normals = a.complement().basis()
        assert rank(normals) == 6 - rank(first)
        assert not any(np.dot(x, y) for x in first for y in normals)
        for mirror in (-1, 0, 1):
            products = Subspace(36)
            products.add_products(a, b, mirror)
            expected = [np.kron(x, y) + mirror * np.kron(y, x) for x in first for y in second]
            assert products.dimension == rank(expected) == rank(expected + products.basis())


def test_subspaces_refuse_what_would_overflow_or_does_not_fit():
    with pytest.raises(OverflowError):
        Subspace(3, [[10**8 + 7, 1, 0], [1, 10**8 + 9, 1]])
    for call in (
        lambda: Subspace(2).add([1]),
        lambda: Subspace(2) + Subspace(3),
        lambda: Subspace(2) & Subspace(3),
        lambda: Subspace(5).add_products(Subspace(2), Subspace(2)),
        lambda: Subspace(4).contracted(0, 2, 2, 1),
    ):
        with pytest.raises(ValueError, match=r"coordinates|different spaces|fit"):
            call()


@pytest.mark.parametrize(
    ("code", "linkage"),
    [
        ("GCZbeo", "the motion of S5"),
        ("HCQfBo]", "three circle maps"),
        ("H?bDjrw", "an inversor with an antiparallelogram"),
        pytest.param("H?bLbps", "Peaucellier's inversor", marks=pytest.mark.slow),
        pytest.param("H?rF`zo", "a four-bar with antiparallelograms", marks=pytest.mark.slow),
        pytest.param(
            "HCY^BaJ", "Dixon's second motion with a mirrored bar", marks=pytest.mark.slow
        ),
    ],
)
def test_some_surviving_case_is_true_of_a_real_motion(code, linkage):
    graph = from_graph6(code)
    placement = linkage_placement(graph, linkage, ALL_LINKAGES[linkage][0].search(graph).first())
    frames = [complex_points(placement, t) for t in (0.1, 0.7, 1.3)]
    values = np.array([np.kron(z - z[0], (z - z[0]).conj()) for z in frames]).T
    values /= abs(values).max()

    def is_true(active, possible):
        products = Products(graph, possible).needing(*([mask] for mask in active))
        if not active or not products.are_consistent():
            return False
        zero, constant = (space.basis() @ values for space in (products._zero, products._constant))
        return abs(zero).max() < 1e-9 and abs(constant - constant[:, :1]).max() < 1e-9

    assert any(itertools.starmap(is_true, Survivors(graph, PLENTY)))


@pytest.mark.parametrize("step", [19, pytest.param(2, marks=pytest.mark.slow)])
def test_the_colorings_of_a_grid_or_a_spatial_embedding_are_not_excluded(step):
    tried = 0
    for graph, _ in CONNECTED[5::step]:
        copy = snapshot(graph)
        cartesian = [[coloring] for coloring in sage_nac.cartesian_NAC_colorings(copy)[:1]]
        pair = sage_nac.has_injective_spatial_embedding(copy, True)[1]
        for colorings in cartesian + [pair] * bool(pair):
            masks, tried = [coloring._mask for coloring in colorings], tried + 1
            assert not ProductSearch(copy, PLENTY).excludes(masks, masks)
    assert tried > 10


@pytest.mark.parametrize("code", ["HCQbdp{", "HCRdro{"])
def test_products_alone_confirm_the_classifier(code):
    graph = from_graph6(code)
    assert ProductSearch(graph, PLENTY).excludes([], masks_of(graph))
    cut_short = ProductSearch(graph, 1000)
    assert not cut_short.excludes([], masks_of(graph)) and cut_short.gave_up


@pytest.mark.slow
def test_no_movable_graph_is_refuted(sage):
    movable = [G for G in sage.graphs.nauty_geng("8 -c -d3 13:28") if G.is_movable()]
    for graph in map(snapshot, movable):
        search = ProductSearch(graph, 200_000_000)
        assert not all(itertools.starmap(search.excludes, Survivors(graph, PLENTY)))
    assert len(movable) > 20


@pytest.mark.parametrize("code", ["EFz_", "GCZbeo", "HCQfBo]"])
def test_a_group_teaches_no_more_than_each_of_its_colorings(code):
    graph, generator = from_graph6(code), random.Random(0)
    masks = masks_of(graph)
    groups = [generator.sample(masks, 2) for _ in range(3)]
    together = Products(graph, masks).needing(*groups)
    is_consistent = together.are_consistent()
    for choice in itertools.product(*groups):
        case = Products(graph, masks).needing(*([mask] for mask in choice))
        if case.are_consistent():
            assert is_consistent and (case._zero + together._zero).dimension == case._zero.dimension
