"""From a question about the NAC-colorings of a graph to its answer, without a list of them.

A coloring is *valid* if it has no almost cycle, so the valid colorings are the NAC-colorings and
the two with a single color. A *pair* is a coloring together with its swap. *Work* is the kernel's
reproducible measure of time, in about nanoseconds. Each row imports only from the rows below it:

- ``questions/`` has the public calls. They reduce the graph, and combine the answers for its parts.
- ``engines/`` chooses, for one part, between a search and the tables.
- ``tables/`` is the dynamic program, and ``estimates/`` has the estimators.
- ``reductions/`` makes a question smaller, or turns it into another.
- The files beside this one serve them all: the ``conditions`` of a question, the ``thresholds``
  of every choice, and the ``activity`` that a line of status reports.
"""
