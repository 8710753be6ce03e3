"""The lazy collections of colorings.

A *collection* stores no colorings. Each access starts a search, which finds one coloring of each
swapped pair, always in the same order. sequence.py has iteration, indices and lists, and
collection.py adds the questions that ``solving/`` answers. given.py reads the conditions of
``given``, and list_budget.py tells whether a list fits into the memory. algorithms.py and
cartesian.py have the public functions, and sage_set.py shows a collection to Sage as a set.
"""
