"""Spreading a call's work over threads, processes or a Dask cluster. Start at running.py.

A *task* is one argument of the function that does the work. A *worker* does one task at a time.
It is a thread (threads.py), a child process (processes.py), or a thread of a Dask worker
(cluster.py for our side, on_worker.py for theirs, and packing.py for what passes between them).
Workers take their number and their memory from the call's context, show no progress, and stop when
the call does. ``in_child_process`` uses one child to make a library's function interruptible.
"""
