"""Exact cover, with the columns of a difference matrix as its options."""

from typing import NamedTuple

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import seeded, shuffle
from pcdp_sat.support.jit import kernel, step, unsigned

SOLVED, EXHAUSTED, CUT_SHORT = range(3)
_OPTIONS_COMPARED = 500


@step
def _stabiliser_order(column: Ints, n: int, group: Ints) -> int:
    """How many elements fix the column, or 0 if it is not the least of its orbit."""
    order = 0
    for element in group:
        difference = 0
        for row in range(1, len(column)):
            image = element[0] * (column[element[1 + row]] - column[element[1]] + n) % n
            difference = image - column[row]
            if difference:
                break
        if difference < 0:
            return 0
        order += difference == 0
    return order


@kernel
def column_options(
    second: int, first: int, total: int, group: Ints, item_of: Ints, item_sizes: Ints
) -> tuple[Ints, Ints]:
    """List the orbits of columns (0, second, ...) that cover no difference twice, and their items.

    The other entries of a column are the digits of its number, and `total` numbers from `first`
    on are tried. A row of `group` is a multiplier and a permutation of the rows. item_of[r, s, g]
    is the orbit of "row s minus row r is g", or -1 in the hole.
    """
    rows, _, n = item_of.shape
    pairs = rows * (rows - 1) // 2
    columns = np.zeros((total, rows), np.int16)
    items = np.empty((total, pairs), np.int16)
    count = 0
    for number in range(first, first + total):
        column, covered = columns[count], items[count]
        column[1] = second
        for row in range(2, rows):
            number, column[row] = divmod(number, n)
        stabiliser = _stabiliser_order(column, n, group)
        if stabiliser == 0:
            continue
        pair = 0
        for r in range(rows):
            for s in range(r + 1, rows):
                covered[pair] = item_of[r, s, column[s] - column[r]]
                pair += 1
        for item in covered:
            times = 0
            for other in covered:
                times += other == item
            if item < 0 or times * len(group) != stabiliser * item_sizes[item]:
                break
        else:
            count += 1
    return columns[:count].copy(), items[:count].copy()


@step
def _rarest_item(counts: Ints, is_covered: Ints) -> int:
    rarest = -1
    for item in range(len(counts)):
        if not is_covered[item] and (rarest < 0 or counts[item] < counts[rarest]):
            rarest = item
    return rarest


@step
def _filter_options(options: Ints, live: Ints, end: int, is_covered: Ints, counts: Ints) -> int:
    """Move the options that still fit to the front of live[:end], and count their items."""
    kept = 0
    for item in range(len(counts)):
        counts[item] = 0
    for i in range(end):
        option, clash = unsigned(live[i]), 0
        for j in range(options.shape[1]):
            clash |= is_covered[unsigned(options[option, j])]
        if not clash:
            live[i], live[kept] = live[kept], live[i]
            kept += 1
            for j in range(options.shape[1]):
                counts[unsigned(options[option, j])] += 1
    return kept


@step
def _put_least_conflicting_last(options: Ints, untried: Ints, counts: Ints) -> None:
    """Of the last few options, the one that rules out the fewest others is tried first."""
    least = 1 << 62
    for i in range(len(untried) - 1, max(len(untried) - _OPTIONS_COMPARED, 0) - 1, -1):
        conflicts = 0
        for item in options[untried[i]]:
            conflicts += counts[item]
        if conflicts < least:
            least = conflicts
            untried[i], untried[-1] = untried[-1], untried[i]


class Backtracking(NamedTuple):
    """A search that can be paused."""

    live: Ints
    """The options. Those that still fit at a depth are the first `ends[depth]`."""
    untried: Ints
    """A stack of options. Each depth owns the stretch from `floors[depth]`."""
    is_covered: Ints
    counts: Ints
    chosen: Ints
    ends: Ints
    floors: Ints


@kernel
def start_backtracking(options: int, items: int, seed: int) -> Backtracking:
    live = np.arange(options).astype(np.int32)
    shuffle(seeded(seed), live)
    chosen, ends, floors = np.zeros((3, items + 2), np.int64)
    ends[0] = options
    untried = np.empty(options + 1, np.int32)
    is_covered, counts = np.zeros(items, np.int16), np.zeros(items, np.int32)
    return Backtracking(live, untried, is_covered, counts, chosen, ends, floors)


@kernel
def exact_cover(
    options: Ints, state: Backtracking, depth: int, top: int, work: int
) -> tuple[int, int, int, int]:
    """Backtrack for about this much work, from a depth and the top of the stack.

    Returns how it ended, those two, and the work that is left, which may be below 0. If it is
    SOLVED, the options are chosen[1 : depth + 1].
    """
    live, untried, is_covered, counts, chosen, ends, floors = state
    items = len(counts)
    while work > 0:
        work -= ends[depth] + items // 4 + 8
        ends[depth + 1] = _filter_options(options, live, ends[depth], is_covered, counts)
        item = _rarest_item(counts, is_covered)
        if item < 0:
            return SOLVED, depth, top, work
        depth += 1
        floors[depth] = top
        if counts[item]:
            for i in range(ends[depth]):
                for j in range(options.shape[1]):
                    if options[live[i], j] == item:
                        untried[top] = live[i]
                        top += 1
                        break
        _put_least_conflicting_last(options, untried[floors[depth] : top], counts)
        while top == floors[depth]:
            depth -= 1
            if depth == 0:
                return EXHAUSTED, depth, top, work
            for item in options[chosen[depth]]:
                is_covered[item] = 0
        top -= 1
        chosen[depth] = untried[top]
        for item in options[chosen[depth]]:
            is_covered[item] = 1
    return CUT_SHORT, depth, top, work
