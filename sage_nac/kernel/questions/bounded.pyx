"""The inner loop of branch and bound: a search that gives up a branch once it costs too much.

Each edge has a cost for each of its two colors, and no cost is negative. So the cost of a
partial coloring can only grow, and the search backtracks as soon as it reaches the bound.
"""

from sage_nac.kernel.graphs.classes cimport EdgeClasses
from sage_nac.kernel.search.general cimport GeneralSearch


cdef class BoundedSearch(GeneralSearch):
    """The colorings that cost less than ``bound``, which may be lowered between two steps.

    ``costs`` has a pair for each edge. Its first entry is due if the edge agrees with the edge
    that the search colors first, and its second if they differ. All costs must add up to less
    than 2^63.
    """

    cdef public long long bound
    cdef long long* costs
    # Entry i is the cost of the first i edges that are colored, so backtracking undoes nothing.
    cdef long long* spent

    def __cinit__(self, EdgeClasses classes, costs, long long bound):
        cdef int e
        if len(costs) != self.m:
            raise ValueError("expected two costs for each edge")
        self.bound = bound
        self.costs = <long long*>self.raw(2 * self.m * sizeof(long long))
        self.spent = <long long*>self.zeros((self.m + 1) * sizeof(long long))
        for e in range(self.m):
            self.costs[2 * e], self.costs[2 * e + 1] = costs[e]

    cdef bint allows_edge(self, int e) noexcept nogil:
        cdef int i = self.propagated
        self.spent[i] = self.spent[i - 1] + self.costs[2 * e + self.color[e]]
        return self.spent[i] < self.bound
