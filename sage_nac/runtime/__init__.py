"""What every long call needs, whatever it computes.

A public function opens a ``Context`` (context.pyx) with the user's time limit, memory limit, jobs
and progress. The modules beside it check arguments, find the free memory and the cores, write to
standard error, and store a long computation in a folder from which it resumes. ``workers/`` spreads
work over threads, processes and clusters. Nothing here knows what a graph is.
"""
