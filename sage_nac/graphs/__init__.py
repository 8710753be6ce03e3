"""Graphs before any coloring: the user's graph as numbers, and small helpers on numbered graphs.

A *snapshot* is a private copy of the user's graph with the vertices 0..n-1, and every call begins
by making one. The user's points and numbers on edges are read here too, and an exact number becomes
a float through an *enclosure*, an interval that holds it. Each helper has its one home here:
union-find, breadth-first search, 4-cycles, equations over GF(2) and automorphisms.
"""
