"""Proofs that a graph has no NAC-coloring or is not movable. Start at ``proving.py``.

A coloring is *valid* if no cycle has exactly one edge of some color. Edges *agree* if each valid
coloring gives them one color, and a *body* is a connected set of edges that are known to agree. A
proof is a list of *steps*, each of which follows one *rule* of ``checker.py``. A *derivation* is a
proof while it grows. An *argument* is the tree of the theorems behind a verdict "no".
"""
