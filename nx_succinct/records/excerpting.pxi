"""Say where the values of some records are: in the table, the overlay or a dirty dict."""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free

from nx_succinct.bits.compiled cimport IntMap, address, cell, damaged, intern
from nx_succinct.columns.compiled cimport REMOVED, UNSET, Table, kind_of

from functools import partial

import numpy as np

from nx_succinct.bits.compiled import inverse
from nx_succinct.columns.choose import Values, from_list
from nx_succinct.columns.compiled import object_array
from nx_succinct.columns.excerpts import Excerpt, Source, stored_source
from nx_succinct.columns.shapely_values import merged_geometries

cdef enum:
    FEW_FIELDS = 8  # to look at all of them is then quicker than to list a shape's


def _read_field(Field field, kind, items, lend):
    coded, values = field.unpack(items)
    return from_list(values, kind) if coded is None else Values(coded, values)


def _merge_packs(Field field, items):
    packs, places = field.packed_places(items)
    rows = [np.flatnonzero(packs == p) for p in range(len(field.packs))]
    parts = [(pack, places[at].astype(np.uint32)) for pack, at in zip(field.packs, rows)]
    rows.append(np.flatnonzero(packs < 0))
    others = object_array([field.decode(cell(&field.cells, i)) for i in items[rows[-1]].tolist()])
    return merged_geometries(parts, others, inverse(np.concatenate(rows)))


def _read_dicts(dict dicts, key, kind, items, lend):
    return from_list([dicts[item][key] for item in items.tolist()], kind)


@cython.final
cdef class Excerpter:
    """Records get one label if they have the same layout, shape and kinds of value.

    Those are the steps of a path in the tree `paths`, at whose end `labels` has the label.
    """

    cdef Table table
    cdef Overlay overlay
    cdef dict dirty, copies, sources, of_dict
    cdef list layouts, written
    cdef bint halves
    cdef uint64_t count
    cdef IntMap paths, kinds, labels

    def __cinit__(self, Records records not None):
        self.dirty = records.unstored()  # first, since the pool may write them back at any time
        self.table, self.overlay, self.halves = records.table, records.overlay, records.halves
        self.count = records.count
        self.copies, self.sources, self.of_dict, self.layouts = {}, {}, {}, []
        if self.overlay is not None and len(self.overlay.numbered) <= WIDEST:
            self.written = [f for f in self.overlay.numbered if (<Field>f).cells.size]

    def __dealloc__(self):
        free(self.paths.pairs)
        free(self.kinds.pairs)
        free(self.labels.pairs)

    cdef object excerpt(self, items):
        labels = np.empty(len(items), np.uint32)
        cdef const uint32_t* item = <const uint32_t*>address(items, "u4")
        cdef uint32_t* label = <uint32_t*>address(labels, "u4")
        cdef uint64_t j, path, last = 0
        for j in range(<uint64_t>len(items)):
            if item[j] >= self.count:
                damaged("attributes are missing")
            if self.dirty and (record := self.dirty.get(item[j])) is not None:
                label[j], last = self.label_of_dict(item[j], record), 0
            elif (path := self.path(item[j])) == last:
                label[j] = label[j - 1]
            else:
                label[j], last = intern(&self.labels, path) - 1, path
                if label[j] == len(self.layouts):
                    self.layouts.append(self.sources_of(item[j]))
        return Excerpt(items, labels, self.layouts)

    cdef inline uint64_t shape(self, uint32_t item) noexcept:
        """Plus one, or else zero."""
        return 0 if self.overlay is None else cell(&self.overlay.shapes, item)

    cdef inline int64_t layout(self, uint32_t item) except -1:
        """Likewise."""
        if self.table is None or item >= self.table.count:
            return 0
        return self.table.layout_of(item) + 1

    cdef inline int64_t step(self, uint64_t path, uint32_t choice) except -1:
        return intern(&self.paths, path << 32 | choice)

    cdef int64_t path(self, uint32_t item) except -1:
        cdef uint32_t fields[WIDEST]
        cdef uint64_t shape = self.shape(item), path = self.step(0, self.layout(item))
        cdef int j
        if not shape:
            return path
        path = self.step(path, shape)
        if self.written is not None and len(self.written) <= FEW_FIELDS:
            for j in range(len(self.written)):
                path = self.by_kind(path, <Field>self.written[j], item, j)
            return path
        for j in range(self.overlay.list_fields(shape - 1, fields)):
            path = self.by_kind(path, <Field>self.overlay.numbered[fields[j]], item, j)
        return path

    cdef inline int64_t by_kind(self, uint64_t path, Field field, uint32_t item, int j) except -1:
        cdef uint64_t code = cell(&field.cells, item)
        if code == UNSET:
            return path
        kind = None if code == REMOVED else field.kind(code)
        return self.step(path, intern(&self.kinds, <size_t><void*>kind) * WIDEST + j)

    cdef tuple sources_of(self, uint32_t item):
        cdef uint32_t fields[WIDEST]
        cdef uint64_t shape = self.shape(item), layout = self.layout(item), code
        cdef uint32_t passed = 0, j
        cdef list sources = []
        cdef Field field
        cdef int64_t c
        if layout and not shape:
            for j in range(self.table.start[layout - 1], self.table.start[layout]):
                sources.append(self.of_column(self.table.member[j]))
        for j in range(self.overlay.list_fields(shape - 1, fields) if shape else 0):
            field = <Field>self.overlay.numbered[fields[j]]
            if (code := cell(&field.cells, item)) == UNSET:
                if (c := self.overlay.column(item, fields[j], &passed)) >= 0:
                    sources.append(self.of_column(c))
            elif code != REMOVED:
                sources.append(self.of_field(field, field.kind(code)))
        return tuple(sources)

    cdef object of_column(self, c):
        if c not in self.sources:
            self.sources[c] = stored_source(self.table, c)
        return self.sources[c]

    cdef object of_field(self, Field field, kind):
        if (field, kind) not in self.sources:
            read = partial(_read_field, field, kind)
            packed = partial(_merge_packs, field) if field.packs and kind is object else None
            self.sources[field, kind] = Source(field.key, kind, read, None, packed)
        return self.sources[field, kind]

    cdef int64_t label_of_dict(self, item, record) except -1:
        record = self.copies[item] = without_sides(record) if self.halves else dict(record)
        names = tuple([(key, type(key), kind_of(value)) for key, value in record.items()])
        if names not in self.of_dict:
            for name in names:
                key, _, kind = name
                read = partial(_read_dicts, self.copies, key, kind)
                self.sources.setdefault(name, Source(key, kind, read))
            # No path is as large as this number.
            self.of_dict[names] = intern(&self.labels, 1ULL << 32 | <uint64_t>len(self.of_dict)) - 1
            self.layouts.append(tuple([self.sources[name] for name in names]))
        return self.of_dict[names]
