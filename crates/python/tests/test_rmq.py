import pickle

import numpy as np
import pytest

from lce_index import Rmq


@pytest.mark.parametrize("dtype", "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 >i4".split())
def test_minima_equal_numpys(rng, dtype):
    values = rng.integers(-100, 100, 6000).astype(dtype)[::2]
    starts = rng.integers(0, len(values), 500)
    stops = np.minimum(starts + 1 + rng.integers(0, 2 ** rng.integers(0, 12, 500)), len(values))
    expected = [a + values[a:b].argmin() for a, b in zip(starts, stops, strict=True)]

    rmq = Rmq(values)
    assert rmq.argmin(starts, stops).tolist() == expected
    assert rmq.argmin(np.tile(starts, 50), np.tile(stops, 50)).tolist() == expected * 50
    assert rmq.argmin(starts[0], stops[0]) == expected[0]
    np.testing.assert_array_equal(rmq.min(starts, stops), values[expected])


def test_floats_are_ordered_as_numpy_orders_them():
    assert Rmq([0.0, -0.0]).argmin(0, 2) == 0
    assert Rmq([np.inf, 1.0, -np.inf]).min(0, [1, 2, 3]).tolist() == [np.inf, 1.0, -np.inf]
    with pytest.raises(ValueError, match="value 1 is NaN"):
        Rmq([1.0, np.nan])


def test_empty_and_bad_ranges():
    rmq = Rmq([31, 41, 59, 26, 53])
    assert rmq.argmin(4, 4) is rmq.min(5, 5) is Rmq([]).argmin(0, 0) is None
    with pytest.raises(ValueError, match="from 2 to 2 is empty"):
        rmq.argmin([0, 2], 2)
    for wrap in (int, np.atleast_1d):
        with pytest.raises(ValueError, match="ends before it starts"):
            rmq.argmin(wrap(3), 2)
        for start, stop in [(0, 6), (-1, 2), (0, -1), (6, 6)]:
            with pytest.raises(IndexError):
                rmq.min(wrap(start), stop)


def test_values_that_are_refused():
    with pytest.raises(ValueError, match="one dimension"):
        Rmq([[1]])
    with pytest.raises(TypeError, match="integers or floats"):
        Rmq(["a"])


def test_the_values_cannot_change():
    values = np.arange(1000)
    rmq = Rmq(values)
    values[500] = -1
    assert rmq.min(0, len(rmq)) == 0
    with pytest.raises(ValueError, match="read-only"):
        rmq.values[0] = 5


def test_pickling():
    rmq = pickle.loads(pickle.dumps(Rmq(np.array([3, 1, 2], np.int16))))
    assert (repr(rmq), rmq.argmin(0, 3)) == ("<Rmq of 3 int16 values>", 1)
