"""A census shows its progress only to someone who watches, and never depends on standard error."""

import io
import sys

import networkx as nx
import pytest

from sage_nac import TimeLimitExceeded
from sage_nac.census import count_in_pieces, load_census, maximize, run_census


class Terminal(io.StringIO):
    def isatty(self):
        return True


class BreakingTerminal(Terminal):
    def write(self, text):
        self.close()


class Logger:
    def write(self, text):
        pass

    def flush(self):
        pass


def closed():
    stream = Terminal()
    stream.close()
    return stream


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("stream", [closed, type(None), Logger, BreakingTerminal])
def test_the_answers_come_whatever_becomes_of_it(stream, jobs, tmp_path, clock, monkeypatch):
    clock.step = 4
    monkeypatch.setattr(sys, "stderr", stream())
    options = {"jobs": jobs, "progress": True}
    census = {"graphs": ["Bw", "EFz_"], "function": len, "graph_type": "networkx"}
    assert run_census(tmp_path / "a", **census, **options).values == {3: 1, 6: 1}
    assert count_in_pieces(nx.petersen_graph(), tmp_path / "b", **options) == 236
    assert maximize(5, steps=100, seed=1, **options).score == 1


def test_a_warning_that_cannot_be_written_costs_no_answer(python, tmp_path):
    run_census(tmp_path, minimally_rigid=6)
    (tmp_path / "shards" / "000000.json").write_text("")
    code = "import sys; from sage_nac.census import run_census; sys.stderr.close()\n"
    assert python(f"{code}print(run_census({str(tmp_path)!r}, minimally_rigid=6).total)") == "26"


@pytest.mark.parametrize(
    ("stream", "progress", "is_shown"),
    [(Terminal, True, True), (Terminal, False, False), (io.StringIO, True, False)],
)
def test_the_shards_done_and_the_time_left(
    stream, progress, is_shown, tmp_path, clock, monkeypatch
):
    def taking_a_minute(graph):
        clock.advance(60)

    options = {"graphs": ["Bw"] * 10, "function": taking_a_minute, "graph_type": "networkx"}
    options |= {"recognize_by": "values", "jobs": 1}
    run_census(tmp_path, max_shards=4, progress=False, **options)
    monkeypatch.setattr(sys, "stderr", screen := stream())
    run_census(tmp_path, progress=progress, **options)
    assert ("6 of 10 shards, 60% done, about 4 min left" in screen.getvalue()) == is_shown
    assert bool(screen.getvalue()) == is_shown


def test_a_time_limit_stops_the_reading_of_many_shards(tmp_path, clock):
    run_census(tmp_path, graphs=["Bw"] * 10, jobs=1)
    clock.step = 1
    with pytest.raises(TimeLimitExceeded):
        load_census(tmp_path, time_limit=5)


def test_a_time_limit_of_infinity_is_none(tmp_path):
    first = run_census(tmp_path, graphs=["EFz_"], time_limit=float("inf"))
    assert run_census(tmp_path, graphs=["EFz_"]) == first
