"""The search for automorphisms, against NetworkX's and without Sage."""

import random

import networkx as nx

import sage_nac
from sage_nac.graphs.automorphisms import automorphism_generators
from sage_nac.graphs.components import spanning_forest
from sage_nac.graphs.snapshot import snapshot


def random_graphs(count):
    """Yield small graphs, many of them disconnected or with twins, in a random order."""
    generator = random.Random(0)
    for seed in range(count):
        graph = nx.gnp_random_graph(seed % 8, generator.uniform(0.1, 0.9), seed)
        if len(graph) <= 3:
            graph = nx.disjoint_union(graph, graph)
        numbers = generator.sample(list(graph), len(graph))
        yield nx.relabel_nodes(graph, dict(zip(graph, numbers)))


def test_the_generators_give_all_automorphisms():
    for graph in random_graphs(300):
        moves = automorphism_generators(snapshot(graph))
        identity = tuple(range(len(graph)))
        group = spanning_forest([identity], lambda g, s=moves: [tuple(h[v] for v in g) for h in s])
        maps = nx.isomorphism.GraphMatcher(graph, graph).isomorphisms_iter()
        assert set(group) == {tuple(images[v] for v in identity) for images in maps}


def test_sage_and_our_search_give_the_same_answers(sage):
    def names(graph):
        classes = sage_nac.NAC_colorings_isomorphism_classes(graph)
        return [[(c.name(), c) for c in members] for members in classes]

    for graph in random_graphs(120):
        for call in (names, sage_nac.Cn_symmetries, sage_nac.Cs_symmetries):
            assert call(graph) == call(sage.Graph(graph))


def test_other_graphs_need_no_sage(python):
    code = """if True:
        import sys; sys.modules["sage"] = None
        import networkx, sage_nac
        graph = networkx.complete_bipartite_graph(3, 3)
        first, second = sage_nac.NAC_colorings_isomorphism_classes(graph, names="papers")
        print(first[0].is_isomorphic(first[1]), first[0].is_isomorphic(second[0]))
        print(len(sage_nac.Cs_symmetries(graph)), len(sage_nac.Cn_symmetries(graph, order=6)))
        classifier = sage_nac.MotionClassifier(graph)
        print(len(classifier.possible_motion_types_and_active_NACs(show_table=False)))
    """
    assert python(code).split() == ["True", "False", "21", "6", "4"]
