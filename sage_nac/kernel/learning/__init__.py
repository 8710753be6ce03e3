"""The search that learns: conflict-driven clause learning, with two rules on components.

It answers hard questions of yes or no. There is a *variable* for each class of edges, and the
*literal* ``2 * variable + color`` says that the class has this color, 0 for red and 1 for blue. A
*clause* is a list of literals of which one must hold. The search colors classes by *decisions*, and
*propagation* colors those that are then forced. At a *conflict* it learns a clause that says why,
and jumps back. search.pyx has the main loop, and state.pxi has all its thresholds.
"""
