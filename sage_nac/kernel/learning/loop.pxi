# The main loop.

cdef enum:
    UNDECIDED = 0
    FOUND = 1
    REFUTED = 2


cdef int propagate(Solver* s) except? FIRST_EDGE nogil:
    """Assign all that is forced. The clauses go first, since they are cheaper than the rules."""
    cdef int conflict = NO_CONFLICT, before
    while conflict == NO_CONFLICT:
        if s.clauses_head < s.assigned:
            s.clauses_head += 1
            conflict = propagate_clauses(s, s.trail[s.clauses_head - 1] ^ 1)
        elif s.cycles_head < s.assigned:
            s.cycles_head += 1
            if s.follows_cycles and s.trail[s.cycles_head - 1] < 2 * s.classes:
                conflict = propagate_cycles(s, s.trail[s.cycles_head - 1])
        else:
            before = s.assigned
            conflict = propagate_costs(s)
            if s.assigned == before:
                break
    if s.is_logging and s.level == 0:
        log_units(s)
    return conflict


cdef inline void open_level(Solver* s) noexcept nogil:
    cdef Level* level = s.levels + s.level
    cdef int color
    level.trail, level.costly = s.assigned, s.costly_head
    for color in range(2):
        level.unions[color] = s.components[color].union_count
        level.bundlings[color] = s.components[color].bundling_count
        level.slots[color] = s.components[color].slot_count
    s.level += 1


cdef void backtrack(Solver* s, int target) noexcept nogil:
    cdef Level* level = s.levels + target
    cdef int literal, color
    if s.level <= target:
        return
    s.work += 40 * (s.assigned - level.trail)
    while s.assigned > level.trail:
        s.assigned -= 1
        literal = s.trail[s.assigned]
        s.value[literal] = s.value[literal ^ 1] = 0
        s.blue_classes -= literal & (literal < 2 * s.classes)
        s.spent -= s.cost[literal]
        if s.cost[literal] == 0:  # a class with a cheaper color always tries that first
            s.phase[literal >> 1] = literal & 1
        offer(s, literal >> 1)
    for color in range(2):
        restore_components(&s.components[color], level, color)
    s.level, s.costly_head = target, level.costly
    s.clauses_head = s.cycles_head = s.assigned


cdef int learn(Solver* s, int conflict) except -1 nogil:
    """Learn a clause from a conflict, jump back to where it forces a literal, and assign that."""
    cdef int glue = analyze(s, conflict), reason = DECIDED, target = 0, i
    if s.is_logging:
        log_step(s, conflict, -1)
    if glue <= s.shared_glue:
        push(&s.fresh, s.learned.size)
        for i in range(s.learned.size):
            push(&s.fresh, s.learned.items[i])
    s.recent_glue += (glue - s.recent_glue) / min(s.conflicts, RECENT_CONFLICTS)
    s.usual_glue += (glue - s.usual_glue) / min(s.conflicts, USUAL_CONFLICTS)
    if s.learned.size > 1:
        target = s.about[s.learned.items[1] >> 1].level
        if s.levels[s.level - 1].trail - s.levels[target].trail > LONGEST_JUMP:
            target = s.level - 1
        reason = store_clause(s, s.learned.items, s.learned.size, glue, s.steps.size - 1)
    backtrack(s, target)
    assign(s, s.learned.items[0], reason)
    if s.learned.items[0] < 2 * s.classes and not s.costly:
        raise_around(s, s.learned.items[0] >> 1)
    return 0


cdef int refute(Solver* s, int conflict, int implied) except -1 nogil:
    """End a question whose assumptions lead to a conflict without any other decision."""
    s.is_refuted = s.level == 0 and implied < 0
    if s.is_logging and conflict != DECIDED:
        log_assumptions(s, conflict, implied)
    backtrack(s, 0)
    return REFUTED


cdef int decide(Solver* s) except -1 nogil:
    """Take the next assumption, or else give the most active class the color that it last had."""
    cdef int literal, variable, reason
    if s.level < s.assumptions.size:
        literal = s.assumptions.items[s.level]
        variable = literal >> 1
        if s.value[literal] < 0:
            # Forgetting moves the clauses, so the reasons at level 0 are no longer valid.
            reason = s.about[variable].reason if s.about[variable].level else DECIDED
            return refute(s, reason, variable)
    else:
        variable = most_active(s)
        if variable < 0:
            return FOUND if s.blue_classes else REFUTED
        # A clause that asks for a blue class would do too, but a proof could not cite it.
        literal = 2 * variable + (s.phase[variable] if s.blue_classes else 1)
    open_level(s)
    if s.value[literal] == 0:
        assign(s, literal, DECIDED)
    return UNDECIDED


cdef inline bint is_time_to_restart(Solver* s) noexcept nogil:
    return (
        s.conflicts - s.last_restart > 2 + s.assigned // LITERALS_A_CONFLICT
        and 100 * s.recent_glue > RESTART_PERCENT * s.usual_glue
    )


cdef inline bint is_time_to_forget(Solver* s) noexcept nogil:
    return s.conflicts >= s.forgetting_due or s.arena.size > s.arena_limit


cdef int forget(Solver* s) except -1 nogil:
    cdef bint for_memory = s.arena.size > s.arena_limit
    backtrack(s, 0)
    forget_clauses(s, for_memory)
    if for_memory:  # if the given clauses alone fill the memory, the search must still go on
        s.arena_limit = max(s.arena_limit, s.arena.size + LEAST_ARENA)
    s.forgettings += 1
    s.forgetting_due = s.conflicts + <long long>(
        max(FORGETTING_CONFLICTS, s.classes) * sqrt(<double>s.forgettings)
    )
    return 0


cdef int advance(Solver* s, long long until) except -1 nogil:
    """Search until there is an answer, or until the work reaches ``until``."""
    cdef int conflict, outcome = UNDECIDED
    while outcome == UNDECIDED and s.work < until:
        conflict = propagate(s)
        if conflict != NO_CONFLICT and s.level <= s.assumptions.size:
            outcome = refute(s, conflict, -1)
        elif conflict != NO_CONFLICT:
            learn(s, conflict)
        elif is_time_to_forget(s):
            forget(s)
        elif is_time_to_restart(s):
            backtrack(s, min(s.level, s.assumptions.size))
            s.last_restart = s.conflicts
        else:
            outcome = decide(s)
    return outcome
