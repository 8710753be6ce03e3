"""Graphs with all their colorings, random conditions, and a way to force each engine."""

import random
from functools import cache

import networkx as nx
import oracle
import pytest

from sage_nac.kernel.graphs.classes import EdgeClasses
from sage_nac.kernel.search.general import GeneralSearch
from sage_nac.listing import collection, sequence
from sage_nac.solving.questions import (
    lightest,
    mono_classes,
    orbits as orbit_count,
    parts,
    polynomial,
    visiting,
)
from sage_nac.solving.reductions import blocks
from sage_nac.solving.tables import execution
from sage_nac.solving.tables.planning import best_program

ENGINES = ("auto", "tables", "walk", "general search")


def force(monkeypatch, engine):
    """Make one engine answer every question. Only the general search keeps branch and bound."""
    if engine == "auto":
        return

    def alone(_search, _vertices, work):
        return work()

    def by_tables(graph, jobs, memory_limit, conditions):
        program = best_program(graph, conditions=conditions)
        if program is None:  # too many groups are open at once
            return by_walking(graph, jobs, memory_limit, conditions)
        return execution.count_pairs(program, memory_limit, jobs)

    def by_walking(graph, _jobs, _memory_limit, conditions):
        search = parts.new_search(graph, tuple(conditions.equations()))
        search.run()
        return search.found

    change = monkeypatch.setattr
    change(sequence, "_RECORDING_WORK", 0)
    change(parts.Part, "quick_count", lambda _: None)
    change(parts, "count_core", by_tables if engine == "tables" else by_walking)
    change(orbit_count, "_FEW_COLORINGS", 0)
    change(mono_classes, "_FEW_COLORINGS", -1)
    if engine == "general search":
        for module in (collection, lightest, parts, polynomial):
            change(
                module, "new_search", lambda g, ties=(): GeneralSearch(EdgeClasses(g).relate(ties))
            )
        for module in (blocks, orbit_count):
            change(module, "colorings_are_cuts", lambda _: False)
        change(lightest, "_HEAD_START_AN_EDGE", 10**12)
    else:
        change(lightest.BranchAndBound, "run", lambda *_: False)
        change(lightest, "race", alone)
    change(visiting, "race", alone)
    change(visiting, "_SHORT_WALK", 0 if engine == "tables" else 10**12)
    change(visiting, "_WORK_A_STATE", 0)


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
