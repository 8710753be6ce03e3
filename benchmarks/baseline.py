"""The last release as a peer. It is built on first use, unless SAGE_NAC_RELEASE names a build."""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

RELEASE = "a550e1e"
ROOT = Path(__file__).resolve().parent.parent

# The process may have one second more than the budget, since its start is not timed.
_CHILD = """
import pickle, resource, sys, time, networkx, sage_nac
question, graph, budget = pickle.load(sys.stdin.buffer)
ask = getattr(sage_nac, question)
ask(networkx.circular_ladder_graph(3))
resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time() + budget + 1),) * 2)
start = time.thread_time()  # under a limit, the clock of the process is coarse
answer = ask(graph) not in (False, None)
pickle.dump((time.thread_time() - start, answer), sys.stdout.buffer)
"""


def release_folder() -> Path:
    folder = Path(os.environ.get("SAGE_NAC_RELEASE", ROOT / "build" / f"release-{RELEASE}"))
    if not folder.exists():
        subprocess.run(["git", "clone", "-q", ROOT, folder], check=True)
        subprocess.run(["git", "checkout", "-q", RELEASE], cwd=folder, check=True)
        build = [sys.executable, "setup.py", "-q", "build_ext", "--inplace"]
        subprocess.run(build, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return folder


def timed(question: str, graph: Any, budget: float) -> tuple[float, bool | None]:
    """Return the CPU seconds of a public function on a NetworkX graph, and whether it said yes."""
    folder = str(release_folder())
    done = subprocess.run(
        [sys.executable, "-c", _CHILD],
        input=pickle.dumps((question, graph, budget)),
        stdout=subprocess.PIPE,
        cwd=folder,
        env={**os.environ, "PYTHONPATH": folder},
    )
    if done.returncode < 0:
        return budget, None
    done.check_returncode()
    seconds, answer = pickle.loads(done.stdout)
    return (seconds, answer) if seconds <= budget else (budget, None)
