# The clauses: storing them, propagating by two watched literals, and forgetting.
#
# All clauses stand one after another in the *arena*. A clause watches its first two literals, and
# is read only when one of them becomes false.

cdef enum:
    CLAUSE_HEAD = 4


cdef inline Clause* clause_at(Solver* s, int place) noexcept nogil:
    return <Clause*>(s.arena.items + place)


cdef inline int watch(Solver* s, int literal, int blocker, int place) except -1 nogil:
    cdef Ints* watches = s.watches + literal
    if watches.size + 2 > watches.room:
        make_room(watches, 2)
    (<Watch*>(watches.items + watches.size))[0] = Watch(blocker, place)
    watches.size += 2
    return 0


cdef int watch_clause(Solver* s, int place) except -1 nogil:
    cdef Clause* clause = clause_at(s, place)
    cdef int named = ~place if clause.size == 2 else place
    watch(s, clause.literals[0], clause.literals[1], named)
    return watch(s, clause.literals[1], clause.literals[0], named)


cdef int store_clause(Solver* s, const int* literals, int size, int glue, int step) except -1 nogil:
    """Add a clause of two or more literals, and return its place."""
    cdef int place = s.arena.size
    if s.arena.room - place < CLAUSE_HEAD + size:
        make_room(&s.arena, CLAUSE_HEAD + size)
    s.arena.size += CLAUSE_HEAD + size
    cdef Clause* clause = clause_at(s, place)
    clause.size, clause.glue, clause.recently_used, clause.step = size, glue, 1, step
    memcpy(clause.literals, literals, size * sizeof(int))
    watch_clause(s, place)
    return place


cdef inline int propagate_clauses(Solver* s, int false) except? FIRST_EDGE nogil:
    """Visit the clauses that watch a literal which has become false."""
    cdef Ints* watches = s.watches + false
    cdef Watch* read = <Watch*>watches.items
    cdef Watch* write = read
    cdef Watch* end = read + watches.size // 2
    cdef const signed char* value = s.value
    cdef Clause* clause
    cdef int* literals
    cdef int conflict = NO_CONFLICT, other, i, size
    cdef Watch current
    s.work += 10 + 3 * watches.size
    while read < end:
        current = write[0] = read[0]
        read += 1
        write += 1
        if value[current.blocker] > 0:
            continue
        if current.place < 0:
            if value[current.blocker] < 0:
                conflict = ~current.place
                break
            assign(s, current.blocker, ~current.place)
            continue
        clause = clause_at(s, current.place)
        literals, size = clause.literals, clause.size
        other = literals[0] ^ literals[1] ^ false
        if value[other] > 0:
            write[-1].blocker = other
            continue
        i = 2
        while i < size and value[literals[i]] < 0:
            i += 1
        if i == size:
            if value[other] < 0:
                conflict = current.place
                break
            assign(s, other, current.place)
        elif value[literals[i]] > 0:
            write[-1].blocker = literals[i]
        else:
            literals[0], literals[1], literals[i] = other, literals[i], false
            watch(s, literals[1], other, current.place)
            write -= 1
    if read < end:
        memmove(write, read, (end - read) * sizeof(Watch))
    watches.size -= 2 * (read - write)
    return conflict


cdef int by_usefulness(const void* first, const void* second) noexcept nogil:
    cdef word a = (<const word*>first)[0], b = (<const word*>second)[0]
    return (a > b) - (a < b)


cdef int choose_forgotten(Solver* s, bint for_memory) except -1 nogil:
    """Give a glue of -1 to the less useful learned clauses. For memory, none is spared."""
    cdef Clause* clause
    cdef int place = 0, count, i
    cdef word rank
    s.pending.size = 0
    while place < s.arena.size:
        clause = clause_at(s, place)
        if clause.glue and (for_memory or (clause.glue > KEPT_GLUE and not clause.recently_used)):
            push(&s.pending, ~place)  # the low half of a word: of equals, the later is kept
            push(&s.pending, min(clause.glue, 0x7FFF) << 16 | min(clause.size, 0xFFFF))
        clause.recently_used = max(clause.recently_used - 1, 0)
        place += CLAUSE_HEAD + clause.size
    count = s.pending.size // 2
    if count:
        qsort(s.pending.items, count, sizeof(word), by_usefulness)
    for i in range(count // KEPT_ONE_IN, count):
        clause_at(s, ~s.pending.items[2 * i]).glue = -1
    return 0


cdef int forget_clauses(Solver* s, bint for_memory) except -1 nogil:
    """Drop the less useful clauses, and what level 0 has settled. The search must be at level 0."""
    cdef Clause head
    cdef int* literals
    cdef int place = 0, kept = 0, size, i
    cdef bint is_needless
    choose_forgotten(s, for_memory)
    for i in range(2 * s.variables):
        s.watches[i].size = 0
        if for_memory:
            free(s.watches[i].items)
            s.watches[i] = Ints(NULL, 0, 0)
    s.work += 10 * s.arena.size + 4 * s.variables
    while place < s.arena.size:
        head, literals = clause_at(s, place)[0], clause_at(s, place).literals
        place += CLAUSE_HEAD + head.size
        size, is_needless = 0, head.glue < 0
        for i in range(head.size):
            is_needless |= s.value[literals[i]] > 0
            if s.value[literals[i]] == 0:
                literals[size] = literals[i]
                size += 1
        if is_needless:
            continue
        head.size = size
        memmove(s.arena.items + kept + CLAUSE_HEAD, literals, size * sizeof(int))
        memcpy(s.arena.items + kept, &head, CLAUSE_HEAD * sizeof(int))
        watch_clause(s, kept)
        kept += CLAUSE_HEAD + size
    s.arena.size = kept
    return 0
