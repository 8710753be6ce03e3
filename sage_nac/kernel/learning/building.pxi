# From a graph and its classes to the state of a new search.


cdef int* offsets(Pool pool, const int* keys, int count, int size) except NULL:
    """Return where the items of each key begin, if ``count`` items are sorted by their keys."""
    cdef int* first = pool.ints(size + 1, 0)
    cdef int i
    for i in range(count):
        first[keys[i] + 1] += 1
    for i in range(size):
        first[i + 1] += first[i]
    return first


cdef int* sorted_by(Pool pool, const int* keys, int count, const int* first, int size) except NULL:
    """Return the numbers of the items in the order of their keys."""
    cdef Pool scratch = Pool()
    cdef int* filled = scratch.ints(size, 0)
    cdef int* order = pool.ints(count, 0)
    cdef int i
    for i in range(count):
        order[first[keys[i]] + filled[keys[i]]] = i
        filled[keys[i]] += 1
    return order


cdef int list_joints(
    Solver* s, IndexedGraph graph, const int* variable_of, int* joint_of, Pool pool
) except -1:
    """Number the joints, and list the classes at each and the joints of each class."""
    cdef Pool scratch = Pool()
    cdef int* last_seen_at = scratch.ints(s.classes, -1)
    cdef int* joints = scratch.ints(2 * graph.m, 0)
    cdef int count = 0, v, i, variable
    s.first_class, s.joint_classes = pool.ints(graph.n + 1, 0), pool.ints(2 * graph.m, 0)
    for v in range(graph.n):
        for i in range(graph.first[v], graph.first[v + 1]):
            variable = variable_of[graph.arcs[i].edge]
            if last_seen_at[variable] != v:
                last_seen_at[variable] = v
                s.joint_classes[count], joints[count] = variable, s.joints
                count += 1
        if count - s.first_class[s.joints] > 1:
            joint_of[v] = s.joints
            s.joints += 1
            s.first_class[s.joints] = count
        count = s.first_class[s.joints]
    s.first_joint = offsets(pool, s.joint_classes, count, s.classes)
    s.class_joints = sorted_by(pool, s.joint_classes, count, s.first_joint, s.classes)
    for i in range(count):
        s.class_joints[i] = joints[s.class_joints[i]]
    return 0


cdef int list_tested_edges(
    Solver* s, IndexedGraph graph, const int* variable_of, const int* joint_of, Pool pool
) except -1:
    """Number the tested edges class by class, and list those at each joint."""
    cdef Pool scratch = Pool()
    cdef int* edges = scratch.ints(graph.m, 0)
    cdef int* variables = scratch.ints(graph.m, 0)
    cdef int e, i
    for e in range(graph.m):
        if joint_of[graph.ends[e].u] >= 0 and joint_of[graph.ends[e].v] >= 0:
            edges[s.tested], variables[s.tested] = e, variable_of[e]
            s.tested += 1
    s.first_edge = offsets(pool, variables, s.tested, s.classes)
    s.graph_edge = sorted_by(pool, variables, s.tested, s.first_edge, s.classes)
    s.class_of, s.ends = pool.ints(s.tested, 0), <Edge*>pool.ints(2 * s.tested, 0)
    for i in range(s.tested):
        e = s.graph_edge[i] = edges[s.graph_edge[i]]
        s.class_of[i] = variable_of[e]
        s.ends[i] = Edge(joint_of[graph.ends[e].u], joint_of[graph.ends[e].v])
    cdef const int* ends = <int*>s.ends
    s.first_arc = offsets(pool, ends, 2 * s.tested, s.joints)
    cdef const int* order = sorted_by(scratch, ends, 2 * s.tested, s.first_arc, s.joints)
    s.arcs = <Arc*>pool.raw(2 * s.tested * sizeof(Arc))
    for i in range(2 * s.tested):
        s.arcs[i] = Arc(ends[order[i] ^ 1], order[i] >> 1)
    return 0


cdef int build_components(Solver* s, Components* parts, Pool pool) except -1:
    cdef int x, e
    parts.label, parts.following = pool.ints(s.joints, 0), pool.ints(s.joints, 0)
    parts.volume, parts.unions = pool.ints(s.joints, 0), pool.ints(2 * s.joints, 0)
    parts.beside, parts.bundlings = pool.ints(s.tested, 0), pool.ints(2 * s.tested, 0)
    parts.is_bundled = <char*>pool.zeros(s.tested)
    parts.table = pool.ints(1LL << (64 - s.table_shift), -1)
    parts.slots = <int*>pool.raw(s.most_slots * sizeof(int))
    for x in range(s.joints):
        parts.label[x] = parts.following[x] = x
        parts.volume[x] = 1 + s.first_arc[x + 1] - s.first_arc[x]
    for e in range(s.tested):
        parts.beside[e] = e
        slot_of(s, parts, s.ends[e].u, s.ends[e].v)[0] = e
    return 0


cdef int build_solver(
    Solver* s, IndexedGraph graph, const int* variable_of, int extra, Pool pool
) except -1:
    """Fill a state that is all zeros but for its number of classes."""
    cdef int* joint_of = pool.ints(graph.n, -1)
    cdef int variable, color
    graph.link()
    list_joints(s, graph, variable_of, joint_of, pool)
    list_tested_edges(s, graph, variable_of, joint_of, pool)
    s.table_shift = 60
    while 1LL << (64 - s.table_shift) < min(8LL * s.tested, 1LL << 30):
        s.table_shift -= 1
    s.most_slots = (1 << (63 - s.table_shift)) - s.tested
    for color in range(2):
        build_components(s, &s.components[color], pool)
        s.queues[color] = pool.ints(s.joints, 0)
    cdef int n = s.classes + extra
    s.value, s.mark = <signed char*>pool.zeros(2 * n), <char*>pool.zeros(n)
    s.about, s.trail = <Variable*>pool.zeros(n * sizeof(Variable)), pool.ints(n, 0)
    s.levels = <Level*>pool.raw((2 * n + 1) * sizeof(Level))
    s.level_seen = <long long*>pool.zeros((2 * n + 1) * sizeof(long long))
    s.watches = <Ints*>pool.zeros(2 * n * sizeof(Ints))
    s.variables = n
    s.activity, s.phase = <double*>pool.zeros(n * sizeof(double)), <char*>pool.zeros(n)
    s.heap, s.heap_place, s.bump = pool.ints(n, 0), pool.ints(n, -1), 1
    s.reached = <long long*>pool.zeros((s.joints + s.classes) * sizeof(long long))
    s.came_from, s.came_by = pool.ints(s.joints, 0), pool.ints(s.joints, 0)
    s.cost, s.by_cost = <long long*>pool.zeros(2 * n * sizeof(long long)), pool.ints(2 * n, 0)
    # A class with many joints forces much, so the search starts with these.
    for variable in range(s.classes):
        s.activity[variable] = s.first_joint[variable + 1] - s.first_joint[variable]
        offer(s, variable)
    return 0


cdef void release_solver(Solver* s) noexcept:
    cdef int literal
    for literal in range(2 * s.variables):
        free(s.watches[literal].items)
    free(s.arena.items)
    free(s.learned.items)
    free(s.marked.items)
    free(s.explanations.items)
    free(s.pending.items)
    free(s.log.items)
    free(s.steps.items)
    free(s.assumptions.items)
    free(s.fresh.items)
