# Which class to decide next: the one that took part in the most recent conflicts.
#
# A conflict raises the *activity* of its variables, and each conflict counts a little more than the
# one before. The classes without a color wait in a heap, the most active on top.


cdef inline void sift_up(Solver* s, int variable, int place) noexcept nogil:
    cdef int parent
    while place:
        parent = s.heap[(place - 1) >> 1]
        if s.activity[parent] >= s.activity[variable]:
            break
        s.heap[place], s.heap_place[parent] = parent, place
        place = (place - 1) >> 1
    s.heap[place], s.heap_place[variable] = variable, place


cdef inline void offer(Solver* s, int variable) noexcept nogil:
    if s.heap_place[variable] < 0 and variable < s.classes:
        s.heap_size += 1
        sift_up(s, variable, s.heap_size - 1)


cdef inline void drop_top(Solver* s) noexcept nogil:
    cdef int place = 0, child = 1, last = s.heap[s.heap_size - 1]
    s.heap_place[s.heap[0]] = -1
    s.heap_size -= 1
    if s.heap_size == 0:
        return
    while child < s.heap_size:
        if child + 1 < s.heap_size:
            child += s.activity[s.heap[child + 1]] > s.activity[s.heap[child]]
        if s.activity[s.heap[child]] <= s.activity[last]:
            break
        s.heap[place], s.heap_place[s.heap[child]] = s.heap[child], place
        place, child = child, 2 * child + 1
    s.heap[place], s.heap_place[last] = last, place


cdef inline int most_active(Solver* s) noexcept nogil:
    """Return the most active class without a color, or -1 if all have one."""
    while s.heap_size and s.value[2 * s.heap[0]]:
        drop_top(s)
        s.work += 30
    return s.heap[0] if s.heap_size else -1


cdef inline void raise_activity(Solver* s, int variable) noexcept nogil:
    s.activity[variable] += s.bump
    if s.heap_place[variable] >= 0:
        sift_up(s, variable, s.heap_place[variable])


cdef void raise_around(Solver* s, int variable) noexcept nogil:
    """Raise the activities of a class's neighbors, which keeps the search in one place."""
    cdef int joint, other
    for joint in s.class_joints[s.first_joint[variable]:s.first_joint[variable + 1]]:
        for other in s.joint_classes[s.first_class[joint]:s.first_class[joint + 1]]:
            s.work += 10
            if s.value[2 * other] == 0:
                raise_activity(s, other)


cdef inline void age_activities(Solver* s) noexcept nogil:
    cdef int variable
    s.bump *= 1 + 1.0 / ACTIVITY_MEMORY
    if s.bump > 1e100:
        s.bump *= 1e-100
        for variable in range(s.variables):
            s.activity[variable] *= 1e-100
