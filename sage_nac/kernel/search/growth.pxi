# Growing a graph vertex by vertex, together with the colorings of the part that has grown so far.
#
# A *layer* adds one vertex with its edges to earlier vertices, and a *split* is a way to color
# these edges. For a *block* of 256 colorings at a time, the elimination of paths.pxd finds the red
# and blue paths between the new vertex's neighbors. These tell which splits close no almost cycle.
# A coloring together with such a split is a *child* of the coloring. Unlike bit slicing, this never
# tries an assignment whose beginning is already invalid.
#
# This file has the plan and the single step. layers.pxi uses them to visit all colorings, and
# population.pxi to follow a random sample.

from libc.string cimport memset

from sage_nac.kernel.bits cimport (
    all_lanes, bit, double_word, lane_word, lanes, lowest, popcount, word,
)
from sage_nac.kernel.graphs.classes cimport EdgeClasses
from sage_nac.kernel.graphs.indexed cimport Edge, find_root
from sage_nac.kernel.runtime cimport Pool
from sage_nac.kernel.search.paths cimport Paths, Triangle, count_lanes, join_paths, set_edge

cdef enum:
    GROWN_ORDER = 128
    GROWN_SIZE = 512
    # The most edges that a vertex may bring, and the ways to color them.
    NEW_EDGES = 6
    SPLITS = 64
    BLOCK = 256


cdef struct Layer:
    # The new vertex has the edges from ``first`` on. Earlier edges are also the first pairs.
    int first, degree, pairs
    # These are null until the layer is planned.
    Triangle* triangles
    int triangle_count
    unsigned short[NEW_EDGES][NEW_EDGES] between
    # The set of new edges that are tied, the earlier edge for each, and those that differ from it.
    unsigned tied, differing
    unsigned short[NEW_EDGES] tied_to


cdef struct Growth:
    Layer[GROWN_ORDER] layers
    # The edges in the order of the layers, which is that of the bits of a mask.
    Edge[GROWN_SIZE] ends
    unsigned short[GROWN_ORDER][GROWN_ORDER] pair
    int depth, n, m
    Paths* paths
    Triangle* triangles
    Triangle* unused
    int pair_room, triangle_room


cdef Growth* new_growth(Pool pool, int n) except NULL:
    """Return room for the plans of sparse graphs with up to ``n`` vertices."""
    cdef Growth* plan = <Growth*>pool.raw(sizeof(Growth))
    plan.pair_room, plan.triangle_room = n * n // 2 + 32, n * n * n // 2 + 32
    plan.paths = <Paths*>pool.raw(plan.pair_room * sizeof(Paths))
    plan.triangles = <Triangle*>pool.raw(plan.triangle_room * sizeof(Triangle))
    return plan


cdef inline double_word vertex_bit(int v) noexcept nogil:
    return <double_word>1 << v


cdef inline int vertex_count(double_word vertices) noexcept nogil:
    return popcount(<word>vertices) + popcount(<word>(vertices >> 64))


cdef inline int take_vertex(double_word* vertices) noexcept nogil:
    cdef double_word rest = vertices[0]
    vertices[0] &= rest - 1
    return lowest(<word>rest) if <word>rest else 64 + lowest(<word>(rest >> 64))


cdef int densest_first(int n, const double_word* neighbors, int* order) noexcept nogil:
    """Peel off vertices of least degree, and return the largest degree that one then had."""
    cdef double_word left = ~<double_word>0 >> (GROWN_ORDER - n), rest, weak
    cdef int place, least, v, most = 0
    for place in range(n - 1, -1, -1):
        least, rest, weak = GROWN_ORDER, left, 0
        while rest:
            v = take_vertex(&rest)
            if vertex_count(neighbors[v] & left) < least:
                least, weak = vertex_count(neighbors[v] & left), 0
            if vertex_count(neighbors[v] & left) == least:
                weak |= vertex_bit(v)
        most = max(most, least)
        # Of the vertices of least degree, take the one with the most neighbors among them.
        least, rest = -1, weak
        while rest:
            v = take_vertex(&rest)
            least = max(least, vertex_count(neighbors[v] & weak) << 8 | v)
        order[place] = least & 255
        left &= ~vertex_bit(order[place])
    return most


cdef inline int pair_of(
    Growth* plan, double_word* neighbors, int* pairs, int a, int b
) noexcept nogil:
    """Return the number of a pair, which is new unless ``a`` has ``b`` as a neighbor."""
    if not neighbors[a] & vertex_bit(b):
        plan.pair[a][b] = plan.pair[b][a] = pairs[0]
        pairs[0] += 1
    return plan.pair[a][b]


cdef int eliminate(
    Growth* plan, double_word* neighbors, double_word left, double_word kept, Layer* layer,
    int* order,
) noexcept nogil:
    """Add the triangles that remove all but ``kept``, noting their order; -1 if room runs out."""
    cdef double_word firsts, seconds, around
    cdef int room = plan.triangle_room - (layer.triangles - plan.triangles)
    cdef int done = 0, least, v, a, b
    while left != kept:
        least, firsts = 1 << 30, left & ~kept
        while firsts and least >> 8 > 2:
            v = take_vertex(&firsts)
            least = min(least, vertex_count(neighbors[v] & left) << 8 | v)
        v = order[done] = least & 255
        done += 1
        if layer.triangle_count + (least >> 8) * (least >> 8) // 2 > room:
            return -1
        left &= ~vertex_bit(v)
        firsts = around = neighbors[v] & left
        while firsts:
            a = take_vertex(&firsts)
            seconds = firsts
            while seconds:
                b = take_vertex(&seconds)
                layer.triangles[layer.triangle_count] = Triangle(
                    plan.pair[v][a], plan.pair[v][b], pair_of(plan, neighbors, &layer.pairs, a, b)
                )
                layer.triangle_count += 1
            neighbors[a] |= around & ~vertex_bit(a)
    return done


cdef double_word load_edges(Growth* plan, int m, double_word* neighbors, int n) noexcept nogil:
    """Set the neighbors and pairs of the first ``m`` edges, and return their ends."""
    cdef double_word present = 0
    cdef int e, u, v
    memset(neighbors, 0, n * sizeof(double_word))
    for e in range(m):
        u, v = plan.ends[e].u, plan.ends[e].v
        neighbors[u] |= vertex_bit(v)
        neighbors[v] |= vertex_bit(u)
        present |= vertex_bit(u) | vertex_bit(v)
        plan.pair[u][v] = plan.pair[v][u] = e
    return present


cdef bint order_growth(Growth* plan, int n, int m, const Edge* ends) noexcept nogil:
    """Divide the edges into layers; return false if the graph is too large or too dense."""
    cdef double_word[GROWN_ORDER] neighbors
    cdef int[GROWN_ORDER] order
    cdef double_word grown = 0, rest
    cdef Layer* layer
    cdef int e, v
    if not (0 < m <= GROWN_SIZE and n <= GROWN_ORDER):
        return False
    memset(neighbors, 0, n * sizeof(double_word))
    for e in range(m):
        neighbors[ends[e].u] |= vertex_bit(ends[e].v)
        neighbors[ends[e].v] |= vertex_bit(ends[e].u)
    if densest_first(n, neighbors, order) > NEW_EDGES:
        return False
    plan.depth, plan.n, plan.m, plan.unused = 0, n, 0, plan.triangles
    for v in order[:n]:
        rest = neighbors[v] & grown
        grown |= vertex_bit(v)
        if not rest:
            continue
        layer = &plan.layers[plan.depth]
        layer.first, layer.degree, layer.triangles = plan.m, vertex_count(rest), NULL
        layer.tied = layer.differing = 0
        while rest:
            plan.ends[plan.m] = Edge(take_vertex(&rest), v)
            plan.m += 1
        plan.depth += 1
    return True


cdef bint plan_layer(Growth* plan, Layer* layer) noexcept nogil:
    """Prepare a layer's elimination; return false if room runs out."""
    cdef double_word[GROWN_ORDER] filled
    cdef int[GROWN_ORDER] eliminated
    cdef const Edge* new = plan.ends + layer.first
    cdef double_word kept = 0, present = load_edges(plan, layer.first, filled, plan.n)
    cdef int i, j
    layer.pairs, layer.triangles, layer.triangle_count = layer.first, plan.unused, 0
    for j in range(layer.degree):
        kept |= vertex_bit(new[j].u)
    # Paths through a third neighbor are left out. The edge to that neighbor would split
    # an almost cycle into two cycles, and one of these is an almost cycle too.
    if layer.degree > 1 and eliminate(plan, filled, present | kept, kept, layer, eliminated) < 0:
        return False
    for j in range(layer.degree):
        for i in range(j):
            layer.between[i][j] = pair_of(plan, filled, &layer.pairs, new[i].u, new[j].u)
    plan.unused += layer.triangle_count
    return True


cdef void plan_layer_late(Growth* plan, Layer* layer) noexcept nogil:
    """Plan a layer in any case. One layer always fits, so the others make room if they must."""
    cdef int d
    while not plan_layer(plan, layer):
        plan.unused = plan.triangles
        for d in range(plan.depth):
            plan.layers[d].triangles = NULL


cdef bint plan_growth(Growth* plan, int n, int m, const Edge* ends) noexcept nogil:
    """Prepare all of ``plan``; return false if the graph is too large or too dense."""
    cdef int d
    if not order_growth(plan, n, m, ends):
        return False
    for d in range(plan.depth):
        if not plan_layer(plan, &plan.layers[d]):
            return False
    return True


cdef int tie_growth(Growth* plan, EdgeClasses classes) except -1:
    """Tie each edge of a finished plan to the first edge of its class."""
    cdef Pool scratch = Pool()
    cdef int* first = scratch.ints(plan.m, -1)
    cdef int* flip = scratch.ints(plan.m, 0)
    cdef Layer* layer
    cdef int d, j, place, e, root
    for d in range(plan.depth):
        layer = &plan.layers[d]
        for j in range(layer.degree):
            place = layer.first + j
            e = classes.graph.find_edge(plan.ends[place].u, plan.ends[place].v)
            root, flip[place] = find_root(classes.parent, e), classes.flip[e]
            if first[root] < 0:
                first[root] = place
                continue
            layer.tied |= 1 << j
            layer.differing |= (flip[place] ^ flip[first[root]]) << j
            layer.tied_to[j] = first[root]
    return 0


cdef inline void slice_masks(const word* masks, int edges, Paths* paths) noexcept nogil:
    """Set the first edges from a block of masks. Mask i goes to bit i // 4 of word i % 4."""
    cdef lanes[64] matrix
    cdef const lanes* source = <const lanes*>masks
    cdef lanes low = all_lanes(0xFFFFFFFFULL), exchanged
    cdef int shift = 32, height = 64, i, start
    while shift:
        if edges <= shift:  # the upper half is not needed
            for i in range(shift):
                matrix[i] = (source[i] & low) | (source[i + shift] & low) << shift
            height = shift
        else:
            start = 0
            while start < height:
                for i in range(start, start + shift):
                    exchanged = (source[i] >> shift ^ source[i + shift]) & low
                    matrix[i] = source[i] ^ exchanged << shift
                    matrix[i + shift] = source[i + shift] ^ exchanged
                start += 2 * shift
        source = matrix
        shift >>= 1
        low ^= low << shift
    for i in range(edges):
        set_edge(paths + i, matrix[i])


cdef inline lanes first_lanes(int count) noexcept nogil:
    cdef word[4] quarter
    cdef int i
    for i in range(4):
        quarter[i] = ~<word>0 if count + 3 - i >= BLOCK else bit((count + 3 - i) >> 2) - 1
    return (<lanes*>quarter)[0]


cdef inline void find_paths(
    Growth* plan, const Layer* layer, const word* masks, Py_ssize_t stride
) noexcept nogil:
    """Run a layer's elimination on a block. The words of one mask are ``stride`` apart."""
    cdef int w
    for w in range((layer.first + 63) >> 6):
        slice_masks(masks + w * stride, min(layer.first - 64 * w, 64), plan.paths + 64 * w)
    memset(plan.paths + layer.first, 0, (layer.pairs - layer.first) * sizeof(Paths))
    join_paths(plan.paths, layer.triangles, layer.triangle_count)


cdef void valid_splits(
    Growth* plan, const Layer* layer, const word* masks, Py_ssize_t stride, int count, lanes* valid
) noexcept nogil:
    """Set ``valid[s]`` to those of ``count`` masks that allow the new blue edges ``s``."""
    cdef const Paths* between
    cdef lanes red, blue
    cdef int i, j, s
    valid[0] = first_lanes(count)
    valid[1] = valid[0] if layer.first else all_lanes(0)  # the very first edge is red
    if layer.degree > 1 or layer.tied:
        find_paths(plan, layer, masks, stride)
    for j in range(1, layer.degree):
        for s in range(1 << j):
            red = blue = valid[s]
            for i in range(j):
                between = plan.paths + layer.between[i][j]
                if s >> i & 1:
                    red &= ~(between.red | between.blue)
                    blue &= ~between.almost_blue
                else:
                    red &= ~between.almost_red
                    blue &= ~(between.red | between.blue)
            valid[s], valid[s + (1 << j)] = red, blue
    if layer.tied:
        respect_ties(plan, layer, valid)


cdef void respect_ties(const Growth* plan, const Layer* layer, lanes* valid) noexcept nogil:
    cdef lanes earlier_blue
    cdef int j, s, earlier
    for j in range(layer.degree):
        if not layer.tied >> j & 1:
            continue
        earlier = layer.tied_to[j]
        for s in range(1 << layer.degree):
            if earlier < layer.first:
                earlier_blue = plan.paths[earlier].blue
            else:
                earlier_blue = all_lanes(-<word>(s >> (earlier - layer.first) & 1))
            valid[s] &= earlier_blue if (s ^ layer.differing) >> j & 1 else ~earlier_blue


cdef inline int count_children(const Layer* layer, const lanes* valid) noexcept nogil:
    cdef int count = 0, s
    for s in range(1 << layer.degree):
        count += count_lanes(valid[s])
    return count


cdef inline int list_children(
    const Layer* layer, const lanes* valid, unsigned start, unsigned* children
) noexcept nogil:
    """Write each child as its parent's index, from ``start`` on, times SPLITS plus its split."""
    cdef int count = 0, s, i
    cdef word rest
    for s in range(1 << layer.degree):
        for i in range(4):
            rest = lane_word(valid[s], i)
            while rest:
                children[count] = (start + i + 4 * lowest(rest)) * SPLITS + s
                count += 1
                rest &= rest - 1
    return count


cdef int list_children_in_order(
    const Layer* layer, const lanes* valid, bint backwards, unsigned* children
) noexcept nogil:
    """Do ``list_children``, sorted by parent and then by split, which descends if ``backwards``."""
    cdef unsigned short[BLOCK] place
    cdef int count = 0, s, i, parent, split
    cdef word rest
    memset(place, 0, sizeof(place))
    for s in range(1 << layer.degree):
        for i in range(4):
            rest = lane_word(valid[s], i)
            while rest:
                place[i + 4 * lowest(rest)] += 1
                rest &= rest - 1
    for parent in range(BLOCK):
        place[parent], count = count, count + place[parent]
    for s in range(1 << layer.degree):
        split = (1 << layer.degree) - 1 - s if backwards else s
        for i in range(4):
            rest = lane_word(valid[split], i)
            while rest:
                parent = i + 4 * lowest(rest)
                children[place[parent]] = parent * SPLITS + split
                place[parent] += 1
                rest &= rest - 1
    return count


cdef inline void write_children(
    const Layer* layer, const unsigned* children, Py_ssize_t count, const word* parents,
    word* masks, Py_ssize_t stride,
) noexcept nogil:
    """Write the masks of the listed children."""
    cdef int w, shift
    cdef Py_ssize_t i
    cdef word split
    for w in range((layer.first + layer.degree + 63) >> 6):
        shift = layer.first - 64 * w
        if shift >= 64:
            for i in range(count):
                masks[i] = parents[children[i] // SPLITS]
        elif shift > 0:
            for i in range(count):
                split = children[i] % SPLITS
                masks[i] = parents[children[i] // SPLITS] | split << shift
        else:
            for i in range(count):
                masks[i] = children[i] % SPLITS >> -shift
        parents += stride
        masks += stride


cdef inline long long block_work(const Layer* layer) noexcept nogil:
    return 300 + 3 * layer.pairs + 4 * layer.triangle_count + (20 << layer.degree)
