# What an entry of a table knows about its colorings, beyond a short count.
#
# Such a *value* lies in a heap, and the entry has its address. An *arc* is one way in which a step
# leads to an entry: from a value of the left table, with some colors for the step's edges, and in
# a join with a value of the right table. A *semiring* makes the entry's value from all its arcs.
#
# An entry stands for its colorings and their swaps. Its value speaks of the colorings whose state
# is the stored one, so the value is swapped whenever the state is.
#
# Numbers have any length. They are arrays of words, the *limbs*, with the lowest first.
#
# Needs from chunks.pxi: Cursor, Heap.

cimport cython
from libc.string cimport memcpy, memset

from sage_nac.kernel.bits cimport double_word, highest, word
from sage_nac.kernel.random cimport Random, random_word, seeded
from sage_nac.kernel.runtime cimport spend

cdef enum:
    MOST_STEP_EDGES = 4
    # The low byte of an arc's left word. Bit i of the colors is set if the step's edge i is blue.
    COLORS = 15
    RESULT_SWAPPED = 16
    RIGHT_SWAPPED = 32
    # Set in a kept arc that has a right word.
    JOINED = 64


cdef struct Arc:
    # The addresses of two values, shifted by one byte. Without a join, ``right`` is 0.
    word left, right


cdef inline word* value_at(word reference) noexcept nogil:
    return <word*>(reference >> 8)


cdef struct ValueWriter:
    # What one thread needs to write values.
    Cursor cursor
    long long credit


cdef inline void add_product(
    word* total, int limbs, const word* a, int a_limbs, word factor
) noexcept nogil:
    """Add ``a * factor`` to ``total``, which is known to have room."""
    cdef double_word carry = 0
    cdef int i
    for i in range(min(a_limbs, limbs)):
        carry += <double_word>a[i] * factor + total[i]
        total[i] = <word>carry
        carry >>= 64
    for i in range(a_limbs, limbs):
        if not carry:
            break
        carry += total[i]
        total[i] = <word>carry
        carry >>= 64


cdef inline bint is_less(const word* a, const word* b, int limbs) noexcept nogil:
    limbs -= 1
    while limbs and a[limbs] == b[limbs]:
        limbs -= 1
    return a[limbs] < b[limbs]


cdef inline int bit_length(word x) noexcept nogil:
    return highest(x | 1) + 1


cdef object python_integer(const word* number, Py_ssize_t limbs):
    return int.from_bytes((<const char*>number)[:limbs * sizeof(word)], "little")


cdef class Semiring:
    """The base class. Each edge has two costs, one for red and one for blue, of at least 0.

    A *spelled* cost has one more bit for each edge, below the others, which is set if it is blue.
    """

    cdef list costs
    cdef int cost_limbs, all_blue, spelling_bits
    # The cost of the step's edges for each choice of their colors.
    cdef bytes step_costs
    cdef const word* step_cost
    cdef Heap heap
    # Whether values refer to those of earlier tables, which must then stay.
    cdef readonly bint keeps_history

    def __init__(self, costs, bint spelled):
        self.costs = list(costs)
        self.spelling_bits = len(self.costs) if spelled else 0
        most = sum([max(pair) for pair in self.costs])
        self.cost_limbs = (most.bit_length() + self.spelling_bits) // 64 + 1

    cdef int begin_step(self, edges, Heap heap) except -1:
        sums = [0]
        for edge in edges:
            red, blue = self.costs[edge]
            if self.spelling_bits:
                red, blue = red << self.spelling_bits, blue << self.spelling_bits | 1 << edge
            sums = [cost + red for cost in sums] + [cost + blue for cost in sums]
        self.step_costs = b"".join([cost.to_bytes(8 * self.cost_limbs, "little") for cost in sums])
        self.step_cost = <const word*><const char*>self.step_costs
        self.heap, self.all_blue = heap, len(sums) - 1
        return 0

    cdef word* of_no_edges(self, ValueWriter* writer) except NULL:
        """Return the value of the one coloring of no edges."""
        raise NotImplementedError

    cdef word* of_arcs(
        self, const Arc* arcs, Py_ssize_t count, ValueWriter* writer
    ) except NULL nogil:
        with gil:
            raise NotImplementedError

    cdef object read(self, const word* value):
        raise NotImplementedError

    cdef inline void add_up_costs(
        self, word* total, const word* left, const word* right, word label, int swap
    ) noexcept nogil:
        """Write the cost of an arc's coloring, or of its swap.

        ``left`` and ``right`` each have two costs: that of a coloring and that of its swap.
        """
        cdef int limbs = self.cost_limbs, i
        swap ^= (label & RESULT_SWAPPED) != 0
        cdef const word* step = self.step_cost + limbs * ((label & COLORS) ^ (self.all_blue * swap))
        cdef double_word carry = 0
        for i in range(limbs):
            carry += <double_word>left[swap * limbs + i] + step[i]
            total[i] = <word>carry
            carry >>= 64
        if right != NULL:
            swap ^= (label & RIGHT_SWAPPED) != 0
            add_product(total, limbs, right + swap * limbs, limbs, 1)


@cython.final
cdef class LeastCosts(Semiring):
    """A value is the least cost of the entry's colorings, and then that of their swaps.

    Costs that are not spelled are followed by the left words of the two arcs that gave them, and
    in a join by the right words. Such values are short, but those of all tables must stay.
    """

    def __init__(self, costs, bint spelled):
        Semiring.__init__(self, costs, spelled)
        self.keeps_history = not spelled

    cdef word* of_no_edges(self, ValueWriter* writer) except NULL:
        cdef Py_ssize_t words = 2 * self.cost_limbs + 2
        return <word*>memset(self.heap.allocate(&writer.cursor, words), 0, words * sizeof(word))

    cdef word* of_arcs(
        self, const Arc* arcs, Py_ssize_t count, ValueWriter* writer
    ) except NULL nogil:
        cdef int limbs = self.cost_limbs, swap, j
        cdef int kept_words = (4 if arcs.right else 2) * self.keeps_history
        cdef word* value = self.heap.allocate(&writer.cursor, 3 * limbs + kept_words)
        cdef word* kept = value + 2 * limbs
        cdef word* tried = kept + kept_words
        cdef word* least
        cdef Py_ssize_t i, best
        for swap in range(2):
            least, best = value + swap * limbs, 0
            for i in range(count):
                self.add_up_costs(
                    tried if i else least,
                    value_at(arcs[i].left), value_at(arcs[i].right), arcs[i].left, swap,
                )
                if i and is_less(tried, least, limbs):
                    best = i
                    for j in range(limbs):
                        least[j] = tried[j]
            if kept_words:
                kept[swap] = arcs[best].left & ~<word>JOINED
            if kept_words == 4:
                kept[swap] |= JOINED
                kept[2 + swap] = arcs[best].right
        if writer.cursor.place == tried + limbs:
            writer.cursor.place = tried
        spend(&writer.credit, count * (10 + 4 * limbs))
        return value

    cdef object read(self, const word* value):
        """Return the two costs. If not spelled, each comes with the colors of its steps."""
        cdef int limbs = self.cost_limbs
        costs = [python_integer(value, limbs), python_integer(value + limbs, limbs)]
        if not self.keeps_history:
            return costs
        return [(costs[swap], self.walk_back(value, swap)) for swap in range(2)]

    cdef list walk_back(self, const word* last, int swap):
        """Return the colors of the steps, from the last to the first, of a cheapest coloring."""
        cdef const word* kept
        cdef word left, right
        cdef size_t address
        colors, waiting = [], [(<size_t>last, swap)]
        while waiting:
            address, swap = waiting.pop()
            kept = <word*>address + 2 * self.cost_limbs
            left = kept[swap]
            if not left:  # the value of no edges
                continue
            right = kept[2 + swap] if left & JOINED else 0
            swap ^= (left & RESULT_SWAPPED) != 0
            colors.append((left & COLORS) ^ (COLORS * swap))
            if right:
                waiting.append((<size_t>value_at(right), swap ^ ((left & RIGHT_SWAPPED) != 0)))
            waiting.append((<size_t>value_at(left), swap))
        return colors


cdef struct Polynomial:
    # The coefficients follow this head. The first counts the colorings whose red edges have the
    # least degree, ``red``, and the last those whose blue edges have the least degree, ``blue``.
    # So a swap exchanges these two and reverses the coefficients.
    int red, blue
    int length
    # The length of the largest coefficient. All have as many limbs as that one.
    int bits


cdef inline int limbs_of(const Polynomial* polynomial) noexcept nogil:
    return (polynomial.bits + 63) >> 6


cdef inline word* coefficients_of(const Polynomial* polynomial) noexcept nogil:
    return <word*>(polynomial + 1)


cdef inline word* end_of(const Polynomial* polynomial) noexcept nogil:
    return coefficients_of(polynomial) + <Py_ssize_t>polynomial.length * limbs_of(polynomial)


cdef class Polynomials(Semiring):
    """A value has the numbers of colorings by the total degree of their red edges.

    The degrees must add up to less than 2^30. If all are 0, the value is a count of any length.
    """

    cdef int[COLORS + 1] red_degree
    cdef list degrees

    def __init__(self, degrees):
        self.degrees = list(degrees)
        if min(self.degrees, default=0) < 0 or sum(self.degrees) >> 30:
            raise ValueError("the degrees must not be negative, and their sum must be below 2^30")

    cdef int begin_step(self, edges, Heap heap) except -1:
        cdef int choices = 1, degree, colors
        self.red_degree[0] = 0
        for edge in edges:
            degree = self.degrees[edge]
            for colors in range(choices):
                self.red_degree[choices + colors] = self.red_degree[colors]
                self.red_degree[colors] += degree
            choices *= 2
        self.heap, self.all_blue = heap, choices - 1
        return 0

    cdef word* of_no_edges(self, ValueWriter* writer) except NULL:
        # A subclass finds zeros after the polynomial.
        cdef Py_ssize_t words = 4 + 2 * self.cost_limbs
        cdef word* value = self.heap.allocate(&writer.cursor, words)
        memset(value, 0, words * sizeof(word))
        (<Polynomial*>value)[0] = Polynomial(0, 0, 1, 1)
        coefficients_of(<Polynomial*>value)[0] = 1
        return value

    cdef word* of_arcs(
        self, const Arc* arcs, Py_ssize_t count, ValueWriter* writer
    ) except NULL nogil:
        return <word*>self.sum_of_arcs(arcs, count, 0, writer)

    cdef inline Polynomial head_of_arc(self, const Arc* arc) noexcept nogil:
        """Return the head of an arc's polynomial, in which ``bits`` is an upper bound."""
        cdef Polynomial head = (<Polynomial*>value_at(arc.left))[0]
        cdef const Polynomial* right = <Polynomial*>value_at(arc.right)
        head.red += self.red_degree[arc.left & COLORS]
        head.blue += self.red_degree[(arc.left & COLORS) ^ self.all_blue]
        if right != NULL:
            head.red += right.blue if arc.left & RIGHT_SWAPPED else right.red
            head.blue += right.red if arc.left & RIGHT_SWAPPED else right.blue
            head.bits += right.bits + bit_length(min(head.length, right.length))
            head.length += right.length - 1
        if arc.left & RESULT_SWAPPED:
            head.red, head.blue = head.blue, head.red
        return head

    cdef inline int add_arc(
        self, word* total, int red, int limbs, const Arc* arc, ValueWriter* writer
    ) except -1 nogil:
        """Add an arc's polynomial to the coefficients from degree ``red`` on."""
        cdef Polynomial head = self.head_of_arc(arc)
        cdef const Polynomial* left = <Polynomial*>value_at(arc.left)
        cdef const Polynomial* right = <Polynomial*>value_at(arc.right)
        cdef const word* terms = coefficients_of(left)
        cdef const word* factor
        cdef Py_ssize_t stride = limbs, left_limbs = limbs_of(left), length = left.length, i, j, k
        total += (head.red - red) * stride
        if arc.left & RESULT_SWAPPED:
            total += (head.length - 1) * stride
            stride = -stride
        if right == NULL and limbs == 1:
            for i in range(length):
                total[i * stride] += terms[i]
        elif right == NULL:
            for i in range(length):
                add_product(total + i * stride, limbs, terms + i * left_limbs, left_limbs, 1)
        else:
            for j in range(right.length):
                k = right.length - 1 - j if arc.left & RIGHT_SWAPPED else j
                factor = coefficients_of(right) + k * limbs_of(right)
                for k in range(limbs_of(right)):
                    for i in range(length):
                        add_product(
                            total + (i + j) * stride + k, limbs - k,
                            terms + i * left_limbs, left_limbs, factor[k],
                        )
                    spend(&writer.credit, length * (3 + left_limbs))
        return spend(&writer.credit, 15 + length * left_limbs)

    cdef Polynomial* sum_of_arcs(
        self, const Arc* arcs, Py_ssize_t count, Py_ssize_t extra_words, ValueWriter* writer
    ) except NULL nogil:
        """Return the sum of the arcs' polynomials, with room for more words after its end."""
        cdef Polynomial head = self.head_of_arc(arcs), other
        cdef int degree = head.red + head.length + head.blue
        cdef Py_ssize_t i, j
        for i in range(1, count):
            other = self.head_of_arc(arcs + i)
            head.red, head.blue = min(head.red, other.red), min(head.blue, other.blue)
            head.bits = max(head.bits, other.bits)
        head.length = degree - head.red - head.blue
        head.bits += bit_length(count)
        cdef Py_ssize_t limbs = limbs_of(&head), words = head.length * limbs
        cdef Polynomial* result = (
            <Polynomial*>self.heap.allocate(&writer.cursor, 2 + words + extra_words)
        )
        cdef word* total = coefficients_of(result)
        memset(total, 0, words * sizeof(word))
        for i in range(count):
            self.add_arc(total, head.red, limbs, arcs + i, writer)
        # Replace the bound by the true length, or it would grow with every step.
        cdef word top = 0
        cdef Py_ssize_t needed = limbs + 1
        while not top and needed > 1:
            needed -= 1
            for i in range(head.length):
                top |= total[i * limbs + needed - 1]
        head.bits = 64 * (needed - 1) + bit_length(top)
        if needed < limbs:
            for i in range(head.length):
                for j in range(needed):
                    total[i * needed + j] = total[i * limbs + j]
        result[0] = head
        return result

    cdef object read(self, const word* value):
        """Return the least red degree, and the coefficients from that degree on."""
        cdef const Polynomial* head = <Polynomial*>value
        cdef Py_ssize_t limbs = limbs_of(head), i
        return head.red, [
            python_integer(coefficients_of(head) + i * limbs, limbs) for i in range(head.length)
        ]


cdef object count_in(const word* value):
    return python_integer(coefficients_of(<Polynomial*>value), limbs_of(<Polynomial*>value))


@cython.final
cdef class Histories(Polynomials):
    """A value is a count, followed by the number of its arcs and by the arcs themselves.

    This needs the values of all tables at once. In return, drawing a coloring is a short walk.
    """

    def __init__(self, int edges):
        Polynomials.__init__(self, [0] * edges)
        self.keeps_history = True

    cdef word* of_arcs(
        self, const Arc* arcs, Py_ssize_t count, ValueWriter* writer
    ) except NULL nogil:
        cdef Py_ssize_t arc_words = 2 if arcs.right else 1, i
        cdef Polynomial* value = self.sum_of_arcs(arcs, count, 1 + count * arc_words, writer)
        cdef word* kept = end_of(value)
        kept[0] = 2 * count + arc_words - 1
        for i in range(count):
            kept[1 + i] = arcs[i].left
            if arc_words == 2:
                kept[1 + count + i] = arcs[i].right
        return <word*>value

    cdef list walk_back(self, const word* last, below):
        """Return the colors of the steps, from the last to the first, of a uniform coloring."""
        cdef const word* kept
        cdef word left, right
        cdef Py_ssize_t count, i
        cdef size_t address
        cdef bint swapped
        colors, waiting = [], [(<size_t>last, False)]
        while waiting:
            address, swapped = waiting.pop()
            kept = end_of(<Polynomial*>address)
            count = kept[0] >> 1
            if not count:  # the value of no edges
                continue
            due = below(count_in(<word*>address)) if count > 1 else 0
            for i in range(count):
                left, right = kept[1 + i], (kept[1 + count + i] if kept[0] & 1 else 0)
                if i == count - 1:
                    break
                due -= count_in(value_at(left)) * (count_in(value_at(right)) if right else 1)
                if due < 0:
                    break
            swapped ^= (left & RESULT_SWAPPED) != 0
            colors.append((left & COLORS) ^ (COLORS * swapped))
            if right:
                waiting.append((<size_t>value_at(right), swapped ^ ((left & RIGHT_SWAPPED) != 0)))
            waiting.append((<size_t>value_at(left), swapped))
        return colors


@cython.final
cdef class Samples(Polynomials):
    """A value is a count, followed by the masks of one uniform coloring and of its swap.

    A run gives only one coloring, but it needs no earlier tables. Use it on one thread.
    """

    cdef Random random

    def __init__(self, int edges, word seed):
        Semiring.__init__(self, [(0, 0)] * edges, True)
        Polynomials.__init__(self, [0] * edges)
        self.random = seeded(seed)

    cdef int begin_step(self, edges, Heap heap) except -1:
        Semiring.begin_step(self, edges, heap)
        return Polynomials.begin_step(self, edges, heap)

    cdef word* of_arcs(
        self, const Arc* arcs, Py_ssize_t count, ValueWriter* writer
    ) except NULL nogil:
        # No count is longer than a mask, so the room for the two masks can first hold two counts.
        cdef Polynomial* value = self.sum_of_arcs(arcs, count, 2 * self.cost_limbs, writer)
        cdef word* masks = end_of(value)
        cdef const word* right
        cdef int swap
        if count > 1:
            arcs = self.choose_arc(arcs, value, masks, masks + self.cost_limbs, writer)
        right = end_of(<Polynomial*>value_at(arcs.right)) if arcs.right else NULL
        for swap in range(2):
            self.add_up_costs(
                masks + swap * self.cost_limbs,
                end_of(<Polynomial*>value_at(arcs.left)), right, arcs.left, swap,
            )
        return <word*>value

    cdef const Arc* choose_arc(
        self, const Arc* arcs, const Polynomial* total, word* due, word* passed,
        ValueWriter* writer,
    ) except NULL nogil:
        """Return an arc with a probability in proportion to its colorings."""
        cdef int limbs = limbs_of(total), i
        while True:
            for i in range(limbs):
                due[i] = random_word(&self.random)
            due[limbs - 1] >>= 64 * limbs - total.bits
            if is_less(due, coefficients_of(total), limbs):
                break
        memset(passed, 0, limbs * sizeof(word))
        while True:
            self.add_arc(passed, 0, limbs, arcs, writer)
            if is_less(due, passed, limbs):
                return arcs
            arcs += 1

    cdef object read(self, const word* value):
        return count_in(value), python_integer(end_of(<Polynomial*>value), self.cost_limbs)
