"""Draw symmetries at random: a small group of maps x -> ax + b, and its action on the blocks.

The blocks of one orbit are the cosets of a subgroup, so an action is a list of subgroups whose
indices add up to m. A subgroup is a bit mask over the elements of the group.
"""

import math
from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.symmetries.orbits import deal, orbit_size, point_orbits
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below, scramble, seeded, shuffle, wrapping_sum
from pcdp_sat.support.jit import allocating_step, int64, kernel, step

_MAX_ORDER = 62
_SUBGROUPS_PER_GROUP = 8
_ACTIONS_PER_GROUP = 8
_PROBES = 8


class _Group(NamedTuple):
    maps: Ints  # one row (a, b) an element; the identity comes first
    times: Ints  # the multiplication table
    generators: Ints  # the two elements that generate it


@step
def _draw_divisor(number: int, rng: Ints) -> int:
    chosen, seen = 1, 0
    for divisor in range(1, min(number, _MAX_ORDER) + 1):
        if number % divisor == 0:
            seen += 1
            if below(rng, seen) == 0:
                chosen = divisor
    return chosen


@step
def _draw_map(n: int, rng: Ints) -> tuple[int, int]:
    """A random power of a random affine map: powers make the small orders common."""
    a = below(rng, n)
    while math.gcd(a, n) != 1:
        a = below(rng, n)
    b = below(rng, 2) * below(rng, n) * (n // _draw_divisor(n, rng)) % n
    order, power = 1, (a, b)
    while power[0] != 1 or power[1] != 0:
        power = (a * power[0] % n, (a * power[1] + b) % n)
        order += 1
    for _ in range(order // _draw_divisor(order, rng)):
        power = (a * power[0] % n, (a * power[1] + b) % n)
    return power


@allocating_step
def _draw_group(n: int, rng: Ints) -> _Group:
    """A group with one or two generators. It has no elements if it grew too large."""
    pair = (_draw_map(n, rng), _draw_map(n, rng) if below(rng, 2) else (1, 0))
    maps = np.zeros((_MAX_ORDER + 2, 2), np.int64)
    after = np.zeros((2, _MAX_ORDER + 2), np.int64)  # generator g times element e
    times = np.empty((_MAX_ORDER + 2, _MAX_ORDER + 2), np.int8)
    factors = np.zeros((_MAX_ORDER + 2, 2), np.int64)  # by element: the first g and e for it
    maps[0, 0] = 1
    order, element = 1, 0
    while element < order <= _MAX_ORDER:
        for g in range(2):
            a = pair[g][0] * maps[element, 0] % n
            b = (pair[g][0] * maps[element, 1] + pair[g][1]) % n
            product = 0
            while product < order and (maps[product, 0] != a or maps[product, 1] != b):
                product += 1
            if product == order:
                maps[order, 0], maps[order, 1] = a, b
                factors[order, 0], factors[order, 1] = g, element
                order += 1
            after[g, element] = product
        element += 1
    if order > _MAX_ORDER:
        order = 0
    for left in range(order):
        g, parent = factors[left, 0], factors[left, 1]
        for right in range(order):
            times[left, right] = after[g, times[parent, right]] if left else right
    return _Group(maps[:order], times, after[:, 0])


@step
def _generated(group: _Group, elements: int) -> int:
    """The smallest subgroup that holds these elements."""
    subgroup, previous = 1, 0
    while subgroup != previous:
        previous = subgroup
        for left in range(len(group.maps)):
            if elements >> left & 1:
                for right in range(len(group.maps)):
                    subgroup |= (subgroup >> right & 1) << group.times[left, right]
    return subgroup


@step
def _stabiliser(group: _Group, n: int, point: int) -> int:
    subgroup = 0
    for e in range(len(group.maps)):
        subgroup |= ((group.maps[e, 0] * point + group.maps[e, 1]) % n == point) << e
    return subgroup


@allocating_step
def _draw_coset_tables(group: _Group, n: int, rng: Ints) -> tuple[Ints, Ints]:
    """For a few subgroups, the coset of each element, and the number of cosets."""
    order = len(group.maps)
    coset_of = np.full((_SUBGROUPS_PER_GROUP, order), -1, np.int64)
    cosets = np.zeros(_SUBGROUPS_PER_GROUP, np.int64)
    for i in range(_SUBGROUPS_PER_GROUP):
        elements = 1 if i else (1 << order) - 1
        if i > 1:
            # A point's stabiliser fixes its block, so such subgroups are often needed.
            point = below(rng, n) * (n // _draw_divisor(n, rng)) % n
            elements = _stabiliser(group, n, point) if below(rng, 2) else 0
            for _ in range(below(rng, 3)):
                elements |= 1 << below(rng, order)
        subgroup = _generated(group, elements)
        for e in range(order):
            if coset_of[i, e] < 0:
                for member in range(order):
                    if subgroup >> member & 1:
                        coset_of[i, group.times[e, member]] = cosets[i]
                cosets[i] += 1
    return coset_of, cosets


@step
def _draw_action(group: _Group, coset_of: Ints, cosets: Ints, rng: Ints, action: Ints) -> None:
    """Fill action[element, block] with the image of the block."""
    order, m = action.shape
    done = 0
    while done < m:
        i = below(rng, len(cosets))
        copies = (m - done) // cosets[i]
        if copies and below(rng, 2):
            copies = 1 + below(rng, copies)
        for _ in range(copies):
            unseen = 0
            for e in range(order):
                if coset_of[i, e] == unseen:
                    for g in range(order):
                        action[g, done + unseen] = done + coset_of[i, group.times[g, e]]
                    unseen += 1
            done += cosets[i]


@step
def _signature(group: _Group, action: Ints, n: int) -> int:
    """A hash on which conjugate symmetries agree; 0 if a fixed point has no fixed block."""
    signature: int = int64(0)
    for e in range(len(action)):
        a, b = group.maps[e, 0], group.maps[e, 1]
        fixed_points = math.gcd(a - 1, n)
        if b % fixed_points:  # then ax + b = x has no solution
            fixed_points = 0
        fixed_blocks = 0
        for block in range(action.shape[1]):
            fixed_blocks += action[e, block] == block
        if fixed_points and not fixed_blocks:
            return 0
        invariants = (a * (n + 1) + fixed_points) * (n + 1) + fixed_blocks
        signature = wrapping_sum(signature, scramble(invariants))
    return signature | 1


@allocating_step
def _fits(n: int, index: int, symmetry: Ints, rng: Ints) -> bool:
    """Did one random deal give blocks even enough for their differences to fit under the index?"""
    orbits = point_orbits(n, symmetry)
    order = np.arange(len(orbits.start) - 1)
    shuffle(rng, order)
    front = 0
    for i, orbit in enumerate(order):  # short orbits have the fewest choices: deal them first
        if orbit_size(orbits, int(orbit)) * len(order) < n:
            order[i], order[front] = order[front], orbit
            front += 1
    return 0 <= deal(orbits, order, rng)[1] <= index * (n - 1)


@step
def _slot(seen: Ints, signature: int) -> int:
    """Where the signature is, or belongs. A crowded table forgets."""
    slot = (signature >> 1) % (len(seen) - _PROBES)
    for _ in range(_PROBES):
        if seen[slot] == 0 or seen[slot] == signature:
            break
        slot += 1
    return slot


def nothing_seen() -> Ints:
    return np.zeros(1 << 13, np.int64)


@kernel
def draw_symmetries(n: int, m: int, index: int, draws: int, seed: int, seen: Ints) -> Ints:
    """Draw this many groups, and return their actions that may fit and are not in `seen`.

    `seen` is a table of signatures, from `nothing_seen`, which the caller keeps between calls.
    """
    rng = seeded(seed)
    found = np.empty((draws * _ACTIONS_PER_GROUP, 2, m + 2), np.int64)
    count = 0
    for _ in range(draws):
        group = _draw_group(n, rng)
        if len(group.maps) < 2:
            continue
        translations = 0
        for e in range(len(group.maps)):
            if group.maps[e, 0] == 1:
                translations += 1
        # The translations permute the pairs at each difference freely.
        reachable = index - index % translations
        if reachable < n // m:
            continue
        coset_of, cosets = _draw_coset_tables(group, n, rng)
        action = np.empty((len(group.maps), m), np.int64)
        for _ in range(_ACTIONS_PER_GROUP):
            _draw_action(group, coset_of, cosets, rng, action)
            signature = _signature(group, action, n)
            if signature == 0 or seen[_slot(seen, signature)] == signature:
                continue
            for g, element in enumerate(group.generators):
                found[count, g, 0], found[count, g, 1] = group.maps[element]
                for block in range(m):
                    found[count, g, 2 + block] = action[element, block]
            if _fits(n, reachable, found[count], rng):
                seen[_slot(seen, signature)] = signature
                count += 1
    return found[:count]
