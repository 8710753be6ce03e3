"""The compiled kernel. It knows integers and bitsets only, and never imports Sage.

A *mask* is a coloring with one bit for each edge, set if the edge is blue. *Work* is a reproducible
measure of time, in about nanoseconds. Every long loop calls ``poll`` of runtime.pyx after two
milliseconds of work, and takes its memory from a ``Pool``, so that it can be stopped at any time.
"""
