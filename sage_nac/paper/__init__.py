"""The algorithms of Laštovička and Legerský (arXiv:2412.13721), with a module for each section.

They are the readable reference for the kernel, and use Sage where Sage has what they need. Section
2 turns a 3-SAT formula into a graph. Section 3 counts along a *nice tree decomposition*, with a
table of *states* at each node. Section 4 lists the colorings: it merges edges into *NAC-mono
classes*, which have one color in each NAC-coloring, searches small subgraphs, and combines these.
"""
