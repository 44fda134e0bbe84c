import os
import random
from itertools import product

import oracles
import pytest

from pcdp_sat import find_set, improve

OPTIONS = [{"balanced": True}, {"rounds": True}, {"min_gap": 1}, {"pins": {0: 2, 5: 0}}]


@pytest.mark.parametrize("asked", OPTIONS)
@pytest.mark.parametrize("seed", range(3))
def test_no_more_slots_change_than_must(asked, seed):
    rng = random.Random(seed)
    table = rng.sample([0, 1, 2, 3, *rng.choices(range(4), k=3)], 7)

    def changes(hops):
        return sum(old != new for old, new in zip(table, hops, strict=True))

    allowed = [s for s in product(range(3), repeat=7) if oracles.meets(s, range(3), **asked)]
    answer = improve(table, repair=True, exclude=[3], time_limit=60, **asked)
    assert tuple(answer.hops) in allowed
    assert answer.changed == changes(answer.hops) == min(map(changes, allowed))


def small_repair(rng):
    """A table, and options that it may well break."""
    while True:
        n, m, count = rng.randint(2, 8), rng.randint(2, 5), rng.choice([1, 1, 2, 2, 3])
        if m <= n * count and m**n <= 3000:
            break
    channels = sorted(rng.sample(range(rng.choice([m, 8])), m))
    old = rng.sample([*channels, 9], rng.randint(1, m + 1))
    options = {
        "balanced": True,
        "rounds": True,
        "min_gap": rng.randint(1, 3),
        "pins": {rng.randrange(n): rng.choice(channels) for _ in range(rng.randint(1, 2))},
        "sizes": [len(range(i, n, m)) for i in rng.sample(range(m), m)] if m <= n else None,
    }
    keywords = rng.sample([*options, "min_gap", "min_gap", "pins"], rng.randint(1, 3))
    table = [rng.choices(old, k=n) for _ in range(count)]
    return table, channels, {keyword: options[keyword] for keyword in keywords}


def changes_between(first, second):
    return sum(a != b for a, b in zip(first, second, strict=True))


def fewest_changes(table, channels, options):
    """Row by row, for each set of channels that the rows so far use. None if no table will do."""
    rows = product(channels, repeat=len(table[0]))
    rows = [row for row in rows if oracles.meets(row, channels, least=0, **options)]
    fewest = {frozenset(): 0}
    for old in table:
        grown = {}
        for (used, changes), row in product(fewest.items(), rows):
            key, total = used.union(row), changes + changes_between(old, row)
            grown[key] = min(grown.get(key, total), total)
        fewest = grown
    return fewest.get(frozenset(channels))


@pytest.mark.parametrize("seed", range(int(os.environ.get("PCDP_CASES", 60))))
def test_the_fewest_changes_are_those_of_a_brute_force(seed):
    table, channels, options = small_repair(random.Random(seed))
    given, layout = (table, "set") if len(table) > 1 else (table[0], None)
    answer = improve(given, layout=layout, repair=True, channels=channels, time_limit=60, **options)
    fewest = fewest_changes(table, channels, options)
    assert (answer.changed, answer.status == "impossible") == (fewest, fewest is None)
    assert not any("not proved least" in remark for remark in answer.remarks)
    if answer.design:
        rows = answer.hops if layout else [answer.hops]
        assert all(oracles.meets(row, channels, least=0, **options) for row in rows)
        assert sum(map(changes_between, table, rows)) == fewest


@pytest.mark.parametrize(
    ("line", "changed"),
    [
        ("pin4.txt --channels 3,5,7 --min-gap 2 --pin 2=7", 2),
        ("set2.txt --as set --channels 0:4 --min-gap 2", 3),
        ("set3.txt --as set --channels 0:6 --min-gap 2 --pin 1=5", 6),
    ],
)
def test_pins_and_new_channels_count(pcdp, inputs, line, changed):
    name, options = line.split(" ", 1)
    result = pcdp(
        f"improve --repair --time-limit 60 --format json {options}", inputs / "sets" / name
    )
    assert (result.json["changed"], "not proved" in result.out) == (changed, False)


@pytest.mark.parametrize(
    ("table", "options", "collisions"),
    [
        ([1, 0, 1, 0, 1, 1, 1, 0, 0], {"rounds": True}, 5),
        ([6, 6, 8, 6], {"rounds": True, "window": 4}, 2),
        ([1, 0, 1, 1, 1, 0, 1], {"sizes": [4, 3], "window": 6}, 3),
    ],
)
def test_the_slots_to_change_are_chosen_for_the_fewest_collisions(table, options, collisions):
    assert improve(table, repair=True, time_limit=60, **options).collisions == collisions


def test_there_is_a_table_with_no_time_at_all(pcdp, inputs):
    line = "improve --repair --exclude 17 --rounds --min-gap 5 --time-limit 0 --format json"
    result = pcdp(line, inputs / "sets" / "links_rounds.txt").json
    channels = [channel for channel in range(40) if channel != 17]
    assert all(oracles.meets(row, channels, rounds=True, min_gap=5) for row in result["sequences"])
    assert any("not proved least" in remark for remark in result["remarks"])


def test_pins_do_not_wall_a_fault_in():
    table = [[0, 0, 5, 2, 2, 3], [2, 0, 3, 5, 0, 2]]
    options = {"min_gap": 2, "rounds": True, "pins": {1: 5, 5: 5}}
    assert improve(table, layout="set", repair=True, time_limit=0, **options).design


def test_a_large_set_drops_a_channel():
    links = find_set(400, 50, 32, min_gap=3, method="search", time_limit=0)
    answer = improve(links, repair=True, exclude=[17], min_gap=3, index=400, time_limit=60)
    assert answer.changed == sum(row.count(17) for row in links.hops)


def test_a_mask_drops_channels(pcdp, tmp_path):
    (tmp_path / "t.txt").write_text("0 1 2 3 4 0 2 4 1 3")
    result = pcdp("improve t.txt --repair --mask 0x1B --format json").json
    assert result["changed"] == 2
    assert set(result["sequence"]) == {0, 1, 3, 4}


def test_m_channels_are_spread_over_the_band(pcdp):
    assert set(pcdp("find 12 4 --channels 0:30 --format json").json["hops"]) == {0, 10, 20, 30}
