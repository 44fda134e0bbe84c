import math

import oracles
import pytest

from pcdp_sat import enumerate_designs


def renumbered(sequence):
    order = list(dict.fromkeys(sequence))
    return tuple(map(order.index, sequence))


def images(sequence):
    n = len(sequence)
    maps = [(a, b) for a in range(n) for b in range(n) if math.gcd(a, n) == 1]
    return [renumbered([sequence[(a * x + b) % n] for x in range(n)]) for a, b in maps]


CASES = [(n, m, 0) for n in range(1, 13) for m in range(1, min(n, 4) + 1)]


@pytest.mark.parametrize(("n", "m", "above"), [*CASES, (8, 3, 1), (9, 2, 2), (9, 6, 0), (6, 6, 1)])
def test_against_brute_force(n, m, above):
    index = oracles.rho(n, m) + above
    listed = enumerate_designs(n, m, index if above else None, time_limit=60)
    classes = []
    for design, automorphisms in listed.representatives:
        equivalent = images(design.sequence)
        assert automorphisms == equivalent.count(renumbered(design.sequence))
        classes += set(equivalent)
    assert sorted(classes) == sorted(oracles.partitions(n, m, index))
    assert (listed.complete, listed.index, listed.designs) == (True, index, len(classes))


def test_the_command(pcdp):
    result = pcdp("enumerate 13 4 --index 3 --time-limit 60 --format json")
    assert (result.code, result.json["classes"], result.json["designs"]) == (0, 209, 31_148)
    assert pcdp("enumerate 14 3 --index 4 --time-limit 60").code == 1


def test_a_time_out_says_that_the_list_is_incomplete(pcdp):
    result = pcdp("enumerate 40 6 --time-limit 0.1")
    assert result.code == 3
    assert "incomplete" in result.out


@pytest.mark.parametrize("name", ["list.txt", "list.json"])
def test_a_list_is_verified(pcdp, tmp_path, name):
    pcdp("enumerate 10 3 -o", name)
    assert pcdp("verify", name).code == 0
    (tmp_path / name).write_text((tmp_path / name).read_text().replace("40", "41"))
    assert pcdp("verify", name).code == 1
