"""The attributes that were written since a table was made, key by key.

Each key has a *field* with the values written for it. An item that was written to has a
*shape*, which lists its keys in order; a key without a value in its field has it in the table.
Shapes form a tree, in which each is its parent and one more field.

An item is refused if it has very many keys, or a key that equals another's and is of another
type. So it is if the overlay is *full*: keys or shapes are so many that each is of few items.
Only a dict can hold that item then.
"""

cimport cython
from cpython.dict cimport PyDict_Next
from cpython.list cimport PyList_GET_ITEM
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport (
    assign,
    cell,
    cells_bytes,
    expect_cell,
    free_cells,
    lookup,
    push,
    reserve,
    reserve_cell,
    set_cell,
)
from nx_succinct.columns.compiled cimport REMOVED, UNSET, Column, put_value

import sys

cdef enum:
    WIDEST = 1024  # keys of one item
    MOST_MOVED = 64  # keys behind one that is removed; each makes a new shape
    ITEMS_PER_KEY = 128
    FEW_SHAPES = 4096
    SHAPES_PER_ITEM = 4
    SHAPE_BYTES = 44
    FIELD_BYTES = 400

# What the tree has for each shape but the empty one, which is 0.
cdef enum:
    PARENT = 0
    LAST_FIELD = 1
    WIDTH = 2
    PARTS = 3

cdef uint64_t UNKNOWN = <uint64_t>-2
cdef uint32_t NO_FIELD = <uint32_t>-1
cdef list NOTHING_GONE = []


@cython.final
cdef class Field(Buffer):
    """`writes` counts those to items that existed. `in_table`: one that was written to has it."""


@cython.final
cdef class Overlay:
    """`shapes` has each item's plus one. `steps` leads from a shape and a field to a shape.

    A field that was `emptied` is retired: its number is `spare`, and goes with its shapes to the
    next new key. Removals may have left so many shapes `stranded`, with no item.
    """

    def __cinit__(self, Table table):
        self.table, self.fields, self.numbered = table, {}, []

    def __dealloc__(self):
        free_cells(&self.shapes)
        free(self.tree.items)
        free(self.spare.items)
        free(self.steps.pairs)
        free(self.of_layout.pairs)
        free(self.of_column.pairs)

    @property
    def nbytes(self):
        own = sum(map(sys.getsizeof, (self, self.fields, self.numbered))) + _table_bytes(self)
        return own + sum([field.nbytes for field in self.numbered[:]])

    cdef uint64_t estimated_bytes(self) noexcept:
        cdef uint64_t total = _table_bytes(self)
        for field in self.numbered:
            total += (<Field>field).estimated_bytes()
        return total

    cdef uint64_t wasted_bytes(self) noexcept:
        cdef uint64_t shapes = min(self.stranded, self.tree.size // PARTS)
        return SHAPE_BYTES * shapes + FIELD_BYTES * self.spare.size

    cdef Field field(self, key):
        """That of a key, or None."""
        cdef Field field = <Field>self.fields.get(key)
        if field is None:
            if _are_many_keys(len(self.fields), self.items):
                self.is_full = True
                return None
            field = Field.__new__(Field)
            field.key, field.number, field.repeats = key, len(self.numbered), True
            if self.spare.size:
                self.spare.size -= 1
                field.number = self.spare.items[self.spare.size]
                self.numbered[field.number] = field
            else:
                self.numbered.append(field)
            self.fields[key] = field
        return field if type(field.key) is type(key) else None

    cdef int64_t shape(self, uint64_t item) except -2:
        """An item's, or -1 if it can have none."""
        cdef int64_t shape = cell(&self.shapes, item)
        if shape or self.table is None or item >= self.table.count:
            return max(shape - 1, 0)
        cdef uint64_t layout = self.table.layout_of(item)
        shape = lookup(&self.of_layout, layout, UNKNOWN)
        if <uint64_t>shape == UNKNOWN:
            shape = _shape_of_layout(self, layout)
            assign(&self.of_layout, layout, shape)
        return shape

    cdef int64_t extended(self, uint32_t shape, uint32_t field) except -2:
        """The shape after a write to a field, or -1."""
        cdef uint64_t step = <uint64_t>shape << 32 | field
        cdef int64_t found = lookup(&self.steps, step, UNKNOWN)
        cdef uint32_t width = _part(self, shape, WIDTH)
        if <uint64_t>found != UNKNOWN:
            return found
        found = shape
        if not _has_field(self, shape, field):
            if width == WIDEST:
                return -1
            if self.tree.size // PARTS > FEW_SHAPES + SHAPES_PER_ITEM * self.items + self.stranded:
                self.is_full = True
                return -1
            reserve(&self.tree, self.tree.size + PARTS)
            push(&self.tree, shape)
            push(&self.tree, field)
            push(&self.tree, width + 1)
            found = self.tree.size // PARTS
        assign(&self.steps, step, found)
        return found

    cdef int list_fields(self, uint32_t shape, uint32_t* fields) noexcept:
        """Write a shape's, in order, and return how many."""
        cdef int width = _part(self, shape, WIDTH), j
        for j in range(width - 1, -1, -1):
            fields[j], shape = _part(self, shape, LAST_FIELD), _part(self, shape, PARENT)
        return width

    cdef int64_t column(self, uint64_t item, uint32_t field, uint32_t* passed) except -2:
        """The table's column for a field of an item, or -1.

        A shape has those in the table's order, so the search goes on from the `passed` ones.
        """
        if self.table is None or item >= self.table.count:
            return -1
        cdef uint64_t layout = self.table.layout_of(item)
        cdef uint32_t first = self.table.start[layout], j
        for j in range(first + passed[0], self.table.start[layout + 1]):
            if lookup(&self.of_column, self.table.member[j], UNKNOWN) == field:
                passed[0] = j + 1 - first
                return self.table.member[j]
        return -1

    cdef uint64_t encode(self, Field field, value) except 0:
        cdef uint64_t code = field.encode(value)
        if field.objects is not None:
            self.has_objects = True
            self.has_mortals |= _is_mortal(value)
        return code

    cdef Field prepare(self, uint64_t item, key, value, Write* write):
        """Make room for a value and return its field; or refuse with None."""
        cdef Field field = self.field(key)
        if field is None:
            return None
        cdef uint64_t old = cell(&field.cells, item)
        cdef int64_t shape
        write.item, write.shape = item, 0
        if old == UNSET or old == REMOVED:
            if (shape := self.shape(item)) < 0 or (shape := self.extended(shape, field.number)) < 0:
                return None
            write.shape = shape + 1
            reserve_cell(&self.shapes, item, write.shape)
        write.code = self.encode(field, value)
        field.prepare(item, write.code)
        return field

    cdef object commit(self, Field field, const Write* write):
        """It cannot fail, and returns as `Buffer.put` does."""
        if write.shape:
            set_cell(&self.shapes, write.item, write.shape)
        _count_write(self, field)
        return field.put(write.item, write.code)

    cdef void start_counting(self) noexcept:
        self.stranded = self.most_writes = 0
        for field in self.numbered:
            (<Field>field).writes = 0

    cdef int retire(self) except -1:
        """Drop the fields that are empty, or keys that come and go would pile up."""
        cdef Field field
        emptied, self.emptied = self.emptied, None
        for field in emptied:
            if self.fields.get(field.key) is field and not (field.cells.size or field.in_table):
                del self.fields[field.key]
                push(&self.spare, field.number)
        return 0

    cdef int give_up(self, uint64_t item, list dropped) except -1:
        """Move the objects of an item that is gone to a list."""
        cdef uint32_t fields[WIDEST]
        cdef uint64_t shape = cell(&self.shapes, item)
        cdef int j
        for j in range(self.list_fields(shape - 1, fields) if shape else 0):
            (<Field>self.numbered[fields[j]]).give_up(item, dropped)
        return 0

    cdef list store(self, uint64_t item, record, list keys):
        """Give an item a dict's keys, and its values for the new ones and for `keys`, or for all.

        That happens whole or not at all. Refuse with None, or return what has gone.
        """
        cdef uint32_t old[WIDEST]
        cdef uint32_t new[WIDEST]
        cdef uint64_t codes[WIDEST]
        cdef int64_t before = self.shape(item), shape = -1
        if before < 0:
            return None
        cdef int count = self.list_fields(before, old), alike = 0, writes = 0, objects = 0, j
        cdef Py_ssize_t at = 0
        cdef PyObject* found_key
        cdef PyObject* found_value
        cdef Field field
        if keys is not None:
            self.turn += 1
            for key in keys:
                if (field := <Field>self.fields.get(key)) is not None:
                    field.turn = self.turn
        # Mostly the first keys are `alike`, and until the first that is not, `shape` is -1.
        while PyDict_Next(record, &at, &found_key, &found_value):
            field = None if shape >= 0 or alike == count else _numbered(self, old[alike])
            if field is not None and _same(field.key, <object>found_key):
                alike += 1
                if keys is not None and field.turn != self.turn:
                    continue
                value = <object>found_value
            else:
                value, key = <object>found_value, <object>found_key
                field = None if count - alike > MOST_MOVED else self.field(key)
                shape = shape if shape >= 0 else _ancestor(self, before, count - alike)
                if field is None or (shape := self.extended(shape, field.number)) < 0:
                    return None
                if keys is not None and field.turn != self.turn:
                    if _has_field(self, before, field.number):
                        continue
            if writes == WIDEST:
                return None
            new[writes], codes[writes] = field.number, self.encode(field, value)
            field.prepare(item, codes[writes])
            writes, objects = writes + 1, objects + (count > 0 and field.objects is not None)
        shape = shape if shape >= 0 else _ancestor(self, before, count - alike)
        for j in range(alike, count):
            field = _numbered(self, old[j])
            if _has_field(self, shape, old[j]):
                old[j] = NO_FIELD
                continue
            field.prepare(item, _absent(field))
            self.stranded += count - alike
            objects += field.objects is not None
            if field.cells.size == 1 and not field.in_table:
                self.emptied = [*(self.emptied or ()), field]
        cdef list gone = [None] * objects if objects else NOTHING_GONE
        set_cell(&self.shapes, item, shape + 1)  # the last step that may fail
        for j in range(writes + count - alike):
            if j < writes:
                field = _numbered(self, new[j])
                value = field.put(item, codes[j])
                if item < self.items:
                    _count_write(self, field)
            elif old[alike + j - writes] != NO_FIELD:
                field = _numbered(self, old[alike + j - writes])
                value = field.put(item, _absent(field))
            else:
                continue
            if value is not None and objects:
                objects -= 1
                gone[objects] = value
        return gone

    cdef int64_t fill(self, object record, uint64_t item, tuple known) except -1:
        """As `Table.fill`, for an item with a shape."""
        cdef uint32_t fields[WIDEST]
        cdef uint32_t passed = 0
        cdef uint64_t code, unsized
        cdef int64_t c, nbytes = 0
        cdef Field field
        cdef int count = self.list_fields(self.shape(item), fields), j
        for j in range(count):  # each is in an array of its own
            expect_cell(&(<Field>PyList_GET_ITEM(self.numbered, fields[j])).cells, item)
        for j in range(count):
            field = _numbered(self, fields[j])
            code = cell(&field.cells, item)
            if code != UNSET and code != REMOVED:
                value, unsized = field.decode(code), field.unsized
            elif code == UNSET and (c := self.column(item, fields[j], &passed)) >= 0:
                value, unsized = self.table.value(c, item), (<Column>self.table.columns[c]).unsized
            else:
                continue
            nbytes += put_value(record, <PyObject*>field.key, value, unsized, known, j)
        return nbytes


cdef inline bint _is_mortal(value) noexcept:
    """Whether a value may be large, or its end may run code."""
    cdef void* kind = <void*>(<PyObject*>value).ob_type
    return kind not in (<void*>str, <void*>tuple, <void*>float, <void*>int) and value is not None


cdef inline bint _are_many_keys(uint64_t keys, uint64_t items) noexcept:
    return keys > WIDEST and ITEMS_PER_KEY * keys > items


cdef inline Field _numbered(Overlay overlay, uint32_t number):
    return <Field>PyList_GET_ITEM(overlay.numbered, number)


cdef inline void _count_write(Overlay overlay, Field field) noexcept:
    field.writes += 1
    overlay.most_writes = max(overlay.most_writes, field.writes)


cdef inline uint32_t _ancestor(Overlay overlay, uint32_t shape, int steps) noexcept:
    for _ in range(steps):
        shape = _part(overlay, shape, PARENT)
    return shape


cdef inline uint32_t _part(Overlay overlay, uint32_t shape, int part) noexcept:
    return overlay.tree.items[PARTS * <uint64_t>(shape - 1) + part] if shape else 0


cdef inline bint _has_field(Overlay overlay, uint32_t shape, uint32_t field) noexcept:
    while shape and _part(overlay, shape, LAST_FIELD) != field:
        shape = _part(overlay, shape, PARENT)
    return shape != 0


cdef inline uint64_t _absent(Field field) noexcept:
    return REMOVED if field.in_table else UNSET


cdef inline uint64_t _table_bytes(Overlay overlay) noexcept:
    cdef uint64_t pairs = overlay.steps.room + overlay.of_layout.room + overlay.of_column.room
    return cells_bytes(&overlay.shapes) + 4 * (overlay.tree.room + overlay.spare.room) + 16 * pairs


cdef int64_t _shape_of_layout(Overlay overlay, uint64_t layout) except -2:
    cdef Table table = overlay.table
    cdef int64_t shape = 0
    cdef Field field
    cdef uint32_t j
    for j in range(table.start[layout], table.start[layout + 1]):
        field = overlay.field(table.keys[table.member[j]])
        if field is None or (shape := overlay.extended(shape, field.number)) < 0:
            return -1
        field.in_table = True
        assign(&overlay.of_column, table.member[j], field.number)
    return shape
