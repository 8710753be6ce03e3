"""The command ``sage-nac``. Start at program.py. No module here imports Sage.

options.py lists the commands and their options. Each command has a module with ``run(options)``,
which may return an exit status. It runs in a context with the user's jobs, memory limit and wish
for progress. The time limit is for each graph, so the command applies it. A *filter* is a command
that answers each graph of its input; pipeline.py feeds it batches on all cores. rows.py words the
results, and streams.py is the one way out for results and messages.
"""

from sage_nac.cli.program import main

__all__ = ["main"]
