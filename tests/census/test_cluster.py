"""Censuses, searches and counts on real Dask clusters, on the loopback address."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import networkx as nx
import pytest
from waiting import children_of, is_running, wait_until

import sage_nac
from sage_nac.census import CensusError, count_in_pieces, load_census, maximize, run_census
from sage_nac.families import geng
from sage_nac.kernel.runtime import watching
from sage_nac.runtime.memory import memory_budget

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:.*has no workers")]
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
SIX = {"minimally_rigid": 6, "graph_type": "networkx"}


class Cluster(ExitStack):
    """The programs ``dask scheduler`` and ``dask worker``. The first has no sage_nac or Sage.

    The geng of all its processes holds the part 1/2 back until the file ``gate`` exists. It
    writes its process number into the file ``held``.
    """

    def __init__(self, folder, allowed_failures=0):
        super().__init__()
        self.folder, self.gate, self.held = folder, folder / "gate", folder / "held"
        (folder / "geng").write_text(
            f'#!/bin/sh\ncase "$*" in *" 1/2") echo $$ >> "{self.held}"\n'
            f'until [ -e "{self.gate}" ]; do sleep 0.1; done;; esac\n'
            f'exec "{geng.find_geng()}" "$@"\n'
        )
        (folder / "geng").chmod(0o755)
        self.environment = {
            **os.environ,
            "SAGE_NAC_GENG": str(folder / "geng"),
            "DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": str(allowed_failures),
        }
        file = folder / "scheduler.json"
        self.scheduler = self.dask(
            "scheduler", "--port", "0", "--scheduler-file", file, without=("sage_nac", "sage")
        )
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def start(self, *arguments, **options):
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, cwd=self.folder, env=self.environment, **options)
        self.enter_context(process)
        self.callback(process.kill)
        return process

    def dask(self, *arguments, without=()):
        code = (
            f"import sys; sys.modules.update(dict.fromkeys({without}))\n"
            f"from distributed.cli.dask_{arguments[0]} import main; main()"
        )
        return self.start("-c", code, *arguments[1:], *LOOPBACK)

    def worker(self, threads=1, **options):
        settings = ["--nthreads", threads, "--no-nanny", "--memory-limit", "600MB"]
        return self.dask("worker", self.address, *settings, **options)

    def census(self):
        """Start a census of two shards, of which the second waits for the gate."""
        options = ["--minimally-rigid", 9, "--out", "c", "--scheduler", self.address]
        return self.start("-m", "sage_nac", "census", *options, stderr=subprocess.PIPE, text=True)

    def wait_until_held(self):
        """Return the process that holds the second shard back."""
        pid = int(wait_until(lambda: self.held.exists() and self.held.read_text()))
        self.held.unlink()
        return pid

    def wait_until_half_done(self):
        self.wait_until_held()
        wait_until(lambda: list(self.folder.glob("c/shards/*.json")))


@pytest.fixture
def cluster(tmp_path):
    with Cluster(tmp_path) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """A cluster for the tests that leave it whole: one worker with one thread, and no Sage."""
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.only_worker = cluster.worker(without=("sage",))
        yield cluster


def last_words(census):
    # On a busy machine the workers may be late, which is worth a warning.
    (line,) = [text for text in census.communicate()[1].splitlines() if "no workers" not in text]
    assert census.returncode == 1 and "run the same command again" in line
    return line


def test_a_function_from_sages_prompt_uses_pari_gap_and_the_alarm(sage, tmp_path):
    from distributed import LocalCluster

    prompt = dict(vars(sage), __name__="__main__", time=time)
    program = """
def rings():
    try:
        alarm(0.001)
        while True: time.sleep(float(0.01))
    except AlarmInterrupt:
        return True
def f(G):
    return (len(factor(2^67 - G.order() + 5)), G.automorphism_group().order(), RDF(G.size()),
        str(gp("2+3")), libgap.Factorial(4).sage(), graphs.CycleGraph(3).size() * 0.5, rings())"""
    exec(sage.preparse(program), prompt)
    options = {"minimally_rigid": 6, "shards": 3, "function": prompt["f"]}
    with LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        summary = run_census(tmp_path / "a", scheduler=cluster.scheduler_address, **options)
    assert summary.values[2, 72, 9.0, "5", 24, 1.5, True] == 1  # K33
    assert summary == run_census(tmp_path / "b", jobs=1, **options)


def test_functions_that_fail_crash_or_have_changed(shared, tmp_path):
    options = {"scheduler": shared.address, **SIX}
    with pytest.raises(RuntimeError, match=r"failed on the graph E.*ZeroDivisionError"):
        run_census(tmp_path / "a", function=lambda G: 1 / 0, **options)
    with pytest.raises(CensusError, match=r"ended with signal 9; .* again"):
        run_census(tmp_path / "b", function=lambda G: os.kill(os.getpid(), 9), **options)
    setting = tmp_path / "setting"
    options["function"] = lambda G: setting.exists()
    assert run_census(tmp_path / "c", **options).values == {False: 13}
    setting.touch()
    with pytest.raises(CensusError, match="had the value False and now has True"):
        run_census(tmp_path / "c", **options)


def test_an_infinite_value_comes_back_from_the_workers(shared, tmp_path):
    options = {"function": lambda G: (float("inf"), -float("inf")), "scheduler": shared.address}
    for _ in range(2):
        assert repr(run_census(tmp_path, **options, **SIX).values) == "{(inf, -inf): 13}"


def test_classes_iterables_and_verdicts_with_a_client(shared, tmp_path):
    from distributed import Client

    sources = [{"geng": "-c -d4 -D4 8"}, {"graphs": ["Bw", "EFz_"], "verdicts": True}]
    with Client(shared.address, set_as_default=False) as client:
        for i, source in enumerate(sources):
            found = run_census(tmp_path / f"there{i}", scheduler=client, **source)
            assert found == run_census(tmp_path / f"here{i}", jobs=1, **source)


def test_a_count_in_pieces_begins_on_a_cluster_and_ends_here(shared, tmp_path):
    graph = nx.heawood_graph()
    expected = sage_nac.count_NAC_colorings(graph, algorithm="search")
    assert count_in_pieces(graph, tmp_path, pieces=8, scheduler=shared.address) == expected
    first, _, *_ = sorted(tmp_path.glob("pieces/*.json"))
    first.unlink()
    assert count_in_pieces(graph, tmp_path, jobs=1) == expected


def test_a_task_gets_a_part_of_its_workers_memory(shared, tmp_path):
    options = {"function": lambda G: memory_budget(), "scheduler": shared.address, **SIX}
    assert 2**25 < max(run_census(tmp_path / "a", **options).values) < 300 * 10**6
    assert run_census(tmp_path / "b", memory_limit="9M", **options).values == {9 * 2**20: 13}


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_or_lost_client_frees_the_worker(shared, tmp_path, ending):
    census = shared.census()
    pid = shared.wait_until_held()
    census.send_signal(ending)
    census.wait()
    wait_until(lambda: not is_running(pid))
    # The worker's only thread is free again.
    assert run_census(tmp_path, minimally_rigid=6, scheduler=shared.address).total == 26


def test_an_interrupt_ends_a_busy_function(shared, tmp_path):
    def endless(_):
        (tmp_path / f"{os.getpid()}.pid").touch()
        time.sleep(10**6)

    def interrupt_once_it_runs():
        if list(tmp_path.glob("*.pid")):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), watching(interrupt_once_it_runs):
        run_census(tmp_path / "c", function=endless, scheduler=shared.address, **SIX)
    wait_until(lambda: not children_of(shared.only_worker.pid))


def test_a_search_gives_what_local_cores_do_with_one_process_for_a_thread(
    shared, clock, monkeypatch
):
    there = {"seed": 1, "scheduler": shared.address}
    assert maximize(11, steps=1500, **there) == maximize(11, steps=1500, seed=1)
    assert maximize(10, time_limit=10, improved=lambda *_: clock.advance(6), **there).steps > 0

    processes = []
    scored = {"score": lambda G: G.degree(0), "graph_type": "networkx", "steps": 1500}
    monkeypatch.setattr("sage_nac.records.search._ROUND", 1)
    with watching(lambda: processes.append(len(children_of(shared.only_worker.pid)))):
        found = maximize(6, **scored, **there)
    assert (
        found == maximize(6, seed=1, jobs=1, **scored) and max(processes) <= 2
    )  # one may be ending
    wait_until(lambda: not children_of(shared.only_worker.pid))


def test_a_killed_workers_shard_is_repeated(tmp_path):
    with Cluster(tmp_path, allowed_failures=3) as cluster:
        first, census = cluster.worker(threads=2), cluster.census()
        cluster.wait_until_half_done()
        first.kill()
        first.wait()
        cluster.gate.touch()
        cluster.worker()
        assert census.wait() == 0
    assert load_census(tmp_path / "c") == run_census(tmp_path / "local", minimally_rigid=9)


def test_a_killed_scheduler_ends_in_one_line(cluster, tmp_path):
    cluster.worker(threads=2)
    census = cluster.census()
    cluster.wait_until_half_done()
    cluster.scheduler.kill()
    assert f"the scheduler at {cluster.address} was lost" in last_words(census)
    assert load_census(tmp_path / "c").shards_done == 1


def test_no_worker_is_a_warning_and_too_many_killed_ones_end_in_one_line(cluster):
    census = cluster.census()
    assert "has no workers; waiting" in census.stderr.readline()
    worker = cluster.worker(threads=2)
    cluster.wait_until_half_done()
    worker.kill()
    assert "workers died" in last_words(census)


def test_a_worker_without_the_package_is_named(cluster):
    cluster.worker(without=("sage_nac",))
    with pytest.raises(CensusError, match="a worker lacks sage_nac"):
        run_census(cluster.folder / "c", minimally_rigid=6, scheduler=cluster.address)
