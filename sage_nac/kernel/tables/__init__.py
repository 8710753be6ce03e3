"""The state tables of the dynamic program.

A *state* says how the colored part of a graph connects the vertices that still have uncolored
edges. A *table* has a value for each state, such as a count. The included files are compiled twice,
into portable.pyx and avx2.pyx, and dispatch.py picks the one that suits the processor.
"""
