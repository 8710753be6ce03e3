"""The memory budget follows the user's limit and what the system has to give."""

import pytest

from sage_nac.runtime import memory as _memory
from sage_nac.runtime.arguments import byte_count
from sage_nac.runtime.context import Context
from sage_nac.runtime.memory import memory_budget
from sage_nac.runtime.workers.running import results_in_order


def budget_under(limit):
    with Context(memory_limit=limit):
        return memory_budget()


@pytest.fixture
def a_gigabyte(monkeypatch):
    monkeypatch.setattr(_memory, "available_bytes", lambda: 10**9)


@pytest.mark.parametrize(
    ("text", "count"),
    [("500000000", 5 * 10**8), ("500M", 500 << 20), ("2G", 2 << 30), ("1.5 gb", 3 << 29),
     ("4KiB", 4096), ("1e9", 10**9), (1e9, 10**9), (float("inf"), 2**60)],
)  # fmt: skip
def test_spellings_of_a_limit(text, count):
    assert byte_count(text) == count


@pytest.mark.parametrize("bad", ["", "G", "much", "-1M", "0", "nan", "2X", 0, True, [1]])
def test_a_bad_limit_is_named(bad):
    with pytest.raises((TypeError, ValueError), match="memory_limit must be"):
        budget_under(bad)


def test_the_budget_is_a_share_of_what_is_free(a_gigabyte):
    assert [budget_under(x) for x in (None, 1000, 7e8, "2G")] == [5e8, 1000, 7e8, 9e8]


def test_an_inner_call_cannot_pass_the_outer_budget(a_gigabyte):
    with Context(memory_limit=1000, jobs=4):
        with Context(memory_limit=5000), Context(memory_limit=None):
            assert [budget_under(x) for x in (None, 10, 10**6)] == [1000, 10, 1000]
        assert list(results_in_order(lambda _: memory_budget(), range(4))) == [250] * 4
    assert memory_budget() == 5e8


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/job/step", {"job/memory.max": "9000\n", "job/memory.current": "5000\n",
                          "job/memory.stat": "anon 1\ninactive_file 700\nactive_file 300\n",
                          "job/step/memory.max": "max\n"}),
        ("4:memory:/", {"memory/memory.limit_in_bytes": "9000\n",
                        "memory/memory.usage_in_bytes": "5000\n",
                        "memory/memory.stat": "inactive_file 1\ntotal_inactive_file 1000\n"}),
    ],
)  # fmt: skip
def test_a_containers_limit_is_read(tmp_path, membership, files):
    for name, text in {**files, "cgroup": membership}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(_memory._room_in_control_groups(tmp_path / "cgroup", str(tmp_path))) == [5000]


def test_the_default_stays_under_ulimit(python):
    code = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))\n"
        "from sage_nac.runtime.memory import memory_budget\n"
        "from sage_nac.runtime.context import Context\n"
        "with Context(memory_limit='5G'): print(len(bytearray(memory_budget())) >> 20)"
    )
    assert 100 < int(python(code)) < 300


@pytest.mark.slow
def test_the_default_stays_under_a_dask_workers_limit():
    from distributed import Client

    options = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None}
    with Client(memory_limit="500MB", **options) as client:
        assert 10**7 < client.submit(memory_budget).result() < 10**8
