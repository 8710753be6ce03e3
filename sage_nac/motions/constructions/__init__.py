"""Constructions: the motions that the package builds for a graph, choosing the points itself.

The *grid construction* turns a NAC-coloring into a motion, and the *mirror construction* does so
for a pseudo-RS-coloring. A *linkage* is a known motion that passes to each graph with an *embedding
along its bars*; the moving deltoid, whose embeddings are the *spatial* ones, and Dixon's second
motion are linkages. Other constructions put vertices of degree two back into a motion, move the
components of a graph apart, or take a user's formulas or samples.
"""
