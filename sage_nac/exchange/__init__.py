"""Colorings, drawings and formulas on their way to and from other programs.

``colorings_json.py`` saves colorings as JSON and loads them. ``flexrilog.py`` converts them for
FlexRiLoG. ``nac_formula.py`` writes the *formula* of a graph, whose models are its NAC-colorings.
``drawings.py`` takes the *drawing* out of a file of graphs, which is the points of the vertices and
the names that its author sees.
"""
