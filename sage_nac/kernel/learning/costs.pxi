# A limit on the cost: each literal has a cost, and those of the true literals must not pass it.


cdef int propagate_costs(Solver* s) noexcept nogil:
    """Make false each literal that costs more than is left."""
    cdef int literal
    if s.spent > s.cost_limit:
        return TOO_COSTLY
    while s.costly_head < s.costly:
        literal = s.by_cost[s.costly_head]
        if s.cost[literal] <= s.cost_limit - s.spent:
            break
        s.costly_head += 1
        s.work += 3
        if s.value[literal] == 0:
            assign(s, literal ^ 1, TOO_COSTLY)
    return NO_CONFLICT


cdef int explain_cost(Solver* s, int implied) except -1 nogil:
    """Add to ``explanations`` the negations of few literals that leave too little for ``implied``.

    The free ones come first, and then the dearest.
    """
    cdef long long left = s.cost_limit
    cdef int before = s.assigned, i, literal
    cdef bint wants_free, is_free
    if implied >= 0:
        before = s.about[implied].position
        left -= s.cost[s.trail[before] ^ 1]
    for wants_free in range(1, -1, -1):
        i = 0
        while left >= 0 and i < s.costly:
            literal = s.by_cost[i]
            i += 1
            if s.value[literal] > 0 and s.about[literal >> 1].position < before:
                is_free = is_for_free(s, literal >> 1)
                if is_free == wants_free:
                    left -= s.cost[literal]
                    push(&s.explanations, literal ^ 1)
        s.work += 2 * i
    return 0
