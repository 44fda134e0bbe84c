import pickle
from dataclasses import FrozenInstanceError

import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcdp_sat import Design, InputError, InvalidDesignError
from pcdp_sat.designs.blocks import split_blocks


def test_a_design_does_not_share_its_array_with_the_caller():
    source = np.array([0, 0, 1, 1], np.int64)
    design = Design(source)
    source[0] = 1
    assert design.array.tolist() == [0, 0, 1, 1]


@pytest.mark.parametrize("is_pickled", [False, True])
def test_a_design_cannot_be_changed(is_pickled):
    design = Design([0, 0, 1, 1])
    if is_pickled:
        design = pickle.loads(pickle.dumps(design))
    assert design == Design.from_blocks([[0, 1], [2, 3]])
    with pytest.raises(FrozenInstanceError):
        design.index = 0
    with pytest.raises(ValueError, match="read-only"):
        design.array[0] = 1


@pytest.mark.parametrize("sequence", [[], [0.5, 1], [[0], [1]], ["a"], [0, 2], [-1, 0], [0, 0, 2]])
def test_what_is_no_sequence_is_refused(sequence):
    with pytest.raises((InputError, InvalidDesignError)):
        Design(sequence)


@given(st.lists(st.integers(0, 6), min_size=1, max_size=30), st.data())
def test_splitting_reaches_m_blocks_and_keeps_the_index(sequence, data):
    m = data.draw(st.integers(len(set(sequence)), len(sequence)))
    split = split_blocks(np.array(sequence), m).tolist()
    assert set(split) == set(range(m))
    assert oracles.index_of(split) <= oracles.index_of(sequence)
