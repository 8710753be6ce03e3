"""Counting without listing: tree decompositions and the dynamic program."""
