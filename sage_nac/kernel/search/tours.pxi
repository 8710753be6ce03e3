# Estimates for large sparse graphs, by walks through a randomly pruned tree of colorings.
#
# *Stage* d adds the vertex number d and colors its edges to earlier vertices; a way to color them
# is a *split*. A *tour* walks the tree of these choices depth first, and each node that it reaches
# has a weight. A child that is lighter than its stage's *threshold* survives with probability
# weight / threshold, and then gets the threshold as its weight. So the expected weight that a
# tour brings to the last stage is the number of colorings, whatever the thresholds are. A
# threshold is the mean weight that the tours so far have brought to the stage, which lets about
# one node a tour survive there. The method is known as pruned and enriched Rosenbluth sampling.
#
# Many nodes have a poor future, since vertices that a short path will join later already lie in
# one component or in adjacent ones. Such a pair is a *link*. At every few stages, a *checkpoint*,
# the links give a node an *outlook*: a factor that its weight has while it competes for survival.
# The outlook changes only the variance, as it is 1 at the end.
#
# A step needs no undoing and copies little. Each stage makes one new component of each color, that
# of its vertex, and a component is stored as the set of edges that touch it. A node has the
# labels of the components only for the vertices that still wait for a neighbor, each in a *slot*.
#
# Needs from growth.pxi: NEW_EDGES, SPLITS.

cimport cython
from libc.math cimport exp, ldexp
from libc.string cimport memcpy

from sage_nac.kernel.bits cimport any_bit, bit, lanes, lowest, popcount, word
from sage_nac.kernel.graphs.classes cimport EdgeClasses
from sage_nac.kernel.graphs.indexed cimport IndexedGraph, degree, find_root
from sage_nac.kernel.random cimport Random, below, seeded, uniform
from sage_nac.kernel.runtime cimport Pool, spend

# The component that stage d makes in color c has the label 2d + c.
ctypedef unsigned short Label

cdef enum:
    NO_LABEL = 65535
    TOURED_ORDER = 32767
    # In a rigid graph most colorings may branch off the all-red one late, where it is very light.
    # So one tour in this many follows it to the end.
    ALL_RED_PERIOD = 16
    # Counts can pass the largest double, so weights are scaled by powers of 2^SCALE.
    SCALE = 400
    # Penalties are in hundredths of the outlook's logarithm. Those of a path with two and with
    # three edges are fitted to random minimally rigid graphs with 400 vertices.
    SHORT_PENALTY = 35
    LONG_PENALTY = 18
    MOST_PENALTY = 10000
    CHECKPOINT_PERIOD = 5
    MOST_CHECKPOINTS = 128
    # Limits that keep vertices of high degree from making the outlook slow.
    LINKS_A_VERTEX = 4
    STEPS_A_VERTEX = 400


cdef struct Weight:
    double value
    int exponent


cdef struct Link:
    # The slots of two vertices that short paths through later vertices join, and their penalty.
    unsigned short first, second
    int penalty


cdef struct Stage:
    # The vertex's edges to earlier ones: the slots of their other ends, and their ties.
    int degree, slot
    int[NEW_EDGES] neighbor_slot
    bint has_ties
    # For a tied edge: the stage and the place of the earlier edge, and whether they differ.
    int[NEW_EDGES] tied_stage, tied_place, tied_flip
    # The number of labels in a node after this stage, two for each slot.
    int labels
    # The vectors of a set of edges that can be in use after this stage.
    int vectors
    # The links to look at after this stage if it is a checkpoint; else their number is -1.
    Link* links
    int link_count

    # Of the run: the weight of all children so far, and the offset of systematic sampling.
    Weight total
    double due

    # Of the current node: the splits to choose from, how many to visit, and their weight.
    word splits
    int visits, split
    Weight weight
    # The weight of the all-red child if that is still to be visited, or 0.
    double all_red_weight
    # The outlook of the node before this stage, which is a factor in the weight of its children.
    double outlook


# Bit s of entry j is set if split s makes the new edge j blue.
cdef word[NEW_EDGES] BLUE_IN_SPLIT
for _j in range(NEW_EDGES):
    BLUE_IN_SPLIT[_j] = sum([(_s >> _j & 1) << _s for _s in list(range(SPLITS))])


cdef inline void relabel_three(
    const Label* source, Label* target, int count, const Label* old, const Label* new
) noexcept nogil:
    cdef Label a = old[0], b = old[1], c = old[2], label
    cdef Label to_a = new[0], to_b = new[1], to_c = new[2], result
    cdef int i
    for i in range(count & ~15):
        label = source[i]
        result = to_a if label == a else label
        result = to_b if label == b else result
        target[i] = to_c if label == c else result


cdef inline bint touch(
    const lanes* sets, size_t stride, Label a, Label b, int vectors
) noexcept nogil:
    """Return whether two components are adjacent or the same."""
    cdef const lanes* first = sets + a * stride
    cdef const lanes* second = sets + b * stride
    cdef lanes shared = first[0] & second[0]
    cdef int i
    for i in range(1, vectors):
        shared |= first[i] & second[i]
    return any_bit(shared)


cdef inline int sum_penalties(
    const Stage* stage, const Label* labels, const lanes* sets, int stride, int vectors
) noexcept nogil:
    """Add the links' penalties for each color in which their ends touch, less one of each."""
    cdef const Label* a
    cdef const Label* b
    cdef int total = 0, i
    for i in range(stage.link_count):
        a, b = labels + 2 * stage.links[i].first, labels + 2 * stage.links[i].second
        total += stage.links[i].penalty * (
            touch(sets, stride, a[0], b[0], vectors) + touch(sets, stride, a[1], b[1], vectors) - 1
        )
    return total


@cython.final
cdef class LinkFinder(Pool):
    """It finds the short paths through later vertices that join two vertices of a node."""

    cdef IndexedGraph graph
    cdef const int* stage_of
    cdef const Stage* stages
    cdef Link* links
    # For each vertex, its place among the links from the current vertex.
    cdef int* place
    cdef int count, room, first_link, start, stage, steps_left
    cdef long long credit

    def __cinit__(self, IndexedGraph graph not None):
        self.graph, self.room = graph, LINKS_A_VERTEX * graph.n
        self.links = <Link*>self.raw(self.room * sizeof(Link))
        self.place = self.ints(graph.n, -1)

    cdef int find(self, int stage) except -1:
        """Fill ``links`` for the nodes after this stage, and return their number."""
        cdef int v
        self.stage, self.count = stage, 0
        for v in range(self.graph.n):
            self.place[v] = -1
        for v in range(self.graph.n):
            if self.stage_of[v] <= stage:
                self.start, self.first_link, self.steps_left = v, self.count, STEPS_A_VERTEX
                self.follow(v, v, 1)
                spend(&self.credit, 10 * (STEPS_A_VERTEX - self.steps_left))
        return self.count

    cdef void follow(self, int v, int previous, int length) noexcept:
        """Go on from ``v`` by a path's edge number ``length``."""
        cdef int i, w
        for i in range(self.graph.first[v], self.graph.first[v + 1]):
            w = self.graph.arcs[i].to
            if w == previous or self.steps_left <= 0:
                continue
            self.steps_left -= 1
            if self.stage_of[w] > self.stage:
                if length < 3:
                    self.follow(w, v, length + 1)
            elif length > 1 and w > self.start:
                self.add_penalty(w, SHORT_PENALTY if length == 2 else LONG_PENALTY)

    cdef void add_penalty(self, int end, int penalty) noexcept:
        if self.place[end] < self.first_link:
            if self.count == self.room:
                return
            self.place[end] = self.count
            self.links[self.count] = Link(
                self.stages[self.stage_of[self.start]].slot, self.stages[self.stage_of[end]].slot, 0
            )
            self.count += 1
        self.links[self.place[end]].penalty += penalty


@cython.final
cdef class Tours(Pool):
    """Independent unbiased estimates of the count up to the swap. Check ``applies`` first.

    The vertices come in the given order. None may have more than six earlier neighbors, and the
    memory, which grows with the square of the graph's size, must fit ``most_bytes``.
    """

    cdef readonly bint applies
    cdef readonly long long work
    cdef Stage* stages
    cdef int n, vectors, width, first_edge_stage
    # By stage: the labels of the node after it, and its vertex's edges. By label: a component's.
    cdef Label* labels
    cdef lanes* stars
    cdef lanes* touching
    cdef Random random
    cdef long long credit

    def __cinit__(self, IndexedGraph graph not None, order, ties, long long most_bytes):
        if sorted(order) != list(range(graph.n)):
            raise ValueError("the order must have each vertex once")
        if not (graph.m and graph.n <= TOURED_ORDER):
            return
        graph.link()
        self.n, self.vectors = graph.n, (graph.m + 255) // 256
        self.stages = <Stage*>self.zeros(self.n * sizeof(Stage))
        if not self.plan_stages(graph, order, EdgeClasses(graph).relate(ties) if ties else None):
            return
        cdef size_t set_bytes = self.vectors * sizeof(lanes)
        cdef size_t link_bytes = min(self.n, MOST_CHECKPOINTS) * LINKS_A_VERTEX * sizeof(Link)
        if self.n * (3 * set_bytes + self.width * sizeof(Label) + link_bytes) > most_bytes:
            return
        self.labels = <Label*>self.zeros((self.n + 1) * self.width * sizeof(Label)) + self.width
        self.touching = <lanes*>self.raw(2 * self.n * set_bytes)
        self.stars = <lanes*>self.zeros(self.n * set_bytes)
        cdef Pool scratch = Pool()
        cdef int* stage_of = scratch.ints(self.n, 0)
        cdef int d, v
        for d, v in enumerate(order):
            stage_of[v] = d
        self.fill_stars(graph, order, stage_of)
        self.plan_links(graph, stage_of)
        self.applies = True

    cdef int fill_stars(self, IndexedGraph graph, order, const int* stage_of) except -1:
        """Number the edges as the stages add them, so that early stages need few vectors."""
        cdef int e = 0, d, v, i, earlier
        for d, v in enumerate(order):
            for i in range(graph.first[v], graph.first[v + 1]):
                earlier = stage_of[graph.arcs[i].to]
                if earlier < d:
                    (<word*>(self.stars + d * self.vectors))[e >> 6] |= bit(e & 63)
                    (<word*>(self.stars + earlier * self.vectors))[e >> 6] |= bit(e & 63)
                    e += 1
            self.stages[d].vectors = (e + 255) // 256
        return 0

    cdef int plan_links(self, IndexedGraph graph, const int* stage_of) except -1:
        cdef LinkFinder finder = LinkFinder(graph)
        cdef Stage* stage
        cdef int period = max(CHECKPOINT_PERIOD, self.n // MOST_CHECKPOINTS + 1), d
        finder.stage_of, finder.stages = stage_of, self.stages
        for d in range(self.n):
            stage = self.stages + d
            # The last checkpoint has no links, which leaves the final weights as they should be.
            if d >= self.n - 2 or (self.n - 2 - d) % period:
                stage.link_count = 0 if d == self.n - 2 else -1
                continue
            stage.link_count = finder.find(d)
            stage.links = <Link*>self.raw(stage.link_count * sizeof(Link))
            memcpy(stage.links, finder.links, stage.link_count * sizeof(Link))
        return 0

    cdef bint plan_stages(self, IndexedGraph graph, order, EdgeClasses classes) except -1:
        cdef Pool scratch = Pool()
        cdef int* slot = scratch.ints(graph.n, -1)
        # For each slot, how many neighbors its vertex still waits for.
        cdef int* waiting = scratch.ints(graph.n + 1, 0)
        # For each class: its first edge, and where that is in the stages.
        cdef int* leader = scratch.ints(graph.m, -1)
        cdef int* leader_at = scratch.ints(graph.m, 0)
        cdef Stage* stage
        cdef int used = 0, d, v, i, j, e, root
        if classes is not None and classes.contradictory:
            return False
        self.first_edge_stage = -1
        for d, v in enumerate(order):
            stage = self.stages + d
            for i in range(graph.first[v], graph.first[v + 1]):
                if slot[graph.arcs[i].to] < 0:
                    continue
                if stage.degree == NEW_EDGES:
                    return False
                j, e = stage.degree, graph.arcs[i].edge
                stage.degree += 1
                stage.neighbor_slot[j], stage.tied_stage[j] = slot[graph.arcs[i].to], -1
                waiting[stage.neighbor_slot[j]] -= 1
                if classes is None:
                    continue
                root = find_root(classes.parent, e)
                if leader[root] < 0:
                    leader[root], leader_at[root] = e, d * NEW_EDGES + j
                    continue
                stage.tied_stage[j], stage.tied_place[j] = divmod(leader_at[root], NEW_EDGES)
                stage.tied_flip[j] = classes.flip[e] ^ classes.flip[leader[root]]
                stage.has_ties = True
            if stage.degree and self.first_edge_stage < 0:
                self.first_edge_stage = d
            while waiting[stage.slot]:
                stage.slot += 1
            slot[v], waiting[stage.slot] = stage.slot, degree(graph, v) - stage.degree
            used = max(used, stage.slot + 1)
            while used > stage.slot + 1 and not waiting[used - 1]:
                used -= 1
            stage.labels = (2 * used + 15) & ~15
            self.width = max(self.width, stage.labels)
        return True

    cdef word valid_splits(self, int d) noexcept nogil:
        """Return the set of ways to color the edges of stage ``d``, in the node before it."""
        cdef const Stage* stage = self.stages + d
        cdef const Label* labels = self.labels + (d - 1) * self.width
        cdef const Label* a
        cdef const Label* b
        cdef word valid = ~<word>0 >> (SPLITS - (1 << stage.degree)), blue_i, blue_j, earlier
        cdef const lanes* sets = self.touching
        cdef bint red_path, blue_path, red_touch, blue_touch
        cdef int stride = self.vectors, i, j
        if d == self.first_edge_stage:  # the very first edge is red
            valid &= ~BLUE_IN_SPLIT[0]
        for j in range(1, stage.degree):
            b, blue_j = labels + 2 * stage.neighbor_slot[j], BLUE_IN_SPLIT[j]
            for i in range(j):
                a, blue_i = labels + 2 * stage.neighbor_slot[i], BLUE_IN_SPLIT[i]
                red_path, blue_path = a[0] == b[0], a[1] == b[1]
                red_touch = touch(sets, stride, a[0], b[0], stage.vectors)
                blue_touch = touch(sets, stride, a[1], b[1], stage.vectors)
                # Two edges of one color must not join components that an odd edge joins.
                valid &= ~(
                    (blue_i ^ blue_j) & -<word>(red_path | blue_path)
                    | ~(blue_i | blue_j) & -<word>(red_touch > red_path)
                    | blue_i & blue_j & -<word>(blue_touch > blue_path)
                )
        for j in range(stage.degree if stage.has_ties else 0):
            if stage.tied_stage[j] == d:
                earlier = BLUE_IN_SPLIT[stage.tied_place[j]]
            elif stage.tied_stage[j] >= 0:
                earlier = -<word>(self.stages[stage.tied_stage[j]].split >> stage.tied_place[j] & 1)
            else:
                continue
            valid &= ~(BLUE_IN_SPLIT[j] ^ earlier ^ -<word>stage.tied_flip[j])
        return valid

    cdef double outlook(self, int d) noexcept nogil:
        """Guess to what degree the node after stage ``d`` lets the later vertices be colored."""
        cdef const Stage* stage = self.stages + d
        cdef const Label* labels = self.labels + d * self.width
        cdef int stride = self.vectors, penalty
        # With a constant number of vectors, the compiler unrolls the inner loop.
        if stage.vectors == 1:
            penalty = sum_penalties(stage, labels, self.touching, stride, 1)
        elif stage.vectors == 2:
            penalty = sum_penalties(stage, labels, self.touching, stride, 2)
        elif stage.vectors == 3:
            penalty = sum_penalties(stage, labels, self.touching, stride, 3)
        else:
            penalty = sum_penalties(stage, labels, self.touching, stride, stage.vectors)
        return exp(-0.01 * min(max(penalty, -MOST_PENALTY), MOST_PENALTY))

    cdef void add_vertex(self, int d) noexcept nogil:
        """Make the node after stage ``d`` from the one before it, by the stage's split."""
        cdef const Stage* stage = self.stages + d
        cdef Label* labels = self.labels + d * self.width
        cdef const Label* before = labels - self.width
        cdef Label[NEW_EDGES] old, new
        cdef Py_ssize_t vectors = self.vectors, i, j, color
        cdef lanes* made = self.touching + 2 * d * vectors
        cdef const lanes* source = self.stars + d * vectors
        cdef lanes* target
        for i in range(vectors):
            made[i] = made[vectors + i] = source[i]
        for j in range(NEW_EDGES):
            old[j], new[j] = NO_LABEL, 0
        for j in range(stage.degree):
            color = stage.split >> j & 1
            old[j], new[j] = before[2 * stage.neighbor_slot[j] + color], 2 * d + color
            source, target = self.touching + old[j] * vectors, made + color * vectors
            for i in range(vectors):
                target[i] |= source[i]
        relabel_three(before, labels, stage.labels, old, new)
        if stage.degree > 3:
            relabel_three(labels, labels, stage.labels, old + 3, new + 3)
        labels[2 * stage.slot], labels[2 * stage.slot + 1] = 2 * d, 2 * d + 1

    cdef void prune(self, int d, Weight weight, bint all_red, double per_tour) noexcept nogil:
        """Add the children of a node to the total of stage ``d``, and choose those to visit."""
        cdef Stage* stage = self.stages + d
        cdef double true_weight = weight.value, value, threshold, chance
        weight.value *= stage.outlook
        value = weight.value
        stage.splits, stage.all_red_weight = self.valid_splits(d), 0
        all_red &= stage.splits & 1
        stage.splits ^= all_red
        if weight.exponent > stage.total.exponent:
            stage.total.value = ldexp(stage.total.value, stage.total.exponent - weight.exponent)
            stage.total.exponent = weight.exponent
        elif weight.exponent < stage.total.exponent:
            value = ldexp(value, weight.exponent - stage.total.exponent)
        stage.total.value += value * popcount(stage.splits)
        threshold = stage.total.value * per_tour
        if all_red:
            chance = max(value / (threshold + value), true_weight / ALL_RED_PERIOD)
            if uniform(&self.random) < chance:
                stage.all_red_weight = true_weight / min(chance, 1)
        if value >= threshold:
            stage.visits, stage.weight = popcount(stage.splits), weight
            return
        stage.due += value / threshold * popcount(stage.splits)
        stage.visits = min(<int>stage.due, popcount(stage.splits))
        stage.due -= stage.visits
        stage.weight.value, stage.weight.exponent = threshold, stage.total.exponent
        if threshold > ldexp(1, SCALE):
            stage.weight.value = ldexp(threshold, -SCALE)
            stage.weight.exponent += SCALE

    cdef int tour(self, double per_tour) except -1 nogil:
        cdef Stage* stage
        cdef Weight weight
        cdef word rest
        cdef int d = 0, work
        cdef bint all_red
        weight.value, weight.exponent = 1, 0
        self.stages[0].outlook = 1
        self.prune(0, weight, True, per_tour)
        while d >= 0:
            stage = self.stages + d
            all_red = stage.all_red_weight > 0
            if d == self.n - 1 or not (all_red or stage.visits):
                d -= 1
                continue
            if all_red:
                weight.value, weight.exponent = stage.all_red_weight, 0
                stage.split, stage.all_red_weight = 0, 0
            else:
                rest = stage.splits
                for _ in range(below(&self.random, popcount(rest))):
                    rest &= rest - 1
                stage.split, weight = lowest(rest), stage.weight
                weight.value /= stage.outlook
                stage.splits ^= bit(stage.split)
                stage.visits -= 1
            self.add_vertex(d)
            stage[1].outlook = stage.outlook if stage.link_count < 0 else self.outlook(d)
            d += 1
            self.prune(d, weight, all_red, per_tour)
            work = 90 + 8 * self.vectors + stage.labels // 8
            work += max(stage.link_count, 0) * (3 + stage.vectors)
            self.work += work
            spend(&self.credit, work)
        return 0

    def run(self, long long size, word seed):
        """Return x, e and ``False``, where x 2^e is the estimate from ``size`` tours."""
        cdef long long number
        cdef int d
        if not self.applies or size < 1:
            raise ValueError("no tours of this number fit the graph")
        self.random = seeded(seed)
        with nogil:
            for d in range(self.n):
                self.stages[d].total.value, self.stages[d].total.exponent = 0, 0
                self.stages[d].due = uniform(&self.random)
            for number in range(size):
                self.tour(1.0 / (number + 1))
        cdef Weight total = self.stages[self.n - 1].total
        return total.value / size, total.exponent, False
