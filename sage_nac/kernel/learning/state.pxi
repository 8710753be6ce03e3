# The state of the search, and its thresholds.
#
# The *trail* lists the true literals in the order in which they became so. A literal's *level* is
# the number of decisions up to it, so those of level 0 hold for good. The *glue* of a clause is the
# number of different levels in it when it was learned; the lower it is, the more useful the clause.

from libc.math cimport sqrt
from libc.stdlib cimport free, qsort, realloc
from libc.string cimport memcpy, memmove

from sage_nac.kernel.bits cimport word
from sage_nac.kernel.graphs.indexed cimport Arc, Edge

# The thresholds, from the suite "deciding". None of them changes an answer.
cdef enum:
    # A conflict counts for the activities over about so many later ones.
    ACTIVITY_MEMORY = 100
    # A literal is dropped from a learned clause if so many more reasons show that it is implied.
    SHORTENING_DEPTH = 10
    # A jump that would undo more literals goes back one level only. In a large graph, most of
    # them have nothing to do with the conflict, and would only be assigned again.
    LONGEST_JUMP = 200
    # The search restarts when the glue of the recent conflicts is so many percent of the usual.
    RESTART_PERCENT = 110
    RECENT_CONFLICTS = 32
    USUAL_CONFLICTS = 4096
    # A restart undoes the whole trail, so it waits one conflict for so many literals.
    LITERALS_A_CONFLICT = 2
    # The search first forgets after so many conflicts, or after one for each class if that is more.
    FORGETTING_CONFLICTS = 100
    # Clauses up to the first glue stay. Those up to the second stay twice as long as the others
    # after a use. Of the clauses that are due, one in so many stays.
    KEPT_GLUE = 2
    SPARED_GLUE = 6
    KEPT_ONE_IN = 4
    # An entry of the arena takes at most so many bytes, with its watches and the room to grow.
    BYTES_AN_ENTRY = 16
    # The learned clauses may always take so many entries.
    LEAST_ARENA = 1 << 16

cdef enum:
    # The reason of a literal is the place of a clause, or one of these. Below them, the reason
    # ``FIRST_EDGE - e`` is an almost cycle whose odd edge is the tested edge e.
    DECIDED = -1
    TOO_COSTLY = -2
    FIRST_EDGE = -3
    # What propagation returns if it meets no conflict. Otherwise it returns a reason.
    NO_CONFLICT = DECIDED

cdef enum:
    # The marks of a variable: in the clause, implied by the clause, or known not to be.
    IN_CLAUSE = 1
    IMPLIED = 2
    NOT_IMPLIED = 4
    # The log adds this to the marks of the variables whose reasons it needs.
    NEEDED = 8


cdef struct Ints:
    int* items
    int size, room


cdef struct Clause:
    # A glue of 0 marks a clause that was given, and is never forgotten.
    # ``step`` is the clause's number in the log, or -1.
    int size, glue, recently_used, step
    int[2] literals


cdef struct Watch:
    # The clause need not be read if ``blocker`` is true. A clause of two has ``~place``.
    int blocker, place


cdef struct Variable:
    int level, position, reason
    # Where the reason's literals stand in ``explanations``, if it was explained in this conflict.
    int explanation
    long long explained_in


cdef struct Components:
    # Of one color. By joint: its component, the next joint in it, and a component's arcs.
    int* label
    int* following
    int* volume
    # By tested edge: the next edge in its bundle, and whether another edge stands for the bundle.
    int* beside
    char* is_bundled
    # A hash table of the edges that stand for bundles, by their two components.
    int* table
    # What backtracking must undo: pairs of components, pairs of edges, and slots of the table.
    int* unions
    int* bundlings
    int* slots
    int union_count, bundling_count, slot_count


cdef struct Level:
    # The sizes of the trail and of the lists for undoing, just before the level's decision.
    int trail, costly
    int[2] unions, bundlings, slots


cdef struct Solver:
    int variables, classes, joints, tested
    # The joints of each class, the classes at each joint, and the tested edges of both.
    int* first_joint
    int* class_joints
    int* first_class
    int* joint_classes
    int* first_edge
    int* first_arc
    Arc* arcs
    Edge* ends
    int* class_of
    int* graph_edge
    Components[2] components
    int table_shift, most_slots
    bint follows_cycles

    # By literal: 1 if it is true, -1 if it is false, and else 0.
    signed char* value
    Variable* about
    int* trail
    Level* levels
    int assigned, level, clauses_head, cycles_head, blue_classes

    Ints arena
    Ints* watches
    long long arena_limit

    double* activity
    double bump
    int* heap
    int* heap_place
    int heap_size
    char* phase

    char* mark
    long long* level_seen
    Ints learned, marked, explanations, pending
    long long* reached
    int* came_from
    int* came_by
    int* queues[2]
    long long stamp

    long long* cost
    int* by_cost
    int costly, costly_head
    long long spent, cost_limit

    bint is_logging
    Ints log, steps
    int logged_units

    Ints assumptions, fresh
    int shared_glue
    bint is_refuted
    double recent_glue, usual_glue
    long long work, conflicts, last_restart, forgetting_due, forgettings


cdef int make_room(Ints* ints, long long more) except -1 nogil:
    cdef long long room = min((ints.size + more) * 3 // 2 + 4, 0x7FFFFFFF)
    cdef void* larger = NULL
    if room >= ints.size + more:
        larger = realloc(ints.items, room * sizeof(int))
    if larger == NULL:
        with gil:
            raise MemoryError("the search has no memory for what it has learned")
    ints.items, ints.room = <int*>larger, room
    return 0


cdef inline int push(Ints* ints, int item) except -1 nogil:
    if ints.size == ints.room:
        make_room(ints, 1)
    ints.items[ints.size] = item
    ints.size += 1
    return 0


cdef inline bint is_for_free(Solver* s, int variable) noexcept nogil:
    """Return whether a variable is *free*: it adds nothing to the clause that is being learned."""
    return s.about[variable].level == 0 or s.mark[variable] & (IN_CLAUSE | IMPLIED) != 0


cdef inline void assign(Solver* s, int literal, int reason) noexcept nogil:
    cdef Variable* about = s.about + (literal >> 1)
    s.value[literal], s.value[literal ^ 1] = 1, -1
    about.level, about.position, about.reason = s.level, s.assigned, reason
    s.trail[s.assigned] = literal
    s.assigned += 1
    s.blue_classes += literal & (literal < 2 * s.classes)
    s.spent += s.cost[literal]
