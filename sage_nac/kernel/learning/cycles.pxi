# The two rules that keep almost cycles out, and the cycles that explain them.
#
# A *joint* is a vertex in two or more classes. Only an edge between two joints can be the odd edge
# of an almost cycle, so only these edges are *tested*. A class is connected, so giving it a color
# unites all its joints into one component of that color. With either color for red, the rules are:
#
# 1. An edge inside a red component is red.
# 2. If a blue edge joins two red components, all edges between them are blue.
#
# The edges between two components form a *bundle*, which is a circular list. When two components
# unite, we look up the bundles of the smaller one among those of the larger one.


cdef inline int* slot_of(Solver* s, Components* parts, int a, int b) noexcept nogil:
    """Return the slot with the edge for the bundle between two components, or an empty slot."""
    cdef word key = <word>min(a, b) << 32 | max(a, b)
    cdef word slot = (key * 0x9E3779B97F4A7C15ULL) >> s.table_shift
    cdef int e, u, v
    while True:
        e = parts.table[slot]
        if e < 0:
            return parts.table + slot
        u, v = parts.label[s.ends[e].u], parts.label[s.ends[e].v]
        if (u ^ v == a ^ b) & ((u == a) | (u == b)) and not parts.is_bundled[e]:
            return parts.table + slot
        slot = (slot + 1) & (~<word>0 >> s.table_shift)


cdef inline int spread(Solver* s, const int* beside, int odd, int color) noexcept nogil:
    """Apply rule 2 to the edges that follow ``odd`` in its bundle, up to one of its color."""
    cdef int e = beside[odd], literal = 2 * s.class_of[e] + color
    while s.value[literal] == 0:
        assign(s, literal, FIRST_EDGE - odd)
        e = beside[e]
        literal = 2 * s.class_of[e] + color
    return NO_CONFLICT if s.value[literal] > 0 else FIRST_EDGE - odd


cdef inline int enclose(Solver* s, const int* beside, int start, int color) noexcept nogil:
    """Apply rule 1 to a bundle."""
    cdef int e = start, literal
    while True:
        literal = 2 * s.class_of[e] + color
        if s.value[literal] < 0:
            return FIRST_EDGE - e
        if s.value[literal] == 0:
            assign(s, literal, FIRST_EDGE - e)
        e = beside[e]
        if e == start:
            return NO_CONFLICT


cdef inline int move_bundle(Solver* s, int color, int e, int a, int b) noexcept nogil:
    """File the bundle of ``e`` under the components that it is about to join."""
    cdef Components* parts = &s.components[color]
    cdef int* slot = slot_of(s, parts, a, b)
    cdef int f = slot[0], conflict = NO_CONFLICT
    if f < 0:
        # Rule 2 only saves work, so it may miss a bundle for which the table has no room.
        if parts.slot_count < s.most_slots:
            slot[0], parts.slots[parts.slot_count] = e, slot - parts.table
            parts.slot_count += 1
        return NO_CONFLICT
    parts.beside[e], parts.beside[f] = parts.beside[f], parts.beside[e]
    parts.is_bundled[e] = True
    parts.bundlings[parts.bundling_count], parts.bundlings[parts.bundling_count + 1] = e, f
    parts.bundling_count += 2
    if s.value[2 * s.class_of[e] + color] < 0:
        conflict = spread(s, parts.beside, e, 1 - color)
    if s.value[2 * s.class_of[f] + color] < 0 and conflict == NO_CONFLICT:
        conflict = spread(s, parts.beside, f, 1 - color)
    return conflict


cdef inline void relabel(Components* parts, int start, int label) noexcept nogil:
    cdef int x = start
    while True:
        parts.label[x] = label
        x = parts.following[x]
        if x == start:
            return


cdef inline int unite(Solver* s, int color, int small, int large) noexcept nogil:
    cdef Components* parts = &s.components[color]
    cdef int x = small, i, e, third, conflict = NO_CONFLICT
    s.work += 20 + 10 * parts.volume[small]
    while True:
        for i in range(s.first_arc[x], s.first_arc[x + 1]):
            e, third = s.arcs[i].edge, parts.label[s.arcs[i].to]
            if (third == small) | parts.is_bundled[e]:
                continue
            if third == large:
                conflict = enclose(s, parts.beside, e, color)
            elif s.value[2 * s.class_of[e] + color] <= 0:  # else the two will soon be united
                conflict = move_bundle(s, color, e, large, third)
            if conflict != NO_CONFLICT:
                return conflict
        x = parts.following[x]
        if x == small:
            break
    relabel(parts, small, large)
    parts.following[small], parts.following[large] = parts.following[large], parts.following[small]
    parts.volume[large] += parts.volume[small]
    parts.unions[parts.union_count], parts.unions[parts.union_count + 1] = small, large
    parts.union_count += 2
    return NO_CONFLICT


cdef int propagate_cycles(Solver* s, int literal) noexcept nogil:
    """Apply both rules for a class that has got its color."""
    cdef int variable = literal >> 1, color = literal & 1, i, a, b, conflict
    cdef Components* parts = &s.components[color]
    cdef const int* beside = s.components[1 - color].beside
    s.work += 10 + 2 * (s.first_edge[variable + 1] - s.first_edge[variable])
    for i in range(s.first_edge[variable], s.first_edge[variable + 1]):
        if beside[i] != i:
            conflict = spread(s, beside, i, color)
            if conflict != NO_CONFLICT:
                return conflict
    cdef int first = s.first_joint[variable], end = s.first_joint[variable + 1], large = -1
    for i in range(first, end):
        a = parts.label[s.class_joints[i]]
        if large < 0 or parts.volume[a] > parts.volume[large]:
            large = a
    for i in range(first, end):
        a = parts.label[s.class_joints[i]]
        if a != large:
            conflict = unite(s, color, a, large)
            if conflict != NO_CONFLICT:
                return conflict
    return NO_CONFLICT


cdef inline void restore_components(Components* parts, Level* level, int color) noexcept nogil:
    cdef int a, b
    while parts.union_count > level.unions[color]:
        parts.union_count -= 2
        a, b = parts.unions[parts.union_count], parts.unions[parts.union_count + 1]
        parts.volume[b] -= parts.volume[a]
        parts.following[a], parts.following[b] = parts.following[b], parts.following[a]
        relabel(parts, a, a)
    while parts.bundling_count > level.bundlings[color]:
        parts.bundling_count -= 2
        a, b = parts.bundlings[parts.bundling_count], parts.bundlings[parts.bundling_count + 1]
        parts.beside[a], parts.beside[b] = parts.beside[b], parts.beside[a]
        parts.is_bundled[a] = False
    while parts.slot_count > level.slots[color]:
        parts.slot_count -= 1
        parts.table[parts.slots[parts.slot_count]] = -1


cdef struct PathSearch:
    # A path may use the classes of this color before this position on the trail, and ``extra``.
    int color, before, extra
    # For each end: its queue of joints, whose first ``closed`` have been left by free classes.
    int[2] head, closed, tail
    # Where the two searches have met.
    int near, far, across


cdef inline bint leave_joint(Solver* s, PathSearch* p, int side, int x, bint free) noexcept nogil:
    """Enter the free classes at a joint, or the others. Return whether the searches have met."""
    cdef long long own = s.stamp + side, theirs = s.stamp + 1 - side
    cdef int i, j, variable, y
    cdef Variable* about
    s.work += 4 * (s.first_class[x + 1] - s.first_class[x])
    for i in range(s.first_class[x], s.first_class[x + 1]):
        variable = s.joint_classes[i]
        if variable != p.extra:
            about = s.about + variable
            if (s.value[2 * variable + p.color] <= 0) | (about.position >= p.before):
                continue
            if free and not is_for_free(s, variable):
                continue
        if s.reached[s.joints + variable] == own:
            continue
        s.reached[s.joints + variable] = own
        s.work += 4 * (s.first_joint[variable + 1] - s.first_joint[variable])
        for j in range(s.first_joint[variable], s.first_joint[variable + 1]):
            y = s.class_joints[j]
            if s.reached[y] == theirs:
                p.near, p.far, p.across = x, y, variable
                return True
            if s.reached[y] != own:
                s.reached[y], s.came_from[y], s.came_by[y] = own, x, variable
                s.queues[side][p.tail[side]] = y
                p.tail[side] += 1
    return False


cdef inline bint close_freely(Solver* s, PathSearch* p, int side) noexcept nogil:
    while p.closed[side] < p.tail[side]:
        p.closed[side] += 1
        if leave_joint(s, p, side, s.queues[side][p.closed[side] - 1], True):
            return True
    return False


cdef inline bint search_path(Solver* s, PathSearch* p) noexcept nogil:
    """Grow the end with the smaller front by one class that is not free, until the two meet."""
    cdef int side, i
    if close_freely(s, p, 0) or close_freely(s, p, 1):
        return True
    while p.head[0] < p.tail[0] and p.head[1] < p.tail[1]:
        side = p.tail[1] - p.head[1] < p.tail[0] - p.head[0]
        for i in range(p.head[side], p.tail[side]):
            p.head[side] += 1
            if leave_joint(s, p, side, s.queues[side][i], False):
                return True
        if close_freely(s, p, side):
            return True
    return False


cdef inline int note_class(Solver* s, int variable, int color, int implied) except -1 nogil:
    return 0 if variable == implied else push(&s.explanations, 2 * variable + 1 - color)


cdef int explain_cycle(Solver* s, int odd, int implied) except -1 nogil:
    """Add to ``explanations`` the false literals of an almost cycle with this odd edge.

    The cycle uses classes that got their color before the variable ``implied``, and would be an
    almost cycle if that had the other color. For a conflict, ``implied`` is -1.
    """
    cdef int odd_class = s.class_of[odd], side, x
    cdef int color = s.value[2 * odd_class] > 0
    cdef PathSearch p
    if odd_class == implied:
        color = 1 - color
    else:
        push(&s.explanations, 2 * odd_class + color)
    p.color, p.extra = color, -1 if odd_class == implied else implied
    p.before = s.assigned if implied < 0 else s.about[implied].position
    s.stamp += 2
    for side in range(2):
        x = s.ends[odd].v if side else s.ends[odd].u
        s.reached[x], s.came_from[x], s.queues[side][0] = s.stamp + side, -1, x
        p.head[side], p.closed[side], p.tail[side] = 0, 0, 1
    if not search_path(s, &p):
        with gil:
            raise RuntimeError("the search cannot explain a color; please report this graph")
    note_class(s, p.across, color, implied)
    for side in range(2):
        x = p.far if side else p.near
        while s.came_from[x] >= 0:
            note_class(s, s.came_by[x], color, implied)
            x = s.came_from[x]
    return 0
