"""Each constraint, on every short table: the verdict, and the figures in the fault."""

from itertools import product

import numpy as np
import oracles

from pcdp_sat.verifier import hopping

CHANNELS = [10, 13, 15]
TABLES = [
    (np.array(symbols), [CHANNELS[symbol] for symbol in symbols])
    for n in (1, 3, 5)
    for symbols in product(range(3), repeat=n)
]


def meets(hops, **constraints):
    return oracles.meets(hops, CHANNELS, least=0, **constraints)


def test_sizes(fault_figures):
    sizes = [2, 2, 1]
    for symbols, hops in TABLES:
        fault = fault_figures(hopping.check_sizes, symbols, sizes, CHANNELS)
        assert (fault is None) == meets(hops, sizes=sizes)
        if fault is not None:
            channel, uses, wanted = fault
            assert hops.count(channel) == uses != wanted == sizes[CHANNELS.index(channel)]


def test_balance(fault_figures):
    for symbols, hops in TABLES:
        fault = fault_figures(hopping.check_balanced, symbols, CHANNELS)
        assert (fault is None) == meets(hops, balanced=True)
        if fault is not None:
            busy, most, idle, least = fault
            assert hops.count(busy) == most > least + 1 == hops.count(idle) + 1


def test_minimum_gap(fault_figures):
    for (symbols, hops), min_gap in product(TABLES, (2, 3)):
        fault = fault_figures(hopping.check_gap, symbols, min_gap, CHANNELS)
        assert (fault is None) == meets(hops, min_gap=min_gap)
        if fault is not None:
            slot, following, gap, wanted = fault
            assert following == (slot + 1) % len(hops)
            assert abs(hops[slot] - hops[following]) == gap < wanted == min_gap


def test_pins(fault_figures):
    for symbols, hops in TABLES[3:]:
        fault = fault_figures(hopping.check_pins, symbols, [(0, 1), (2, 0)], CHANNELS)
        pins = {0: 13, 2: 10}
        assert (fault is None) == meets(hops, pins=pins)
        if fault is not None:
            slot, channel, wanted = fault
            assert hops[slot] == channel != wanted == pins[slot]


def test_rounds(fault_figures):
    for symbols, hops in TABLES:
        fault = fault_figures(hopping.check_rounds, symbols, CHANNELS)
        assert (fault is None) == meets(hops, rounds=True)
        if fault is not None:
            channel, uses, start = fault
            assert start in (0, 3)
            assert hops[start : start + 3].count(channel) == uses > 1


def test_each_sequence_of_a_set_wraps_round_to_its_own_start():
    channels = [0, 10, 21, 33, 36]
    assert hopping.narrowest_hop(np.array([[0, 1, 2], [2, 0, 3]]), channels) == (0, 10)
    assert hopping.narrowest_hop(np.array([[0, 1, 2], [3, 0, 4]]), channels) == (2, 3)
