"""Motions: the class that users get, its pictures, and what all constructions share.

A *realization* of a graph is a point of the plane for each vertex, and a *motion* is a realization
for each value of a parameter t, with the same edge lengths throughout. A *placement* is the rule
that computes these points in a given *arithmetic*, and its *sweep* is the range of t. The *spread*
of a realization is the least distance of two vertices over the greatest; among equally valid
motions, one with a large spread is shown.

The files here import from no subfolder. ``realizations/`` works on one given realization. Above
it, ``constructions/`` chooses the points for a graph, and ``frameworks/`` keeps the user's points.
Neither of these two imports the other.
"""
