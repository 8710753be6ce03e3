"""Tree decompositions of numbered graphs: checking given ones, and finding good ones.

A *tree decomposition* is a tree whose nodes are *bags* of vertices. Each edge lies in a bag, and
the bags that hold a vertex are connected. Its *width* is the size of the largest bag, less one.
The least width comes from ``from_sage.py`` for a small Sage graph, and from ``exact.py`` for any
other. ``heuristics.py`` finds a good decomposition quickly.
"""
