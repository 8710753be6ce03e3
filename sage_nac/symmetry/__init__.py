"""Colorings under the automorphisms of their graph.

Two colorings are *isomorphic* if an automorphism maps one to the other or to its swap, and the
names of colorings follow these classes. A *rotation* is an automorphism whose orbits have one size
n or are fixed vertices, no two of them adjacent. A *reflection* is one of order two. A motion that
keeps a rotation needs a *symmetric* NAC-coloring, and one that keeps a reflection needs a
*pseudo-RS-coloring* in red, blue and gold. The automorphisms themselves come from ``graphs/``.
"""
