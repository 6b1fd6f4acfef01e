import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_succinct.bits.compiled import bit_vector, elias_fano, pack, permutation

naturals = st.integers(0, 64).flatmap(lambda w: st.lists(st.integers(0, 2**w - 1)))


@given(naturals)
def test_packed_integers(values):
    packed = pickle.loads(pickle.dumps(pack(values)))
    assert list(packed) == packed.unpack().tolist() == values


def test_close_values_take_few_bits():
    values = np.arange(100_000) * 3 + 10**12
    packed = pack(values)
    assert (packed.unpack() == values).all()
    assert 8 * packed.nbytes < 11 * len(values)


@given(
    st.integers(0, 2**32), st.integers(0, 64), st.integers(1, 8), st.sampled_from("IQ")
)
def test_patches(seed, width, rarity, dtype):
    rng = np.random.default_rng(seed)
    count, most = rng.integers(2000), min(2**width - 1, np.iinfo(dtype).max)
    far = rng.integers(0, most, 40, dtype, endpoint=True)
    far[:3] = 0, most, most // 2
    values = far[rng.integers(4)] ^ rng.integers(0, 8, count, dtype)
    odd = rng.integers(2**rarity, size=count) == 0
    values[odd] = rng.choice(far, odd.sum())
    packed = pickle.loads(pickle.dumps(pack(values, True)))
    assert list(packed) == packed.unpack().tolist() == values.tolist()


def test_outliers_cost_only_where_they_occur():
    values = np.arange(100_000) % 5
    values[::50] = 2**40
    assert 8 * pack(values, True).nbytes < 6 * len(values) < 2 * pack(values).nbytes


@given(st.lists(st.booleans(), max_size=1200))
def test_bit_vector(flags):
    vector = bit_vector(np.array(flags, bool), True)
    assert vector.unpack().tolist() == [i for i, flag in enumerate(flags) if flag]


@given(naturals, st.integers(0, 300))
def test_sorted_sequence(values, absent):
    values.sort()
    sequence = elias_fano(values)
    assert list(sequence) == values
    for value in (*values, absent):
        assert sequence.index(value) == (values.index(value) if value in values else -1)


def test_sorted_sequence_with_long_gaps():
    values = np.concatenate([np.arange(3000), 10**9 + 7 * np.arange(3000)]).tolist()
    sequence = elias_fano(values)
    assert list(sequence) == values
    assert [sequence.index(value) for value in values] == list(range(6000))


@pytest.mark.parametrize("stride", [1, 2, 5, 16])
@given(st.integers(0, 200).flatmap(lambda n: st.permutations(range(n))))
def test_permutation(stride, values):
    encoded = permutation(values, stride)
    assert [encoded.index(value) for value in values] == list(range(len(values)))
    assert encoded.unpack().tolist() == values


@pytest.mark.parametrize("count", [256 * 40 + 1, 2**17 + 5])
def test_permutation_whose_blocks_repeat_a_low_byte(count):
    values = np.argsort(np.arange(count) % 256, kind="stable")
    encoded = permutation(values, 1)
    assert [*map(encoded.index, values.tolist())] == list(range(count))
    with pytest.raises(ValueError, match="no inverse"):
        encoded.index(count)
