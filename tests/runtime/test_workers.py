"""Workers in this thread, in other threads and in processes all behave alike."""

import itertools
import os
import threading

import pytest

from sage_nac import TimeLimitExceeded
from sage_nac.kernel.runtime import poll, watching
from sage_nac.runtime.context import Context, current, within
from sage_nac.runtime.errors import CensusError, ChildDied
from sage_nac.runtime.workers.processes import in_child_process
from sage_nac.runtime.workers.running import Workers, results_in_order

each_kind = pytest.mark.parametrize(
    ("jobs", "in_python"), [(1, True), (3, False), (3, True)], ids=["here", "threads", "processes"]
)


def endless(_task=None):
    while True:
        poll()


@each_kind
def test_every_task_is_done_once(jobs, in_python):
    squares = [x * x for x in range(50)]
    with Context(jobs=jobs), Workers(lambda x: x * x, in_python=in_python) as workers:
        assert workers.width() == jobs
        assert sorted(workers.run(range(50))) == list(workers.in_order(range(50))) == squares


@each_kind
def test_a_task_has_one_job_and_its_part_of_the_memory_and_is_silent(jobs, in_python):
    def settings(_task):
        return current().jobs, current().memory_limit, current().progress

    with Context(jobs=jobs, memory_limit=600, progress=True):
        results = results_in_order(settings, range(4), in_python=in_python)
    for found in results:
        assert found == (1, 600 // jobs, False)
        assert current().progress is None


@each_kind
def test_the_first_failure_is_the_one_raised(jobs, in_python):
    with Context(jobs=jobs), Workers(int, in_python=in_python) as workers:
        for method in (workers.run, workers.in_order):
            with pytest.raises(ValueError, match="first"):
                list(method(["1", "first", "second", "2"]))


@each_kind
def test_a_time_limit_stops_all_workers(clock, jobs, in_python):
    threads, clock.step = threading.active_count(), 1
    with pytest.raises(TimeLimitExceeded), Context(jobs=jobs, time_limit=3):
        list(results_in_order(endless, itertools.count(), in_python=in_python))
    assert threading.active_count() == threads


@each_kind
def test_a_time_limit_stops_endless_tasks_that_are_too_short_to_poll(clock, jobs, in_python):
    clock.step = 1
    context = Context(jobs=jobs, time_limit=3)
    with pytest.raises(TimeLimitExceeded), context, Workers(abs, in_python=in_python) as workers:
        sum(workers.run(itertools.count()))


@each_kind
def test_a_pause_in_the_tasks_brings_out_all_results(jobs, in_python):
    seen = []

    def tasks():
        yield from (-1, -2, None)
        assert seen == [1, 2]
        yield -3

    with Context(jobs=jobs):
        for result in results_in_order(abs, tasks(), in_python=in_python):
            seen.append(result)
    assert seen == [1, 2, 3]


def test_shared_tasks_run_side_by_side_and_the_first_runs_here():
    meeting, threads = threading.Barrier(3), {}

    def meet(task):
        meeting.wait(600)
        threads[task] = threading.get_ident()

    with Context(jobs=3), Workers(meet) as workers:
        workers.share("abc")
    assert threads["a"] == threading.get_ident() and len(set(threads.values())) == 3


def test_a_crash_is_an_error():
    with Context(jobs=2):
        with pytest.raises(ChildDied, match="status 3"):
            list(results_in_order(os._exit, [3], in_python=True))
        with pytest.raises(CensusError, match="crashed"), Workers(os._exit, in_python=True) as pool:
            list(pool.run([3]))


def test_a_task_and_a_result_larger_than_a_pipe_arrive_whole():
    data = os.urandom(5_000_000)
    with Context(jobs=2):
        assert list(results_in_order(lambda d: d[::-1], [data], in_python=True)) == [data[::-1]]


def test_only_the_parent_keeps_the_time(clock):
    parent, clock.step = os.getpid(), 1

    def refuse_a_child():
        assert os.getpid() == parent

    with watching(refuse_a_child):
        assert within(3, lambda: in_child_process(endless)) is None
