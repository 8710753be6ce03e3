"""A parser for each format."""
