"""A single NAC-coloring: its class, the ways to give one, its check, and how it stands to others.

A *NAC-coloring* makes each edge red or blue, uses both colors, and has no *almost cycle*, which is
a cycle with exactly one edge of some color. Its *swap* has red and blue exchanged. Inside the
package a coloring is a *mask*, an integer in which bit e is set if edge e is blue.
"""
