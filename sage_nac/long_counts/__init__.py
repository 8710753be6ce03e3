"""One exact count that is stored piece by piece, so that it can be resumed.

A *piece* is a share of the count that is computed by itself, and the *plan* names all pieces. Both
come from solving/. This folder has the workers compute the pieces, keeps them on disk, and combines
them.
"""
