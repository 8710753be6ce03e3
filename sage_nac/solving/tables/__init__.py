"""The compiled dynamic program: planning a program, and running it.

The edges are colored one after another. The *frontier* has the vertices with both colored and
uncolored edges, and the *state* of a partial coloring is what the frontier sees of it. A *table*
has a value, such as a count, for each state. A *program* is the list of steps from table to table.
A *piece* is a share of a table that is taken to the end by itself. planning.py chooses a program,
execution.py runs it, and queries.py and tracing.py read answers from it.
"""
