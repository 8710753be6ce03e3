"""A coloring, the lazy collection of colorings, and the check."""
