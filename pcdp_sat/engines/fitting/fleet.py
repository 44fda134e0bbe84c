"""Recognising sequences that are in use as members of a family, so that it can go on.

They belong to it if one map from channels to symbols, and one multiplier of time, make each a
rotation of a member. Two channels may share a symbol, which then was split. Every hit with
another member is then a hit within the family.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pcdp_sat.designs.blocks import ranks
from pcdp_sat.engines.fitting.members import time_multiplied
from pcdp_sat.support.arithmetic import units
from pcdp_sat.support.arrays import Ints

_SLOTS_FILTERED = 12
_WORK_PER_STEP = 10_000

_Match = tuple[int, Ints]
"""A member, and the symbol of each channel so far, or -1."""


@dataclass
class _Matcher:
    fixed: Ints
    m: int
    most_shared: int
    """The channels that the family has no symbol for, and that must therefore share one."""
    work_left: int

    def match_all(self, pool: Ints) -> tuple[list[int], Ints] | None:
        """A depth-first search. It ends after as many wrong turns as one member has rotations."""
        twice, n = np.hstack([pool, pool]), pool.shape[1]
        members: list[int] = []
        choices = [self._matches(twice, self.fixed[0], np.full(self.m, -1))]
        wrong_turns = 0
        while choices and wrong_turns <= n and self.work_left > 0:
            del members[len(choices) - 1 :]
            if (match := next(choices[-1], None)) is None:
                choices.pop()
                wrong_turns += 1
                continue
            members.append(match[0])
            if len(members) == len(self.fixed):
                return members, match[1]
            choices.append(self._matches(twice, self.fixed[len(members)], match[1]))
        return None

    def _matches(self, twice: Ints, row: Ints, symbols: Ints) -> Iterator[_Match]:
        slots = np.flatnonzero(row >= 0)
        channels, is_named = row[slots], symbols >= 0
        for member, rotation in zip(*self._candidates(twice, row, symbols), strict=True):
            self.work_left -= _WORK_PER_STEP + 4 * len(row)
            if self.work_left < 0:
                return
            seen, extended = twice[member, slots + rotation], symbols.copy()
            extended[channels] = seen
            named = extended[extended >= 0]
            if (
                np.array_equal(extended[channels], seen)
                and np.array_equal(extended[is_named], symbols[is_named])
                and len(named) - len(np.unique(named)) <= self.most_shared
            ):
                yield int(member), extended

    def _candidates(self, twice: Ints, row: Ints, symbols: Ints) -> tuple[Ints, Ints]:
        """The members and rotations that are right in a few slots whose symbols are forced."""
        n, slots = len(row), np.flatnonzero(row >= 0)
        earliest = np.empty(self.m, np.int64)
        earliest[row[slots[::-1]]] = slots[::-1]
        named, repeats = slots[symbols[row[slots]] >= 0], slots[earliest[row[slots]] < slots]
        is_right = np.ones((len(twice), n), bool)
        forced = np.append(named[:_SLOTS_FILTERED], repeats)[:_SLOTS_FILTERED].tolist()
        for slot in forced:
            first, symbol = earliest[row[slot]], int(symbols[row[slot]])
            is_right &= twice[:, slot : slot + n] == (
                twice[:, first : first + n] if symbol < 0 else symbol
            )
            self.work_left -= is_right.size // 8
            if not is_right.any():
                break
        self.work_left -= _WORK_PER_STEP + 4 * n
        return np.divmod(np.flatnonzero(is_right), n)


def other_members(pool: Ints, fixed: Ints, m: int, work: int) -> Ints | None:
    """Those that are not in use, on the channels of those that are. None if no match was found."""
    n, symbol_count = pool.shape[1], int(pool.max()) + 1
    pool = pool.astype(np.min_scalar_type(symbol_count))
    matcher = _Matcher(fixed, m, max(m - symbol_count, 0), work + len(fixed) * 2 * pool.size)
    for unit in units(n):
        multiplied = time_multiplied(pool, unit)
        if match := matcher.match_all(multiplied):
            members, symbols = match
            unused = np.delete(multiplied, members, axis=0).astype(np.int32)
            return _on_channels(unused, symbols, symbol_count)
        matcher.work_left -= pool.size
        if matcher.work_left <= 0:
            break
    return None


def _on_channels(pool: Ints, symbols: Ints, symbol_count: int) -> Ints:
    """A symbol takes its channels in turn. Those with none get the channels that are not in use."""
    symbols, spare = symbols.copy(), np.flatnonzero(symbols < 0)
    takers = np.append(np.setdiff1d(np.arange(symbol_count), symbols), np.arange(symbol_count))
    symbols[spare] = np.resize(takers, len(spare))
    shares = np.bincount(symbols, minlength=symbol_count)
    turns = ranks(pool.ravel()).reshape(pool.shape) % np.maximum(shares, 1)[pool]
    channels = np.append(np.argsort(symbols, kind="stable"), -1)
    return np.where(shares[pool], channels[(np.cumsum(shares) - shares)[pool] + turns], -1)
