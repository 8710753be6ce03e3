# The search by layers: a walk through all colorings that growth.pxi can grow.
#
# Each layer has a queue of the colorings that wait for its vertex. The walk takes a block of 256
# from the deepest queue that has so many, and appends their children to the next queue. The
# queues stay short, and nearly every block is full.
#
# Needs from growth.pxi: BLOCK, SPLITS, Layer, Growth, new_growth, order_growth, plan_layer_late,
# plan_growth, tie_growth, valid_splits, count_children, list_children, list_children_in_order,
# write_children, block_work.

cimport cython
from libc.string cimport memmove

from sage_nac.kernel.bits cimport double_word, lanes, word
from sage_nac.kernel.graphs.classes cimport EdgeClasses
from sage_nac.kernel.graphs.indexed cimport Edge, IndexedGraph
from sage_nac.kernel.runtime cimport Pool
from sage_nac.kernel.search.base cimport SMALL_ORDER, SMALL_SIZE, Search, Share, is_mine
from sage_nac.kernel.search.parity cimport write_mask

cdef enum:
    # Walks that share a count divide the blocks of the first layer after so many edges.
    SHARED_EDGES = 24
    # The first descent takes so few colorings along, which gets one to the user sooner.
    FIRST_DESCENT = 4
    # The look for the very first coloring gives way to the usual walk after so many small steps.
    HURRIED_STEPS = 30


cdef struct Walk:
    Growth* plan
    # The queue of layer d is ``masks[head[d]:tail[d]]``, in a room that begins at ``start[d]``.
    # The second word of a mask is ``stride`` later. One more queue holds the finished colorings.
    word* masks
    Py_ssize_t stride
    int[SMALL_ORDER + 2] start, head, tail
    unsigned[BLOCK * SPLITS] children
    # The current layer, and the first that may still have masks.
    int depth, top, shared_layer
    # Whether finished colorings are queued and not just counted, and whether their order matters.
    bint listing, ordered, backwards
    # While this is set, the walk goes down with blocks that are not full.
    bint flushing, has_reached_last
    # Whether each layer is planned only when the walk first needs it.
    bint plans_late
    long long tried


cdef Walk* new_walk(Pool pool, int n, bint plans_late=False) except NULL:
    cdef Walk* walk = <Walk*>pool.raw(sizeof(Walk))
    walk.plan, walk.plans_late = new_growth(pool, n), plans_late
    walk.stride = BLOCK * 12 * (n + 14)
    walk.masks = <word*>pool.raw(2 * walk.stride * sizeof(word))
    return walk


cdef bint start_walk(Walk* walk, int n, int m, const Edge* ends) noexcept nogil:
    """Prepare ``walk`` for a count; return false if the graph is too large or too dense."""
    cdef int d, room
    if n > SMALL_ORDER or m > SMALL_SIZE:
        return False
    if not (order_growth if walk.plans_late else plan_growth)(walk.plan, n, m, ends):
        return False
    walk.start[0] = walk.shared_layer = 0
    for d in range(walk.plan.depth + 1):
        walk.head[d] = walk.tail[d] = walk.start[d]
        room = BLOCK + (BLOCK << walk.plan.layers[d - 1].degree if d else 0)
        walk.start[d + 1] = walk.start[d] + room
        if d < walk.plan.depth and walk.plan.layers[d].first <= SHARED_EDGES:
            walk.shared_layer = d
    walk.masks[0] = walk.depth = walk.top = walk.tried = 0
    walk.tail[0] = 1
    walk.listing = walk.ordered = walk.backwards = walk.flushing = walk.has_reached_last = False
    return walk.start[walk.plan.depth + 1] + BLOCK <= walk.stride


cdef inline void move_to_front(Walk* walk, int d) noexcept nogil:
    """Make room behind the queue of layer ``d``."""
    cdef int waiting = walk.tail[d] - walk.head[d], half
    cdef word* masks
    if walk.head[d] == walk.start[d]:
        return
    for half in range(1 + (walk.plan.layers[d - 1].first + walk.plan.layers[d - 1].degree > 64)):
        masks = walk.masks + half * walk.stride
        memmove(masks + walk.start[d], masks + walk.head[d], waiting * sizeof(word))
    walk.head[d], walk.tail[d] = walk.start[d], walk.start[d] + waiting


cdef void descend_in_red(Walk* walk, IndexedGraph graph) noexcept nogil:
    """Take the all-red coloring through all layers of a new walk, which needs no elimination."""
    cdef int[SMALL_ORDER] parent
    cdef bint is_valid
    cdef const Layer* layer
    cdef const Edge* new
    cdef int d, i, j, split, count, v
    for v in range(graph.n):
        parent[v] = v
    for d in range(walk.plan.depth):
        layer, count = &walk.plan.layers[d], 0
        new = walk.plan.ends + layer.first
        # Two new edges cannot differ if their old ends are connected, or be blue if adjacent.
        for split in range(1 << layer.degree):
            is_valid = layer.first or not split & 1
            for j in range(layer.degree):
                for i in range(j):
                    if (split >> i ^ split >> j) & 1:
                        is_valid &= find_root(parent, new[i].u) != find_root(parent, new[j].u)
                    elif split >> i & 1:
                        is_valid &= graph.find_edge(new[i].u, new[j].u) < 0
            walk.children[count] = split
            count += is_valid
        write_children(
            layer, walk.children, count, walk.masks + walk.head[d], walk.masks + walk.tail[d + 1],
            walk.stride,
        )
        walk.head[d] += 1
        walk.tail[d + 1] += count
        walk.tried += 1 << layer.degree
        for j in range(layer.degree):
            parent[find_root(parent, new[j].u)] = find_root(parent, new[j].v)


cdef inline int expand(Walk* walk, int d, int count, long long* work) noexcept nogil:
    """Take masks from a queue, and return the number of their children.

    The children join the next queue, unless they are finished and only to be counted.
    """
    cdef lanes[SPLITS] valid
    cdef Layer* layer = &walk.plan.layers[d]
    cdef word* block = walk.masks + walk.head[d]
    walk.head[d] += count
    if layer.triangles == NULL:
        plan_layer_late(walk.plan, layer)
    valid_splits(walk.plan, layer, block, walk.stride, count, valid)
    work[0] += block_work(layer)
    walk.tried += count << layer.degree
    if d == walk.plan.depth - 1 and not walk.listing:
        return count_children(layer, valid)
    if walk.ordered:
        count = list_children_in_order(layer, valid, walk.backwards, walk.children)
    else:
        count = list_children(layer, valid, 0, walk.children)
    move_to_front(walk, d + 1)
    write_children(layer, walk.children, count, block, walk.masks + walk.tail[d + 1], walk.stride)
    walk.tail[d + 1] += count
    work[0] += count << 2 * walk.ordered
    return count


cdef void hurry_to_first(Walk* walk, IndexedGraph graph, long long* work) noexcept nogil:
    """Begin a new walk depth first. The first coloring is mostly red up to the last few layers."""
    cdef int end = walk.plan.depth, d = end - 1
    descend_in_red(walk, graph)
    for _ in range(HURRIED_STEPS):
        while d > 0 and walk.head[d] == walk.tail[d]:
            d -= 1
        if d == 0 or walk.tail[end] - walk.head[end] > 1:
            break
        expand(walk, d, min(walk.tail[d] - walk.head[d], FIRST_DESCENT), work)
        d = min(d + 1, end - 1)
    walk.depth = end - 1


cdef long long walk_layers(
    Walk* walk, Share* share, long long* work, long long until
) noexcept nogil:
    """Return the colorings counted, the all-red one too. The walk is over if ``top`` is negative.

    A listing walk counts none, and returns as soon as it has queued some.
    """
    cdef long long found = 0
    cdef int last = walk.plan.depth - 1, d, count
    while walk.top >= 0 and work[0] < until:
        d = walk.depth
        count = min(walk.tail[d] - walk.head[d], BLOCK)
        if count < BLOCK and d > walk.top and not walk.flushing:
            walk.depth -= 1
            continue
        if walk.flushing and not walk.has_reached_last:
            count = min(count, FIRST_DESCENT)
        walk.flushing &= d < last
        walk.has_reached_last |= d == last
        if count == 0:
            if d == walk.top:
                walk.top = d + 1 if d < last else -1
            walk.depth = min(d + 1, last)
            continue
        if d == walk.shared_layer and not is_mine(share):
            walk.head[d] += count
            continue
        count = expand(walk, d, count, work)
        if d < last:
            walk.depth = d + 1
        elif not walk.listing:
            found += count
        elif count:
            break
    return found


cdef class LayeredCount(Search):
    """The search for sparse small graphs, for counts and summaries. Check ``applies`` first.

    The order of its colorings depends on how it is run, so it cannot serve ``pick``.
    """

    cdef IndexedGraph graph
    cdef Walk* walk
    cdef readonly bint applies
    # Whether the walk meets the all-red coloring, which it must not deliver.
    cdef bint meets_all_red
    cdef long long next_flush
    # For each byte of a walk's mask and each value of it, those edges in the graph's numbering.
    cdef double_word* renumbered

    def __cinit__(self, IndexedGraph graph not None, ties=()):
        cdef EdgeClasses classes
        self.set_size(graph.m)
        self.graph, self.meets_all_red = graph, True
        if graph.n <= SMALL_ORDER and graph.m <= SMALL_SIZE:
            self.walk = new_walk(self, graph.n, type(self) is not LayeredCount and not ties)
            self.applies = start_walk(self.walk, graph.n, graph.m, graph.ends)
        self.finished = not self.applies
        if self.applies and ties:
            classes = EdgeClasses(graph).relate(ties)
            tie_growth(self.walk.plan, classes)
            self.finished, self.meets_all_red = classes.contradictory, not classes.has_flips
        if self.applies:
            graph.link()
            self.renumbered = <double_word*>self.raw((self.m + 7) // 8 * 256 * sizeof(double_word))
            self.renumbered[1] = 0

    cdef void fill_renumbered(self) noexcept nogil:
        cdef const Edge* ends = self.walk.plan.ends
        cdef double_word* table
        cdef double_word edge
        cdef int place, value, known
        for place in range(self.m):
            table, known = self.renumbered + (place >> 3) * 256, 1 << (place & 7)
            edge = <double_word>1 << self.graph.find_edge(ends[place].u, ends[place].v)
            table[0] = 0
            for value in range(known):
                table[known + value] = table[value] | edge

    cdef Py_ssize_t deliver(self, word* out, Py_ssize_t wanted) noexcept nogil:
        """Take at most ``wanted`` finished colorings from their queue."""
        cdef Walk* walk = self.walk
        cdef int d = walk.plan.depth, size = (self.m + 7) >> 3, head = walk.head[d], i
        cdef Py_ssize_t count = 0
        cdef double_word mask
        cdef word low, high
        if self.renumbered[1] == 0:
            self.fill_renumbered()
        while count < wanted and head < walk.tail[d]:
            low, high = walk.masks[head], walk.masks[head + walk.stride] if size > 8 else 0
            head += 1
            if not low | high:
                self.meets_all_red = False
                continue
            if out != NULL:
                mask = 0
                for i in range(min(size, 8)):
                    mask |= self.renumbered[256 * i + (low >> 8 * i & 255)]
                for i in range(size - 8):
                    mask |= self.renumbered[256 * (i + 8) + (high >> 8 * i & 255)]
                write_mask(out + count * self.words, self.words, mask)
            count += 1
        walk.head[d] = head
        self.work += count * size
        return count

    cdef Py_ssize_t advance(self, word* out, Py_ssize_t wanted, long long until) noexcept nogil:
        cdef Walk* walk = self.walk
        cdef Py_ssize_t count = 0
        cdef int d = walk.plan.depth
        walk.listing, walk.backwards = walk.ordered or out != NULL, self.backwards
        if wanted == 1 and out != NULL and walk.plans_late and not walk.tried:
            if not self.backwards and self.share.parts == 1:
                hurry_to_first(walk, self.graph, &self.work)
        while count < wanted and self.work < until and not self.finished:
            if walk.head[d] < walk.tail[d]:
                count += self.deliver(out + count * self.words if out else NULL, wanted - count)
            else:
                # Colorings must not wait long for a full block. Shares need equal blocks, though.
                if walk.ordered and self.share.parts == 1 and self.work >= self.next_flush:
                    walk.flushing, self.next_flush = True, 2 * self.work + 1000000
                count += walk_layers(walk, &self.share, &self.work, until)
            self.finished = walk.top < 0 and walk.head[d] == walk.tail[d]
        # A mere count includes the all-red coloring, and one share takes it off.
        if self.finished and not walk.listing and self.share.part == 0:
            self.found -= self.meets_all_red
        self.tried = walk.tried
        return count


@cython.final
cdef class LayeredSearch(LayeredCount):
    """The search by layers in a fixed order, which can also be walked backwards."""

    def __cinit__(self, IndexedGraph graph not None, ties=()):
        if self.applies:
            self.walk.ordered = True
