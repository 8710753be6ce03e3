"""The compiled tables: every semiring, with conditions and joins, whole and in pieces."""

import json
import random
from collections import Counter
from functools import cache
from math import comb
from pathlib import Path
from unittest import mock

import networkx as nx
import oracle
import pytest

import sage_nac
from sage_nac.decompositions.heuristics import decomposition_of_order
from sage_nac.families.henneberg import random_edges
from sage_nac.graphs.snapshot import snapshot
from sage_nac.kernel.graphs.indexed import IndexedGraph
from sage_nac.kernel.tables.dispatch import vector
from sage_nac.runtime.context import Context
from sage_nac.solving import thresholds
from sage_nac.solving.conditions import NO_CONDITIONS, Conditions
from sage_nac.solving.engines import sampling
from sage_nac.solving.questions import piece_plans
from sage_nac.solving.tables import execution, planning, queries, tracing
from sage_nac.solving.tables.program import compile_schedule

# The Desargues graph. Its tables take about 2 MB.
DESARGUES = snapshot(nx.desargues_graph())


def program_of(graph, order, tree, conditions=NO_CONDITIONS):
    if tree:
        schedule = planning.tree_schedule(graph, decomposition_of_order(graph, order))
    else:
        schedule = planning.path_schedule(graph, order)
    return compile_schedule(graph, schedule, conditions)


def valid_masks(graph):
    """Return the colorings without almost cycles in both swaps, from a search."""
    full = (1 << graph.m) - 1
    masks = [0, *(c._mask for c in sage_nac.NAC_colorings(graph, algorithm="search"))]
    return masks + [mask ^ full for mask in masks]


def red_weight(mask, weights):
    return sum(weight for edge, weight in enumerate(weights) if not mask >> edge & 1)


def random_cases(count):
    for seed in range(count):
        chance = random.Random(seed)
        n = 5 + seed % 9
        graph = snapshot(nx.gnm_random_graph(n, chance.randint(n - 1, 8 * n // 5), seed))
        pairs = [chance.sample(range(graph.m), 2) for _ in range(seed % 4)]
        conditions = Conditions((e, f, chance.getrandbits(1)) for e, f in pairs)
        if not conditions.contradictory:
            program = program_of(graph, chance.sample(range(n), n), seed % 2, conditions)
            yield chance, program, [mask for mask in valid_masks(graph) if conditions.admit(mask)]


def check_all_questions(chance, program, masks):
    m = len(program.ends)
    mixed = [mask for mask in masks if 0 < mask < (1 << m) - 1]
    assert execution.count_pairs(program) == len(mixed) // 2
    degrees = [chance.randrange(4) for _ in range(m)]
    tally = Counter(red_weight(mask, degrees) for mask in masks)
    expected = [tally[k] for k in range(sum(degrees) + 1)]
    assert queries.red_weight_counts(program, degrees) == expected
    weights = [chance.randint(-3, 9) * chance.choice([1, 10**30]) for _ in range(m)]
    lightest = min(mixed, key=lambda mask: (red_weight(mask, weights), mask), default=None)
    assert queries.lightest_mask(program, weights) == lightest
    with mock.patch.object(thresholds, "MOST_SPELLED_EDGES", 0):
        traced = queries.lightest_mask(program, weights)
    assert traced in (mixed or [None])
    assert not mixed or red_weight(traced, weights) == red_weight(lightest, weights)
    assert tracing.find_mask(program) in (mixed or [None])
    assert not masks or tracing.draw_in_one_run(program, chance) in masks


@pytest.mark.parametrize("cases", [60, pytest.param(500, marks=pytest.mark.slow)])
def test_every_question_on_random_orders_with_conditions_and_joins(cases):
    for chance, program, masks in random_cases(cases):
        check_all_questions(chance, program, masks)


def test_every_question_when_every_table_is_cut_and_shared(monkeypatch):
    monkeypatch.setattr(thresholds, "RECORDS_WORTH_THREADS", 20)
    # The budget never runs out, but no step is planned to fit. So each table of more than five
    # states is cut. The room that is left is negative, and a piece may wait all the same.
    monkeypatch.setattr(thresholds, "PLANNED_SHARE", 0)
    monkeypatch.setattr(thresholds, "SMALLEST_PIECE", 6)
    monkeypatch.setattr(thresholds, "WAITING_SHARE", -1e9)
    cut = 0
    for chance, program, masks in random_cases(30):
        with Context(jobs=chance.choice([1, 1, 3])):
            check_all_questions(chance, program, masks)
        run = execution.Execution(program, vector.Polynomials([1] * len(program.ends)))
        run.tables()
        cut += run.pieces > 1
    assert cut > 5


def test_long_counts_in_records_equal_those_in_a_heap():
    for graph in (nx.circular_ladder_graph(70), nx.cycle_graph(400), nx.grid_2d_graph(4, 50)):
        program = planning.sweeping_path(snapshot(graph))
        [counted] = queries.red_weight_counts(program, [0] * graph.size())
        assert 2 * execution.fitting_pairs(program) == counted > 2**64


@pytest.mark.parametrize("planner", [planning.sweeping_path, planning.min_fill_tree])
def test_the_polynomial_of_a_long_cycle_has_binomial_coefficients(planner):
    expected = [0 if k in (1, 199) else comb(200, k) for k in range(201)]
    assert queries.red_weight_counts(planner(snapshot(nx.cycle_graph(200))), [1] * 200) == expected


def test_long_polynomials_pass_through_joins():
    graph = snapshot(oracle.partial_k_tree(120, 2, 1, keep=0.6))
    tree, path = planning.min_fill_tree(graph), planning.sweeping_path(graph)
    counts = queries.red_weight_counts(tree, [1] * graph.m)
    assert not tree.is_path and max(counts) > 2**64
    assert counts == queries.red_weight_counts(path, [1] * graph.m)


def run_with(program, **limits):
    with Context(**limits):
        return execution.Execution(program, None)


@cache
def desargues_count():
    return sage_nac.count_NAC_colorings(nx.desargues_graph(), algorithm="search")


@pytest.mark.parametrize("jobs", [1, 2])
def test_pieces_keep_to_the_budget(jobs):
    program = planning.best_program(DESARGUES)
    whole, cut = run_with(program), run_with(program, memory_limit=150_000, jobs=jobs)
    for run in (whole, cut):
        entries = [entry for table in run.tables() for entry in table.entries(None)]
        assert sum(count for _, count in entries) - 1 == desargues_count()
    assert cut.reserved_bytes <= 150_000 < whole.reserved_bytes / 4
    assert whole.pieces == 1 < cut.pieces and cut.states < 6 * whole.states


def test_pieces_meet_again_between_the_wide_parts_of_a_graph():
    chain = nx.disjoint_union_all([nx.heawood_graph()] * 12)
    chain.add_edges_from((14 * i, 14 * i + 21) for i in range(11))
    graph = snapshot(chain)
    order = [
        v for i in range(12) for v in (*range(14 * i + 7, 14 * i + 14), *range(14 * i, 14 * i + 7))
    ]
    program = program_of(graph, order, False)
    whole, cut = run_with(program), run_with(program, memory_limit=150_000)
    counts = [sum(c for t in run.tables() for _, c in t.entries(None)) for run in (whole, cut)]
    assert counts[0] == counts[1] == sage_nac.count_NAC_colorings(chain) + 1
    assert cut.pieces > 12 and cut.states < 10 * whole.states


def assert_uniform(draws, size):
    seen, expected = Counter(draws), len(draws) / size
    statistic = sum((count - expected) ** 2 / expected for count in seen.values())
    assert len(seen) == size and abs(statistic - size) < 5 * (2 * size) ** 0.5 + 2


@pytest.mark.parametrize("planner", [planning.sweeping_path, planning.min_fill_tree])
@pytest.mark.parametrize(("keeps_tables", "n"), [(True, 10), (True, 11), (True, 12), (False, 8)])
def test_tables_draw_uniformly(monkeypatch, planner, keeps_tables, n):
    graph, chance = snapshot(nx.Graph(random_edges(n, random.Random(n)))), random.Random(n)
    program = planner(graph)
    if not keeps_tables:
        program.sizes = [10.0**9] * len(program.steps)
        monkeypatch.setattr(thresholds, "REPEATED_STATES", 3e9)
        monkeypatch.setattr(thresholds, "BYTES_A_STATE", 1e-3)
    draw = sampling.table_sampler(program)
    masks = {mask for mask in valid_masks(graph) if not mask & 1}
    draws = [draw(chance) for _ in range(30 * len(masks))]
    draws = [mask ^ graph.full_mask if mask & 1 else mask for mask in draws]
    assert set(draws) == masks
    assert_uniform(draws, len(masks))


def test_a_draw_needs_no_more_memory_than_the_count():
    with Context(memory_limit=400_000):
        draw = sampling.table_sampler(planning.best_program(DESARGUES))
    masks = [draw(random.Random(seed)) for seed in (1, 2, 1)]
    assert masks[0] == masks[2] != masks[1]
    for mask in masks:
        red = [DESARGUES.index_edges()[e] for e in range(30) if not mask >> e & 1]
        assert sage_nac.is_NAC_coloring(nx.Graph(DESARGUES.index_edges()), red)


def counted_by(graph, plan):
    plan = json.loads(json.dumps(plan))
    shares = piece_plans.piece_shares(plan)
    assert not shares or sum(shares.values()) == pytest.approx(1)
    counts = {name: piece_plans.count_piece(graph, plan, name) for name in shares}
    return piece_plans.combine_pieces(plan, counts)


def test_named_pieces_add_up():
    divided = 0
    for seed in range(60):
        graph = nx.gnm_random_graph(seed % 19, seed % 19 * 5 // 3, seed)
        plan = piece_plans.plan_pieces(snapshot(graph), pieces=[None, 3, 7][seed % 3])
        assert counted_by(snapshot(graph), plan) == sage_nac.count_NAC_colorings(graph)
        divided += len(piece_plans.piece_shares(plan)) > 2
    assert divided > 10
    plan = piece_plans.plan_pieces(DESARGUES, pieces=12)
    assert len(piece_plans.piece_shares(plan)) == 12
    with Context(memory_limit=100_000):
        assert counted_by(DESARGUES, plan) == desargues_count()


def test_a_block_without_a_program_is_divided_into_cases(monkeypatch):
    monkeypatch.setattr(piece_plans, "best_program", lambda _: None)
    graph = nx.petersen_graph()
    plan = piece_plans.plan_pieces(snapshot(graph), pieces=8)
    assert len(piece_plans.piece_shares(plan)) == 8 and counted_by(snapshot(graph), plan) == 236


def test_a_changed_plan_or_another_graph_is_refused():
    plan = piece_plans.plan_pieces(DESARGUES, pieces=4)
    for graph, other, cause in [
        (snapshot(nx.dodecahedral_graph()), plan, "another graph"),
        (DESARGUES, {**plan, "blocks": 2}, "damaged"),
        (DESARGUES, [], "damaged"),
        (DESARGUES, {**plan, "version": 99}, "version 99"),
    ]:
        with pytest.raises(ValueError, match=cause):
            piece_plans.count_piece(graph, other, "0-0")


def test_the_pieces_of_a_stored_plan_keep_their_meaning():
    """If this fails, a stored count would resume with other pieces, and add up wrongly."""
    stored = json.loads(Path(__file__).with_name("stored_plan.json").read_text())
    graph = IndexedGraph(stored["vertices"], map(tuple, stored["edges"]))
    counts = {
        name: piece_plans.count_piece(graph, stored["plan"], name) for name in stored["counts"]
    }
    assert counts == stored["counts"] and len(counts) == 4
    expected = sage_nac.count_NAC_colorings(nx.Graph(stored["edges"]), algorithm="search")
    assert piece_plans.combine_pieces(stored["plan"], counts) == expected


@pytest.mark.parametrize(
    "graph",
    [
        nx.desargues_graph(),
        nx.Graph(random_edges(32, random.Random(1))),
        nx.from_graph6_bytes(
            b"Z_S??KG@??`??AA?iCgS@A?GGO_AG@g???g?_??hO@?@GC?g__?B?G???@I?"
        ),  # rich in 4-cycles
    ],
)
def test_the_planner_predicts_the_states_within_a_factor_of_ten(graph):
    program = planning.polished_path(snapshot(graph))
    run = execution.Execution(program, None)
    run.tables()
    assert 1 / 10 < run.states / program.states < 10
