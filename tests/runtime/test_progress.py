"""The line of status and the messages, whatever becomes of standard error."""

import io
import os
import re
import subprocess
import sys
import warnings

import pytest
from broken_streams import Logger, closed_file

from sage_nac.census import load_census, run_census
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.context import Context
from sage_nac.runtime.progress import StatusLine, say, someone_watches, warn
from sage_nac.runtime.workers.processes import in_child_process


class Terminal(io.StringIO):
    def isatty(self):
        return True


def long_call(clock, progress, midway=lambda: None):
    with Context("at work", progress=progress):
        for step in range(10):
            clock.advance(1)
            poll()
            if step == 5:
                midway()
                say("half is done")
        return in_child_process(lambda: 42)


@pytest.mark.parametrize("progress", [None, True])
@pytest.mark.parametrize(
    "stream", [closed_file, lambda: None, Logger, lambda: Logger(2), object, io.BytesIO]
)
def test_a_call_returns_its_answer(clock, monkeypatch, capsys, stream, progress):
    monkeypatch.setattr(sys, "stderr", stream())
    assert long_call(clock, progress) == 42
    assert not someone_watches() and capsys.readouterr().out == ""


def test_a_terminal_may_close_in_the_middle_of_a_call(clock, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    shown = []
    assert (
        long_call(clock, None, lambda: (shown.append(terminal.getvalue()), terminal.close())) == 42
    )
    assert shown[0].endswith("\rsage_nac: 6 s, at work")


def test_a_logger_gets_the_progress_that_was_asked_for(clock, monkeypatch):
    monkeypatch.setattr(sys, "stderr", logger := Logger())
    long_call(clock, None)
    assert logger.texts == ["half is done\n"]
    long_call(clock, True)
    assert logger.texts[1] == "\rsage_nac: 3 s, at work"
    # The line is erased before a message, and at the end.
    before_message = logger.texts[logger.texts.index("half is done\n", 1) - 1]
    assert before_message.isspace() and logger.texts[-1].isspace()


def test_a_description_that_fails_costs_no_answer(clock, capsys):
    with Context(lambda: 1 / 0, progress=True):
        clock.advance(10)
        poll()
    assert capsys.readouterr().err == ""


def test_a_message_tells_whether_it_was_written(monkeypatch, tmp_path):
    with open(tmp_path / "log", "w", encoding="ascii") as log:
        monkeypatch.setattr(sys, "stderr", log)
        log.write("first\n")
        assert say("Möbius")
        log.write("last\n")
    assert not say("too late")
    assert (tmp_path / "log").read_text() == "first\nM\\xf6bius\nlast\n"


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_standard_error_does_not_change_pythons_exit_status(unbuffered):
    code = "from sage_nac.runtime.progress import say; print(say('lost'))"
    with open("/dev/full", "wb") as full:
        done = subprocess.run(
            [sys.executable, "-c", code],
            stdout=subprocess.PIPE,
            stderr=full,
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
        )
    assert (done.returncode, done.stdout) == (0, b"False\n")


def test_a_warning_names_the_users_line_and_may_be_made_an_error(tmp_path):
    run_census(tmp_path, graphs=["Bw"])
    (tmp_path / "shards" / "000000.json").write_text("")
    with pytest.warns(UserWarning, match="is damaged") as caught:
        load_census(tmp_path)
        run_census(tmp_path, graphs=["Bw"])
    assert [warning.filename for warning in caught] == [__file__] * 2
    with warnings.catch_warnings(), pytest.raises(RuntimeWarning):
        warnings.simplefilter("error")
        warn("much memory", RuntimeWarning)


def test_a_warning_that_cannot_be_shown_costs_no_motion(python):
    code = """
import sys, warnings, sage.all, sage_nac
coloring = sage.all.graphs.CycleGraph(4).NAC_colorings_fast().given(same=[((0, 1), (1, 2))])[0]
with warnings.catch_warnings(record=True) as caught:
    coloring.motion()
sys.stderr.close()
print(len(caught), coloring.motion().is_proved())
"""
    assert python(code) == "1 True"


def test_of_two_lines_the_later_call_has_the_display(clock, capsys):
    earlier = StatusLine(lambda: "earlier", clock() - 20, always=True)
    later = StatusLine(lambda: "later", clock() - 10, always=True)
    for step in (earlier, later, earlier, later, later.erase, earlier, earlier.erase):
        clock.advance(1)
        step()
    assert re.findall(r"s, (\w+)", capsys.readouterr().err) == [
        "earlier",
        "later",
        "later",
        "earlier",
    ]
