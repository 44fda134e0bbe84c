"""Definitions and brute force in plain Python. Nothing here imports the package."""

from collections import Counter
from functools import cache
from itertools import combinations, product
from math import gcd


def phi(sequence, shift):
    return sum(a == sequence[(x + shift) % len(sequence)] for x, a in enumerate(sequence))


def index_of(sequence):
    return max((phi(sequence, shift) for shift in range(1, len(sequence))), default=0)


def partitions(n, m, index, prefix=(), counts=None):
    """Every partition of Z_n into m blocks within the index, with symbols in order of first use."""
    counts, x, used = counts or Counter(), len(prefix), len(set(prefix))
    if x == n:
        if used == m:
            yield prefix
        return
    for symbol in reversed(range(min(used + 1, m))):
        pairs = [d for y, s in enumerate(prefix) if s == symbol for d in (x - y, n - x + y)]
        counts.update(pairs)
        if all(counts[d] <= index for d in pairs) and m - max(used, symbol + 1) < n - x:
            yield from partitions(n, m, index, (*prefix, symbol), counts)
        counts.subtract(pairs)


@cache
def rho(n, m):
    fewest_pairs = sum(k * (k - 1) for k in Counter(x % m for x in range(n)).values())
    indices = range(-(-fewest_pairs // max(n - 1, 1)), n + 1)
    return next(index for index in indices if next(partitions(n, m, index), None))


def images(sequence):
    """The partition that each map x -> ax + b makes of this one, with the blocks unnumbered."""
    n = len(sequence)
    blocks = [[x for x in range(n) if sequence[x] == symbol] for symbol in set(sequence)]
    return [
        frozenset(frozenset((a * x + b) % n for x in block) for block in blocks)
        for a, b in product(range(n), repeat=2)
        if gcd(a, n) == 1
    ]


def meets(hops, channels, sizes=None, balanced=False, min_gap=0, pins=None, rounds=False, least=1):
    uses, m = [hops.count(channel) for channel in channels], len(channels)
    laps = [hops[start : start + m] for start in range(0, len(hops), m)]
    return (
        min(uses) >= least
        and sum(uses) == len(hops)
        and (sizes is None or uses == list(sizes))
        and (not balanced or max(uses) - min(uses) <= 1)
        and all(abs(hops[x] - hops[x - 1]) >= min_gap for x in range(len(hops)))
        and all(hops[slot] == channel for slot, channel in (pins or {}).items())
        and (not rounds or all(len(set(lap)) == len(lap) for lap in laps))
    )


def constrained_rho(n, channels, **constraints):
    """None if no sequence meets the constraints."""
    allowed = (s for s in product(channels, repeat=n) if meets(s, channels, **constraints))
    return min(map(index_of, allowed), default=None)


def is_difference_matrix(rows, n, hole=0):
    wanted = [g for g in range(n) if not hole or g % (n // hole)]
    return all(
        sorted((a - b) % n for a, b in zip(r, s, strict=True)) == wanted
        for r, s in combinations(rows, 2)
    )


def is_extendible_pdm(rows, n):
    lines = [
        *rows,
        *([(a - b) % n for a, b in zip(*pair, strict=True)] for pair in combinations(rows, 2)),
    ]
    missing = [set(range(n)) - set(row) for row in rows]
    inside = Counter((x - y) % n for triple in missing for x in triple for y in triple - {x})
    return (
        len(rows) == 3
        and all(len(line) == len(set(line)) == n - 3 for line in lines)
        and max(inside.values()) <= 3
    )


def system_index(marker):
    pairs = Counter(
        (x - y) % len(marker)
        for x, a in enumerate(marker)
        for y, b in enumerate(marker)
        if a != b and min(a, b) >= 0
    )
    return min(pairs[d] for d in range(1, len(marker)))


def codewords(marker, alphabet):
    return list(product(*([symbol] if symbol >= 0 else range(alphabet) for symbol in marker)))


def comma_free_index(words):
    return min(
        sum(a != b for a, b in zip(x[i:] + y[:i], z, strict=True))
        for x, y, z in product(words, repeat=3)
        for i in range(1, len(x))
    )


def greedy_table(rng, n, channels, min_gap=0, pins=None, balanced=False, rounds=False):
    """Slot by slot, a random channel among the least used that fit. None after 30 dead ends."""
    pins, m = pins or {}, len(channels)
    for _ in range(30):
        hops, uses = [], Counter(pins.values())
        for x in range(n):
            near = [*hops[-1:], pins.get((x + 1) % n, hops[0] if x == n - 1 and hops else None)]
            lap = range(x - x % m, x - x % m + m) if rounds else ()
            taken = {hops[y] if y < x else pins.get(y) for y in lap}
            fitting = [c for c in channels if all(d is None or abs(c - d) >= min_gap for d in near)]
            fitting = [pins[x]] if x in pins else [c for c in fitting if c not in taken]
            if not fitting:
                break
            hops.append(min(fitting, key=lambda c: (uses[c], rng.random())))
            uses[hops[-1]] += x not in pins
        if len(hops) == n and meets(hops, channels, None, balanced, min_gap, pins, rounds):
            return hops
    return None


def hits(first, second, shift):
    return [x for x, a in enumerate(first) if a == second[(x + shift) % len(first)]]


def collisions(sequences, against=()):
    """The slots that collide, for each pair with one of `sequences` in it, and each shift."""
    for i, first in enumerate(sequences):
        for j, second in enumerate([*sequences, *against][i:], i):
            for shift in range(i == j, len(first)):
                yield hits(first, second, shift)


def set_index(sequences, against=()):
    return max(map(len, collisions(sequences, against)), default=0)


def burst(first, second, shift, start, neighbours=0, window=None):
    n = len(first)
    slots = range(start, start + (window or n))
    return sum(abs(first[x % n] - second[(x + shift) % n]) <= (neighbours or 0) for x in slots)


def measured(sequences, against=(), zone=None, neighbours=0, window=None):
    """The most collisions of a pair with one of `sequences` in it, at a shift, in a window."""
    n = len(sequences[0])
    counts = (
        burst(first, second, shift, start, neighbours, window)
        for i, first in enumerate(sequences)
        for j, second in enumerate([*sequences, *against][i:], i)
        for shift in range(i == j, n)
        if zone is None or min(shift, n - shift) <= zone
        for start in range(n if window else 1)
    )
    return max(counts, default=0)


def window_index(sequences, window):
    return measured(sequences, window=window)


def sets(n, channels, count, **constraints):
    """Every ordered set that uses all the channels, if it has slots enough."""
    rows = [s for s in product(channels, repeat=n) if meets(s, channels, least=0, **constraints)]
    needed = len(channels) if len(channels) <= n * count else 0
    return (chosen for chosen in product(rows, repeat=count) if len(set().union(*chosen)) >= needed)


def small_request(rng, most_tables=3000):
    """For a brute force: n, uneven channels, a count, fixed rows, constraints and a measure."""
    while True:
        n, m, count = rng.randint(1, 7), rng.randint(1, 5), rng.choice([1, 1, 2, 2, 3])
        channels = sorted(rng.sample(range(-2, rng.choice([m - 2, 7])), m))
        band = channels + rng.choice([[], [channels[0] - 1, channels[-1] + 2]])
        against = [tuple(rng.choices(band, k=n)) for _ in range(rng.choice([0, 0, 0, 1, 2]))]
        if m ** (n * count) <= most_tables and m <= n * (count + len(against)):
            break
    constraints = {
        "balanced": True,
        "rounds": True,
        "min_gap": rng.randint(1, 3),
        "pins": {rng.randrange(n): rng.choice(channels) for _ in range(2)},
        "sizes": [len(range(i, n, m)) for i in rng.sample(range(m), m)] if m <= n else None,
    }
    measure = {
        "zone": rng.randint(0, 2),
        "neighbours": rng.randint(1, 3),
        "window": rng.randint(1, n),
    }
    return (
        n,
        channels,
        count,
        against,
        dict(rng.sample(sorted(constraints.items()), rng.choice([0, 0, 1, 1, 2]))),
        dict(rng.sample(sorted(measure.items()), rng.choice([1, 1, 2, 3]))),
    )


def figures(n, channels, count, against, constraints, measure):
    """The collisions and the index of every table that meets a small request."""
    return {
        rows: (measured(rows, against, **measure), set_index(rows, against))
        for rows in sets(n, channels, count, **constraints)
    }
