"""Searches that walk through all colorings, one after another. All derive from ``base.Search``.

A search can be paused and resumed, and its order is the same on every processor. The included files
are compiled twice, into portable.pyx and avx2.pyx. dispatch.py picks the search that suits a graph.
The estimators live here too, since they follow samples of the same search trees.
"""
