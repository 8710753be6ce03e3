"""No process outlives its purpose, and the workers share one memory budget."""

import multiprocessing
import os
import signal
import subprocess
import sys

import networkx as nx
import pytest
from waiting import children_of, is_running, wait_until

from sage_nac.census import maximize, run_census
from sage_nac.kernel.runtime import watching
from sage_nac.runtime.context import Context
from sage_nac.runtime.errors import ChildDied
from sage_nac.runtime.memory import memory_budget
from sage_nac.runtime.workers.processes import in_child_process
from sage_nac.runtime.workers.running import Workers

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
OWN = {"minimally_rigid": 6, "shards": 4, "graph_type": "networkx", "jobs": 2}
# A loop in C that holds the GIL for ever, as Singular does.
BUSY = "lambda *_: (print(flush=True), sum(itertools.repeat(0)))"
# geng searches for ages before it writes a first graph of this class.
SILENT_CLASS = "-c -t -f -d5 -D5 30"


def test_a_child_returns_its_result_its_error_or_its_death():
    assert in_child_process(os.getppid) == os.getpid()
    with pytest.raises(ZeroDivisionError):
        in_child_process(lambda: 1 / 0)
    with pytest.raises(ChildDied, match="ended with status 3"):
        in_child_process(lambda: os._exit(3))


@on_linux
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT], ids=["kill", "interrupt"])
@pytest.mark.parametrize(
    ("call", "children"),
    [
        (f"in_child_process({BUSY})", 1),
        (f"[*results_in_order({BUSY}, [0, 1], in_python=True)]", 2),
        (f"[*graphs_of_class({SILENT_CLASS.split()}, 0, 1)]", 1),
    ],
    ids=["one", "pool", "geng"],
)
def test_busy_children_end_with_their_parent(call, children, ending):
    code = (
        "import itertools, signal, sys\n"
        "from sage_nac.runtime.workers.processes import in_child_process\n"
        "from sage_nac.runtime.workers.running import results_in_order\n"
        "from sage_nac.runtime.context import Context\n"
        "from sage_nac.families.geng import graphs_of_class\n"
        "from sage_nac.kernel.runtime import watching\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"with Context(jobs=2), watching(lambda: 'geng' in sys.argv and print(flush=True)): {call}"
    )
    command = [sys.executable, "-c", code, "geng" if "class" in call else "fork"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as parent:
        for _ in range(children):
            parent.stdout.readline()
        pids = children_of(parent.pid)
        parent.send_signal(ending)
        parent.wait()
    assert len(pids) == children
    wait_until(lambda: not any(map(is_running, pids)))


@on_linux
def test_a_census_and_a_search_leave_no_process_behind(tmp_path):
    before = set(children_of(os.getpid()))
    run_census(tmp_path / "a", function=len, **OWN)
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        run_census(tmp_path / "b", function=lambda G: 1 / 0, **OWN)
    maximize(6, steps=10, score=len, graph_type="networkx", jobs=2)
    assert set(children_of(os.getpid())) <= before


def census_of_orders(folder):
    return run_census(folder, function=len, **OWN).values


def test_a_census_runs_inside_a_pool_and_a_pool_inside_a_census(tmp_path):
    def with_a_pool(graph):
        with multiprocessing.get_context("fork").Pool(1) as pool:
            return pool.apply(len, [graph])

    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(census_of_orders, [tmp_path / "a"]) == {6: 13}
    options = OWN | {"minimally_rigid": 4}
    assert run_census(tmp_path / "b", function=with_a_pool, **options).values == {4: 1}


@pytest.mark.parametrize("jobs", [1, 2])
def test_sages_alarm_reaches_the_function(sage, tmp_path, jobs):
    from cysignals.alarm import AlarmInterrupt, alarm

    def waits_for_the_alarm(_):
        try:
            alarm(0.001)
            wait_until(lambda: False)
        except AlarmInterrupt:
            return "it rang"

    options = OWN | {"minimally_rigid": 5, "jobs": jobs}
    assert run_census(tmp_path, function=waits_for_the_alarm, **options).values == {"it rang": 3}


@on_linux
@pytest.mark.parametrize("options", [{"jobs": 1}, {"jobs": 2}, {"jobs": 2, "function": len}])
def test_sages_alarm_stops_a_census_with_all_its_processes(sage, tmp_path, options):
    from cysignals.alarm import AlarmInterrupt, alarm

    before = set(children_of(os.getpid()))
    armed = []

    def arm_once_it_runs():
        if (tmp_path / "job.json").exists() and not armed and os.getpid() == this_process:
            armed.append(alarm(0.001))

    this_process = os.getpid()
    with pytest.raises(AlarmInterrupt), watching(arm_once_it_runs):
        run_census(tmp_path, geng=SILENT_CLASS, **options)
    wait_until(lambda: set(children_of(os.getpid())) <= before)


@pytest.mark.parametrize("in_python", [False, True])
@pytest.mark.parametrize(("cores", "tasks", "share"), [(1, 9, 12), (3, 9, 4), (4, 2, 6)])
def test_the_workers_share_the_memory_limit(in_python, cores, tasks, share):
    with (
        Context(jobs=cores, memory_limit=12 * 2**20),
        Workers(lambda _: memory_budget(), in_python=in_python, most_tasks=tasks) as workers,
    ):
        assert list(workers.run(iter(range(tasks)))) == [share * 2**20] * tasks


def test_the_memory_limit_reaches_a_function_and_a_score(tmp_path):
    own = {"graph_type": "networkx", "jobs": 2, "memory_limit": "8M"}
    graphs = [nx.path_graph(3)] * 2
    summary = run_census(tmp_path, graphs=graphs, function=lambda G: memory_budget(), **own)
    assert summary.values == {2**22: 2}
    # The graph to start from is scored before any worker runs, so it has the whole budget.
    maximize(5, steps=1, score=lambda G: (tmp_path / f"{memory_budget()}.b").touch() or 0, **own)
    assert {int(path.stem) for path in tmp_path.glob("*.b")} == {2**22, 2**23}
    with pytest.raises(ValueError, match="memory_limit must be"):
        run_census(tmp_path / "c", minimally_rigid=5, memory_limit="much")
    assert not (tmp_path / "c").exists()
