"""The search for minimally rigid graphs with many NAC-colorings. Start at search.py.

A graph's *score* is its number of colorings, or the value of a user's function. A *step* moves one
edge. A *climb* (climbs.py) improves one graph by some hundred steps, and is a worker's task. The
search keeps the best graphs of each order (kept_graphs.py), and new climbs start from those. Its
*state* is these graphs with the work done so far, which a folder can hold (search_folder.py).
"""
