"""Which entries stay, among those of all graphs. It is Johnson and Shasha's 2Q.

A new entry is on probation in a short queue, however often it is used there, and leaves a
*ghost* behind. If it is wanted again after that, it joins the long queue, which is a clock. So
a single scan gets no further than probation.

It departs from 2Q in five ways.

- A full clock makes no room on demand. Its hand moves at half the pace of the entries that wait,
  and they stay on probation until it has found unused ones. So a loop over more than the budget
  keeps what it has, and does not evict each entry just before its use.
- A loop that fits into probation leaves no ghosts. It shows by a long run of hits, and its entries
  then go on to the clock, so that a scan does not flush them.
- A ghost fades once a few budgets have been missed, and sooner unless it is part of a loop. The
  pool would gain little from taking memory for those that come back later, or only by chance.
- An owner far larger than the pool cannot be looping over all it has, and may just be passing a
  place again. So for its entries, the clock grows only as those in it prove to be used.
- Probation ends at once in a scan, and for an owner whose entries are seldom used again there.
  They would only displace others, in the pool and in the processor's cache. A large owner may then
  add only a sample of its entries, until one of those is used again. The others still age its
  entries and the ghosts.
"""

from libc.stdint cimport int64_t, uint16_t
from libc.stdlib cimport calloc, free, malloc

from nx_succinct.bits.compiled cimport Ids, push, reserve, resized

cdef enum:
    PROBATION_SHARE = 8  # it has one part in so many of the budget
    LARGEST_SHARE = 4
    HAND_PACE = 2
    LARGE_OWNER = 2  # budgets
    PROVING_PACE = 6
    PROOF_GAIN = 4
    LEAST_TICKETS = 256
    GHOST_BITS = 15
    GHOSTS_PER_BLOCK = 32
    ERAS_PER_BUDGET = 4
    GHOST_ERAS = 12
    YOUNG_ERAS = 2
    MOST_RECURRING = 256
    # An owner's `reuse` loses one for each entry that is not used again, and gains for one that is.
    MOST_REUSE = 1024
    REUSE_GAIN = 8
    SHORTEST_LOOP = 64  # in hits
    FEW_SCANS = 2  # a script often makes so many, and then no more
    SAMPLED = 32  # one key in so many
    UNDECIDED = -1  # as the state to admit to


# It is void unless the frame that it names still has its number.
cdef struct Ticket:
    uint32_t owner
    uint32_t key


cdef struct Queue:
    State state
    Ticket* tickets  # a ring
    uint32_t head, tail, room, count  # of the entries
    uint64_t nbytes, limit


# Which of a run of keys have been evicted. Another run may take its place at any time.
cdef struct Ghosts:
    uint32_t keys
    uint16_t tag
    uint16_t era  # in which the first was


cdef struct Pool:
    uint64_t budget, peak
    Queue recent, frequent
    int64_t earned  # the bytes of the clock that large owners may fill, beyond probation's
    int64_t hand  # the bytes that it may pass
    Ghosts* ghosts
    uint16_t era
    int64_t rest_of_era  # in bytes that are missed
    PyObject** by_number  # the owners, which are not kept alive; from 1 on
    uint32_t owners, room, serial
    Ids vacant
    uint64_t hits, misses  # of the owners that are gone


cdef Pool pool
pool.recent.state, pool.frequent.state, pool.owners = RECENT, FREQUENT, 1


def set_budget(uint64_t nbytes):
    pool.budget, pool.recent.limit = nbytes, nbytes // PROBATION_SHARE
    pool.frequent.limit, pool.earned = nbytes - pool.recent.limit, 0
    _trim()


def usage():
    """The budget, the bytes in the pool and the most that were, the hits and the misses."""
    cdef uint64_t hits = pool.hits, misses = pool.misses
    cdef Frames frames
    cdef uint32_t number
    for number in range(1, pool.owners):
        if pool.by_number[number]:
            hits += (<Frames>pool.by_number[number]).hits
            misses += (<Frames>pool.by_number[number]).misses
    return pool.budget, pool.recent.nbytes + pool.frequent.nbytes, pool.peak, hits, misses


cdef uint64_t largest_entry() noexcept:
    return pool.budget // LARGEST_SHARE


cdef int _register(Frames frames) except -1:
    if not pool.vacant.size:
        if pool.owners >= pool.room:
            reserve(&pool.vacant, 2 * pool.owners)
            pool.by_number = <PyObject**>resized(pool.by_number, 2 * pool.owners * sizeof(void*))
            pool.room = 2 * pool.owners
        push(&pool.vacant, pool.owners)
        pool.owners += 1
    pool.vacant.size -= 1
    pool.serial += 1
    frames.number, frames.serial = pool.vacant.items[pool.vacant.size], pool.serial
    pool.by_number[frames.number] = <PyObject*>frames
    return 0


cdef void _unregister(Frames frames) noexcept:
    if frames.number:
        pool.hits, pool.misses = pool.hits + frames.hits, pool.misses + frames.misses
        pool.by_number[frames.number] = NULL
        pool.vacant.items[pool.vacant.size] = frames.number
        pool.vacant.size += 1


cdef inline Frames _owner(uint32_t number):
    cdef PyObject* frames = pool.by_number[number]
    if frames == NULL or references(frames) == 0 or (<Frames>frames).doomed:
        return None
    return <Frames>frames


cdef inline void _account(Frames frames, const Frame* frame, int64_t nbytes, int count) noexcept:
    cdef Queue* queue = &pool.recent if frame.state == RECENT else &pool.frequent
    frames.pooled_bytes += nbytes
    queue.nbytes += nbytes
    queue.count += count


cdef inline Frame* _ticketed(const Queue* queue, uint32_t number) noexcept:
    """The frame of a ticket, or NULL."""
    cdef Ticket ticket = queue.tickets[number & (queue.room - 1)]
    if pool.by_number[ticket.owner] == NULL:
        return NULL
    cdef Frame* frame = frame_of(<Frames>pool.by_number[ticket.owner], ticket.key)
    return frame if frame and frame.state == queue.state and frame.ticket == number else NULL


cdef inline void _push(Queue* queue, Ticket ticket, Frame* frame) noexcept:
    queue.tickets[queue.tail & (queue.room - 1)], frame.ticket = ticket, queue.tail
    queue.tail += 1


cdef bint _make_room(Queue* queue) noexcept:
    """Move to a ring with room to spare, if there is memory; without void tickets, if need be."""
    cdef uint32_t count = queue.tail - queue.head, j
    cdef Queue moved = queue[0]
    moved.room = 1U << bit_length(queue.count * 3ULL // 2 | (LEAST_TICKETS - 1))
    moved.tickets = <Ticket*>malloc(moved.room * sizeof(Ticket))
    if moved.tickets == NULL:
        return False
    cdef Frame* frame
    cdef Ticket ticket
    cdef bint renumbers = count > 2ULL * moved.room // 3  # which takes a look at each frame
    if renumbers:
        moved.head = queue.tail
    for j in range(count):
        ticket = queue.tickets[(queue.head + j) & (queue.room - 1)]
        if not renumbers:
            moved.tickets[(queue.head + j) & (moved.room - 1)] = ticket
        elif frame := _ticketed(queue, queue.head + j):
            _push(&moved, ticket, frame)
    free(queue.tickets)
    queue[0] = moved
    return True


cdef inline bint _has_ticket(Queue* queue) noexcept:
    return queue.tail - queue.head < queue.room or _make_room(queue)


cdef int _admit(Frames frames, Frame* frame, int state) except -1:
    """Of an entry that is not in a queue. The caller then trims those."""
    cdef Queue* queue = &pool.recent
    cdef uint64_t size = frame.size, limit
    cdef uint32_t key = frame.key
    if size > largest_entry() or frames.doomed:
        return 0 if frame.state == HELD else _evict(frames, frame)
    _age_ghosts(size)
    if state == FREQUENT:
        queue = &pool.frequent
    elif state == UNDECIDED and (_has_returned(frames, key) or _will_loop(frames, size)):
        frames.reuse = min(frames.reuse + REUSE_GAIN, MOST_REUSE)
        limit = pool.frequent.limit
        if size * frames.extent > LARGE_OWNER * pool.budget:
            limit = min(limit, pool.recent.limit + pool.earned)
        if pool.frequent.nbytes + size > limit:
            pool.hand += size // (HAND_PACE if limit == pool.frequent.limit else PROVING_PACE)
            while pool.hand > 0 and pool.frequent.head != pool.frequent.tail:
                pool.hand -= _advance(&pool.frequent)
            pool.hand = min(pool.hand, 0)
            if not is_alive(frame := frame_of(frames, key)) or frame.state >= RECENT:
                return 0
        if pool.frequent.nbytes + size <= limit:
            queue = &pool.frequent
    if not _has_ticket(queue):
        return 0 if frame.state == HELD else _evict(frames, frame)
    if frame.state == HELD:
        Py_INCREF(<object>frame.entry)
    frames.kept -= frame.state == KEPT
    frame.state, frame.used = queue.state, state == FREQUENT
    _account(frames, frame, frame.size, 1)
    _push(queue, Ticket(frames.number, key), frame)
    return 0


cdef inline bint _will_loop(Frames frames, uint64_t size) noexcept:
    return frames.expects_loop and size * frames.extent <= pool.frequent.limit


cdef inline void _note_loop(Frames frames) noexcept:
    if <uint32_t>frames.hits - frames.hits_before >= max(frames.size // 2, <uint32_t>SHORTEST_LOOP):
        frames.proven = pool.recent.tail | 1  # which is not zero


cdef inline bint _promoted(Frames frames, Frame* frame) noexcept:
    """Move a used entry from probation to the clock, if it is of a loop and there is room."""
    _note_loop(frames)
    if not frames.proven or <int32_t>(frames.proven - frame.ticket) < 0 or frames.is_transient or (
        pool.frequent.nbytes + frame.size > pool.frequent.limit or not _has_ticket(&pool.frequent)
    ):
        return False
    _account(frames, frame, -<int64_t>frame.size, -1)
    frame.state, frame.used = FREQUENT, False
    _account(frames, frame, frame.size, 1)
    _push(&pool.frequent, Ticket(frames.number, frame.key), frame)
    return True


cdef inline bint _has_few_scans(Frames frames) noexcept:
    return frames.scanned <= FEW_SCANS * <uint64_t>frames.extent


cdef inline int _look_behind(Frames frames, uint32_t key, int scanning) except -1:
    """At the owner's miss before the last. Uses as early as this were all one use."""
    cdef uint32_t passed = frames.behind[1]
    frames.behind[1], frames.behind[0] = frames.behind[0], key
    cdef Frame* frame = frame_of(frames, passed)
    if frame == NULL or passed == key:
        return 0
    frame.used = False
    if frame.state != RECENT:
        return 0
    if frames.reuse <= 0 or scanning and (
        scanning == LAST_USE or <uint64_t>frames.extent * frame.size > pool.recent.limit
    ):
        return _evict(frames, frame)
    return 0


cdef inline int _let_time_pass(Frames frames, uint64_t size) except -1:
    """For an entry that is not added. Or older ones would stay until they are used by chance."""
    cdef Queue* queue = &pool.recent
    _age_ghosts(size)
    if frames.size and queue.head != queue.tail and (
        queue.tickets[queue.head & (queue.room - 1)].owner == frames.number
        or _ticketed(queue, queue.head) == NULL
    ):
        _advance(queue)
    return 0


cdef inline int _trim() except -1:
    while pool.recent.nbytes > pool.recent.limit and pool.recent.head != pool.recent.tail:
        _advance(&pool.recent)
    while pool.frequent.nbytes > pool.frequent.limit and pool.frequent.head != pool.frequent.tail:
        _advance(&pool.frequent)
    pool.peak = max(pool.peak, pool.recent.nbytes + pool.frequent.nbytes)
    return 0


cdef int64_t _advance(Queue* queue) except -1:
    """Evict the oldest entry, or in the clock give a used one another round. Return its size."""
    cdef Frame* frame = _ticketed(queue, queue.head)
    cdef Ticket ticket = queue.tickets[queue.head & (queue.room - 1)]
    queue.head += 1
    if frame == NULL:
        return 0
    cdef int64_t size = frame.size
    if queue.state == FREQUENT:
        pool.earned += PROOF_GAIN * size if frame.used else -size // 2
        pool.earned = min(max(pool.earned, 0), <int64_t>pool.frequent.limit)
    if frame.used and queue.state == FREQUENT:
        frame.used = False
        _push(queue, ticket, frame)
        return size
    cdef Frames frames = _owner(ticket.owner)
    if frames is None:
        _keep(<Frames>pool.by_number[ticket.owner], frame)
        return size
    if queue.state == RECENT:
        frames.reuse += REUSE_GAIN if frame.used else -1
        frames.reuse = min(max(frames.reuse, -MOST_REUSE), MOST_REUSE)
        if frame.used and _promoted(frames, frame):
            return size
    _evict(frames, frame)
    return size


cdef inline void _age_ghosts(uint64_t missed_bytes) noexcept:
    pool.rest_of_era -= missed_bytes
    if pool.rest_of_era < 0:
        pool.era, pool.rest_of_era = pool.era + 1, pool.budget // ERAS_PER_BUDGET


cdef inline uint64_t _ghost_hash(Frames frames, uint32_t key) noexcept:
    return scramble(<uint64_t>frames.serial << 32 | key // GHOSTS_PER_BLOCK)


cdef inline bint _are_current(Ghosts ghosts, uint64_t hashed) noexcept:
    cdef uint16_t age = pool.era - ghosts.era
    return ghosts.tag == <uint16_t>(hashed >> 32) and age <= GHOST_ERAS


cdef inline bint _has_returned(Frames frames, uint32_t key) noexcept:
    """Whether it has a young ghost; or an older one, as most of its owner's misses lately."""
    cdef uint64_t hashed = _ghost_hash(frames, key)
    cdef Ghosts ghosts = Ghosts(0, 0, 0)
    if pool.ghosts:
        ghosts = pool.ghosts[hashed >> (64 - GHOST_BITS)]
    if not (ghosts.keys >> key % GHOSTS_PER_BLOCK & 1 and _are_current(ghosts, hashed)):
        frames.recurring = max(frames.recurring - 2, -MOST_RECURRING)
        return False
    frames.recurring = min(frames.recurring + 1, MOST_RECURRING)
    return frames.recurring > 0 or <uint16_t>(pool.era - ghosts.era) <= YOUNG_ERAS


cdef inline void _remember(Frames frames, uint32_t key) noexcept:
    if pool.ghosts == NULL:
        pool.ghosts = <Ghosts*>calloc(1 << GHOST_BITS, sizeof(Ghosts))
        if pool.ghosts == NULL:
            return
    cdef uint64_t hashed = _ghost_hash(frames, key)
    cdef Ghosts* ghosts = pool.ghosts + (hashed >> (64 - GHOST_BITS))
    if not _are_current(ghosts[0], hashed):
        ghosts[0] = Ghosts(0, <uint16_t>(hashed >> 32), pool.era)
    ghosts.keys |= 1U << key % GHOSTS_PER_BLOCK
