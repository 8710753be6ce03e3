"""Whether a given drawing moves, and the ribbons and braces of drawings made of parallelograms.

A *framework*, or *drawing*, is a graph with a point for each vertex, and a *flex* is a motion that
starts there. The *classes* of a drawing join the edges of each triangle and the opposite sides of
each parallelogram. ``turning`` decides the drawings in which one class can turn, or which have
only one. ``linkage`` takes any other, by the ``rank`` of its equations and by following their
solutions, and ``adjusting`` undoes a rounding of its points. ``flexing`` tries these in order. A
*ribbon* is a class of opposite sides of 4-cycles alone, and a *brace* is a diagonal of a 4-cycle.
"""
