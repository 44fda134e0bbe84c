"""The compiled backtracking behind the quotient test. `docs/bounds.md` has the argument.

Along a chain of divisors 1 | d1 | d2 | ... of n, level d is the table c[block, column] that
counts the points of a block in each residue class modulo d. The search fills the tables one
after another, each as a refinement of the last. Level n is a design.
"""

from typing import NamedTuple

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import kernel, step


class Tables(NamedTuple):
    """The columns of all levels, side by side, in the order in which they are filled."""

    level: Ints
    residue: Ints
    parent: Ints  # the column of the level above that this one refines
    siblings_left: Ints  # the later columns with the same parent
    counts: Ints  # [column, block]
    unspent: Ints  # [column, block]: the part of the count not yet handed down a level
    room: Ints  # by column: the points that it still lacks
    slack: Ints  # [level, shift]: the bound on the correlation, less its known part
    filled: Ints  # [level, block, i]: the columns in which the block has points
    filled_count: Ints
    tied: Ints  # [column, block]: does the row equal the one above it in all earlier columns?
    least: Ints  # [column, block]: the last count left to try


class Cursor(NamedTuple):
    column: int
    block: int
    advancing: bool
    levels_filled: int  # the most ever


START = Cursor(column=1, block=0, advancing=True, levels_filled=1)


@kernel
def lay_out(index: int, sizes: Ints, chain: Ints) -> Tables:
    """The start of the search for a design with these decreasing block sizes."""
    n, m, columns = sizes.sum(), len(sizes), chain.sum()
    tables = Tables(
        level=np.zeros(columns, np.int64),
        residue=np.zeros(columns, np.int64),
        parent=np.zeros(columns, np.int64),
        siblings_left=np.zeros(columns, np.int64),
        counts=np.zeros((columns, m), np.int64),
        unspent=np.zeros((columns, m), np.int64),
        room=np.zeros(columns, np.int64),
        slack=np.zeros((len(chain), n), np.int64),
        filled=np.zeros((len(chain), m, n), np.int64),
        filled_count=np.zeros((len(chain), m), np.int64),
        tied=np.zeros((columns + 1, m), np.int64),
        least=np.zeros((columns, m), np.int64),
    )
    for block in range(m):
        tables.counts[0, block] = tables.unspent[0, block] = sizes[block]
        tables.tied[1, block] = block > 0 and sizes[block] == sizes[block - 1]
    column, first_parent = 1, 0
    for level in range(1, len(chain)):
        above, d = chain[level - 1], chain[level]
        for shift in range(d):
            tables.slack[level, shift] = index * (n // d)
        tables.slack[level, 0] += n - index
        for parent in range(first_parent, first_parent + above):
            for sibling in range(d // above):
                tables.level[column] = level
                tables.parent[column] = parent
                tables.residue[column] = tables.residue[parent] + sibling * above
                tables.siblings_left[column] = d // above - 1 - sibling
                tables.room[column] = n // d
                column += 1
        first_parent += above
    return tables


@step
def _least_squares(total: int, parts: int) -> int:
    """The least sum of squares of this many whole numbers with this total."""
    if total <= parts:
        return total
    return (total // parts) * (total + total % parts) + total % parts


@step
def _open_level(tables: Tables, index: int, n: int, column: int, chain: Ints) -> None:
    """Charge shift 0 in advance with the least squares that the level above allows."""
    level = tables.level[column]
    above, d = chain[level - 1], chain[level]
    slack = index * (n // d) + n - index
    for parent in range(column - above, column):
        for count in tables.counts[parent]:
            slack -= _least_squares(count, d // above)
    tables.slack[level, 0] = slack


@step
def _enter(tables: Tables, d: int, column: int, block: int, sign: int) -> bool:
    """Account for one count, or with sign -1 take it back. Is every correlation in bounds?"""
    level, parent = tables.level[column], tables.parent[column]
    count = tables.counts[column, block]
    slack = tables.slack[level]
    left = tables.siblings_left[column]
    before = tables.unspent[parent, block] + count * (sign < 0)
    squares = count * count + _least_squares(before - count, left)
    slack[0] -= sign * (squares - _least_squares(before, left + 1))
    lowest = slack[0]
    tables.unspent[column, block] = count
    if count:
        tables.unspent[parent, block] -= sign * count
        tables.room[column] -= sign * count
        earlier = tables.filled_count[level, block] - (sign < 0)
        tables.filled_count[level, block] += sign
        tables.filled[level, block, earlier] = column
        for other in tables.filled[level, block, :earlier]:
            shift = abs(tables.residue[column] - tables.residue[other])
            shift = min(shift, d - shift)
            slack[shift] -= sign * count * tables.counts[other, block] * (1 + (2 * shift == d))
            lowest = min(lowest, slack[shift])
    return bool(lowest >= 0)


@step
def _range(tables: Tables, chain: Ints, column: int, block: int) -> tuple[int, int]:
    """The least and the greatest count that this cell can take."""
    unspent, room = tables.unspent[tables.parent[column]], tables.room[column]
    later = 0
    for other in range(block + 1, len(unspent)):
        later += unspent[other]
    most = min(room, unspent[block])
    if tables.tied[column, block]:  # blocks that are alike so far stay in decreasing order
        most = min(most, tables.counts[column, block - 1])
    level, residue = tables.level[column], tables.residue[column]
    if block == 0 and level == 1 and residue > 1:  # a multiplier puts the runner-up at residue 1
        most = min(most, tables.counts[2, 0])
    if block == 0 and residue > 0 and tables.residue[tables.parent[column]] == 0:
        # A rotation puts the largest of these siblings at residue 0.
        most = min(most, tables.counts[column - residue // chain[level - 1], 0])
    return max(room - later, 0), most


@kernel
def lift(tables: Tables, cursor: Cursor, index: int, chain: Ints, steps: int) -> tuple[Cursor, int]:
    """Go on for at most this many steps. Returns where it has got to, and the steps taken.

    The search is over when the cursor leaves the columns: past the last, with tables that pass,
    or back at column 0, with every possibility ruled out.
    """
    n, m = tables.slack.shape[1], tables.counts.shape[1]
    taken = 0
    column, block, advancing, levels_filled = cursor
    while taken < steps and 0 < column < len(tables.level):
        taken += 1
        level = tables.level[column]
        if advancing:
            if block == 0 and tables.residue[column] == 0:
                levels_filled = max(levels_filled, level)
                _open_level(tables, index, n, column, chain)
            tables.least[column, block], count = _range(tables, chain, column, block)
        else:
            _enter(tables, chain[level], column, block, -1)
            count = tables.counts[column, block] - 1
        if count < tables.least[column, block]:
            advancing = False
            column, block = (column, block - 1) if block else (column - 1, m - 1)
            continue
        tables.counts[column, block] = count
        advancing = _enter(tables, chain[level], column, block, 1)
        if advancing:
            is_tied = tables.tied[column, block] and count == tables.counts[column, block - 1]
            tables.tied[column + 1, block] = is_tied
            column, block = (column, block + 1) if block + 1 < m else (column + 1, 0)
    return Cursor(column, block, advancing, levels_filled), taken
