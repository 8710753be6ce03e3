"""Graphs with all their colorings, random conditions, and a way to force each engine."""

import random
from functools import cache

import networkx as nx
import oracle
import pytest

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.search.general import GeneralSearch
from sage_nac.listing import collection
from sage_nac.solving import thresholds
from sage_nac.solving.engines import chooser, finding
from sage_nac.solving.questions import orbits, parts, polynomial
from sage_nac.solving.reductions import blocks

ENGINES = ("auto", "tables", "layers", "walk", "general search")


def force(monkeypatch, engine):
    """Make one engine answer every question. Only the general search keeps branch and bound."""
    if engine == "auto":
        return

    def tune(**values):
        for name, value in values.items():
            monkeypatch.setattr(thresholds, name, value)

    monkeypatch.setattr(parts, "small_count", lambda _: None)
    tune(RECORDING_WORK=0, QUICK_SEARCH=0, FEW_FOR_ORBITS=0, FEW_FOR_MONO_CLASSES=-1)
    tune(BOUNDING_HEAD_START_AN_EDGE=0, LONGEST_HEAD_START=0, LEARNING_SHARE=0, DOUBLING_SHARE=0)
    endless, none = thresholds.Tuning(trial=10**12), thresholds.Tuning(trial=0)
    if engine == "tables":
        tune(COUNTING=none, WEIGHING=none, SAMPLING=none, TABLES_START_UP=0, HOPELESS_SEARCH=0)
    elif engine == "layers":
        tune(WEIGHING=endless, TABLES_START_UP=10**12)
    else:
        tune(COUNTING=endless, WEIGHING=endless)
    if engine == "general search":
        tune(BOUNDING_HEAD_START_AN_EDGE=10**12)
        for module in (chooser, collection, finding, parts, polynomial):
            monkeypatch.setattr(
                module, "new_search", lambda g, ties=(): GeneralSearch(EdgeClasses(g).relate(ties))
            )
        for module in (blocks, orbits):
            monkeypatch.setattr(module, "colorings_are_cuts", lambda _: False)


def glued(pieces, generator):
    """Return the graphs joined at random vertices, with some ears, and relabeled at random."""
    graph = nx.empty_graph(1)
    for piece in pieces:
        joint = generator.choice(list(graph)) if generator.random() < 0.9 else len(graph)
        names = {v: len(graph) + v if v else joint for v in piece}
        graph = nx.compose(graph, nx.relabel_nodes(piece, names))
        graph = nx.convert_node_labels_to_integers(graph)
    for edge in generator.sample(list(graph.edges), generator.randint(0, 2)):
        nx.add_star(graph, [len(graph), *edge])
    return nx.relabel_nodes(graph, dict(zip(graph, generator.sample(list(graph), len(graph)))))


@cache
def larger():
    """Return seeded graphs on 8 to 16 vertices, with one block or with several."""
    generator = random.Random(20)
    pieces = [
        *map(nx.cycle_graph, (3, 4, 5)), nx.path_graph(2), nx.complete_bipartite_graph(2, 3),
        nx.circular_ladder_graph(3), nx.complete_graph(4), nx.house_graph(),
    ]  # fmt: skip
    graphs = [nx.petersen_graph(), nx.circulant_graph(10, (1, 4)), nx.circular_ladder_graph(5)]
    for one_block in oracle.random_graphs(20, (8, 11), (1.6, 1.9), seed=20):
        twice = generator.choice(pieces)
        graphs += [one_block, glued([twice, twice, generator.choice(pieces)], generator)]
    return [graph for graph in graphs if graph.size() <= 20]


colorings_of = cache(oracle.nac_colorings)


def cases(part):
    """Return all graphs up to seven vertices and the larger ones, or every ``part``-th of them."""
    return oracle.atlas()[::part] + [(g, colorings_of(g)) for g in larger()[:: part // 4 + 1]]


# A quick test takes a sample, and a slow one everything.
each_engine = pytest.mark.parametrize(
    ("engine", "part"),
    [
        *((engine, 23) for engine in ENGINES),
        *(pytest.param(engine, 1, marks=pytest.mark.slow) for engine in ENGINES),
    ],
)


def random_conditions(graph, generator):
    edges = list(graph.edges)

    def some(make):
        return [make() for _ in range(generator.choice((0, 0, 1, 1, 2)) if edges else 0)]

    def edge():
        return generator.choice(edges)[:: generator.choice((1, -1))]

    def pair():
        return edge(), edge()

    return {"red": some(edge), "blue": some(edge), "same": some(pair), "different": some(pair)}
