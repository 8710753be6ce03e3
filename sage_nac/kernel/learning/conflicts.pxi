# Learning a clause from a conflict.
#
# Starting from the conflict, we replace each literal of the last level by its reason, the latest
# first, until only one literal of that level is left. Then we drop each literal whose reason
# follows from the others. A rule's reason is worked out only when it is asked for here.


cdef int explain(Solver* s, int reason, int implied) except -1 nogil:
    """Return where a reason stands in ``explanations``: its size, then its false literals."""
    cdef int start = s.explanations.size, i
    cdef Clause* clause
    push(&s.explanations, 0)
    if reason >= 0:
        clause = clause_at(s, reason)
        s.work += 2 * clause.size
        for i in range(clause.size):
            if clause.literals[i] >> 1 != implied:
                push(&s.explanations, clause.literals[i])
    elif reason == TOO_COSTLY:
        explain_cost(s, implied)
    else:
        explain_cycle(s, FIRST_EDGE - reason, implied)
    s.explanations.items[start] = s.explanations.size - start - 1
    return start


cdef inline int explanation_of(Solver* s, int variable) except -1 nogil:
    cdef Variable* about = s.about + variable
    if about.explained_in != s.conflicts:
        about.explanation, about.explained_in = explain(s, about.reason, variable), s.conflicts
    return about.explanation


cdef inline int set_mark(Solver* s, int variable, int mark) except -1 nogil:
    s.mark[variable] = mark
    return push(&s.marked, variable)


cdef int glue_of(Solver* s, const int* literals, int size) noexcept nogil:
    """Return the number of levels among the literals, and note these in ``level_seen``."""
    cdef int glue = 0, i, level
    s.stamp += 2
    for i in range(size):
        level = s.about[literals[i] >> 1].level
        glue += s.level_seen[level] != s.stamp
        s.level_seen[level] = s.stamp
    return glue


cdef inline void note_use(Solver* s, int reason) noexcept nogil:
    cdef Clause* clause
    if reason >= 0:
        clause = clause_at(s, reason)
        if clause.glue > KEPT_GLUE:
            clause.glue = min(clause.glue, glue_of(s, clause.literals, clause.size))
        clause.recently_used = 1 + (clause.glue <= SPARED_GLUE)


cdef int is_implied(Solver* s, int variable, long long levels, int depth) except -1 nogil:
    """Return whether the clause's other literals imply this one. ``levels`` marks their levels."""
    cdef Variable* about = s.about + variable
    cdef int start, i, other
    # Working out the reason of a rule would cost more than a shorter clause saves.
    if about.reason < 0 or s.level_seen[about.level] != levels or depth > SHORTENING_DEPTH:
        return False
    start = explanation_of(s, variable)
    for i in range(start + 1, start + 1 + s.explanations.items[start]):
        other = s.explanations.items[i] >> 1
        if s.mark[other] == 0 and s.about[other].level:
            set_mark(s, other, IMPLIED if is_implied(s, other, levels, depth + 1) else NOT_IMPLIED)
        if s.mark[other] == NOT_IMPLIED:
            return False
    return True


cdef int resolve(Solver* s, int start) except -1 nogil:
    """Put into ``learned`` the clause of a conflict, with the literal of the last level first."""
    cdef int position = s.assigned, unresolved = 0, i, literal, variable
    s.learned.size = 0
    push(&s.learned, 0)
    while True:
        for i in range(start + 1, start + 1 + s.explanations.items[start]):
            literal = s.explanations.items[i]
            variable = literal >> 1
            if s.mark[variable] or s.about[variable].level == 0:
                continue
            set_mark(s, variable, IN_CLAUSE)
            raise_activity(s, variable)
            if s.about[variable].level == s.level:
                unresolved += 1
            else:
                push(&s.learned, literal)
        position -= 1
        while not s.mark[s.trail[position] >> 1]:
            position -= 1
        unresolved -= 1
        if unresolved == 0:
            s.learned.items[0] = s.trail[position] ^ 1
            return 0
        variable = s.trail[position] >> 1
        s.mark[variable] = IMPLIED
        note_use(s, s.about[variable].reason)
        start = explanation_of(s, variable)


cdef int shorten(Solver* s) except -1 nogil:
    """Drop the implied literals of ``learned``, and put the one of the highest level second."""
    cdef int* literals = s.learned.items
    cdef int size = 1, i, variable
    glue_of(s, literals, s.learned.size)
    cdef long long levels = s.stamp
    for i in range(1, s.learned.size):
        variable = literals[i] >> 1
        if is_implied(s, variable, levels, 0):
            s.mark[variable] = IMPLIED
            continue
        literals[size] = literals[i]
        if s.about[variable].level > s.about[literals[1] >> 1].level:
            literals[1], literals[size] = literals[size], literals[1]
        size += 1
    s.learned.size = size
    return 0


cdef inline int begin_analysis(Solver* s, int conflict, int implied) except -1 nogil:
    """Forget the last analysis, and return where the conflict's reason stands."""
    cdef int i
    for i in range(s.marked.size):
        s.mark[s.marked.items[i]] = 0
    s.work += 100 + 30 * s.marked.size
    s.conflicts += 1
    s.explanations.size = s.marked.size = 0
    return explain(s, conflict, implied)


cdef int analyze(Solver* s, int conflict) except -1 nogil:
    """Put into ``learned`` what a conflict above level 0 teaches, and return its glue."""
    note_use(s, conflict)
    resolve(s, begin_analysis(s, conflict, -1))
    shorten(s)
    age_activities(s)
    return glue_of(s, s.learned.items, s.learned.size)
