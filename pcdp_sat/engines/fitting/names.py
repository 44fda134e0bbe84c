"""Which channel each symbol of a pool becomes. `names[symbol]` is its new symbol."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.designs.blocks import matched_by_size, split_blocks
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.fitting.members import in_parts, pin_array, rotations_for
from pcdp_sat.support.arrays import Ints

MAX_RENAMED_FOR_GAP = 2048
_SWAPS_PER_PAIR = 400
_WORK = 1 << 24


def renamed(pool: Ints, names: Ints) -> Ints:
    return np.append(names, -1).astype(pool.dtype)[pool]


def on_channels(pool: Ints, request: Request) -> Ints:
    """The rarest symbols go if there are too many, and the commonest are split if too few.

    The symbols keep their order, so that a wide hop stays wide, unless the sizes need another.
    """
    m, uses = request.m, np.bincount(pool.ravel())
    if np.count_nonzero(uses) > m:
        names = np.full(len(uses), -1)
        names[np.sort(np.argsort(-uses, kind="stable")[:m])] = np.arange(m)
        pool = renamed(pool, names)
    else:
        split = split_blocks(pool, min(m, pool.size))
        origins = np.empty(split.max() + 1, np.int64)
        origins[split] = pool
        pool = renamed(split, np.argsort(np.argsort(origins, kind="stable")))
    if request.sizes:
        uses = np.bincount(pool[0][pool[0] >= 0], minlength=m)
        pool = renamed(pool, matched_by_size(uses, request.sizes))
    return pool


def names_for_pins(row: Ints, request: Request) -> Iterator[Ints]:
    """Each makes this row meet as many pins as it can at one rotation, the most promising first."""
    n, sizes = request.n, kinds_of_symbols(request, keeping_pins=False)
    rotations = rotations_for(request, 1)
    pins = pin_array(request)
    _, firsts, of_symbol = np.unique(pins[:, 1], return_index=True, return_inverse=True)
    with_first_slots = np.column_stack([pins, pins[firsts[of_symbol], 0]])
    missed = np.zeros(len(rotations), np.int64)
    for slot, wanted, first_slot in in_parts(with_first_slots, len(rotations)):
        there = row[(slot + rotations) % n]
        missed += np.sum(there != row[(first_slot + rotations) % n], axis=0)
        missed += np.sum((there < 0) | (sizes[there] != sizes[wanted]), axis=0)
    slots, pinned = pins[np.sort(firsts)].T
    found = np.sort(row[(slots[:, None] + rotations) % n], axis=0)
    missed += np.sum(found[1:] == found[:-1], axis=0)
    for rotation in rotations[np.argsort(missed, kind="stable")]:
        names, symbols = np.arange(request.m), np.arange(request.m)  # each other's inverse
        for name, symbol in zip(pinned.tolist(), row[(slots + rotation) % n].tolist(), strict=True):
            if symbol >= 0 and sizes[symbol] == sizes[name]:
                old_name, displaced = names[symbol], symbols[name]
                names[symbol], names[displaced] = name, old_name
                symbols[name], symbols[old_name] = symbol, displaced
        yield names


def kinds_of_symbols(request: Request, keeping_pins: bool) -> Ints:
    """Symbols of one kind can change places: they have one size, and are not pinned."""
    kinds = np.array(request.sizes or [0] * request.m)
    for _, symbol in request.pins if keeping_pins else ():
        kinds[symbol] = -1 - symbol
    return kinds


def names_for_gap(rows: Ints, request: Request, kinds: Ints, seed: int, thrift: int = 1) -> Ints:
    """Shuffled names that leave these rows few narrow hops. `thrift` divides the work."""
    # These load numba.
    from pcdp_sat.engines.fitting.kernel import anneal_names
    from pcdp_sat.support.chance import seeded

    m, before = request.m, np.roll(rows, 1, axis=1)
    is_hop = (rows >= 0) & (before >= 0) & (rows != before)
    hops = np.bincount(before[is_hop].astype(np.int64) * m + rows[is_hop], minlength=m * m)
    between = (hops.reshape(m, m) + hops.reshape(m, m).T).astype(np.int32)
    near, far = request.first_near_symbols(), request.first_far_symbols()
    swaps = min(_SWAPS_PER_PAIR * m * m, _WORK // (4 + int((far - near).max()) // 2)) // thrift
    return np.argsort(anneal_names(between, near, far, kinds, swaps, seeded(seed)))


def renamings(rows: Ints, request: Request, draws: Ints) -> Iterator[Ints]:
    """Shuffled by a draw for each symbol, the most thorough first. They may break a constraint."""
    kinds = kinds_of_symbols(request, keeping_pins=True)
    shuffled = np.empty(request.m, np.int64)
    shuffled[np.argsort(kinds, kind="stable")] = np.lexsort((draws, kinds))
    yield shuffled
    if request.min_gap and request.m <= MAX_RENAMED_FOR_GAP:
        yield names_for_gap(rows, request, kinds, int(draws[0]) >> 1)
    yield np.arange(request.m)
