"""The search for minimally rigid graphs with many NAC-colorings. Start at search.py."""
