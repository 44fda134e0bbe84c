import random
from itertools import combinations, product
from pathlib import Path

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pcdp_sat import DifferenceSystem, InputError, find, find_system


@given(st.lists(st.integers(-1, 2), min_size=2, max_size=8).filter(lambda s: s.count(-1) <= 2))
def test_the_index_is_the_comma_free_index(marker):
    words = oracles.codewords(marker, 3)
    assert DifferenceSystem(marker, 3).index == oracles.comma_free_index(words)


@pytest.mark.parametrize("method", ["auto", "sat", "cpsat"])
@pytest.mark.parametrize(
    ("n", "alphabet", "index"), [(7, 2, 1), (9, 2, 2), (8, 2, 4), (7, 3, 3), (6, 2, 3)]
)
def test_least_redundancy_agrees_with_brute_force(method, n, alphabet, index):
    markers = product(range(-1, alphabet), repeat=n)
    least = min(
        (n - s.count(-1) for s in markers if oracles.system_index(s) >= index), default=None
    )
    answer = find_system(n, alphabet, index, method=method, time_limit=60)
    assert answer.status == ("optimal" if least else "impossible")
    assert (answer.system and answer.system.redundancy) == least


@pytest.mark.parametrize(
    ("n", "alphabet", "index"), [(7, 2, 1), (9, 2, 3), (7, 3, 3), (11, 2, 5), (7, 3, 5)]
)
def test_recovery_at_every_offset_with_every_error_pattern(n, alphabet, index):
    system, errors = find_system(n, alphabet, index).system, (index - 1) // 2
    words = oracles.codewords(system.marker.tolist(), alphabet)
    for before, word, after in (
        product(words, repeat=3) if len(words) <= 4 else product(words[:1], words, words[-1:])
    ):
        for offset in range(n):
            clean = [*before, *word, *after][n - offset :][: 2 * n - 1]
            for places in (c for k in range(errors + 1) for c in combinations(range(2 * n - 1), k)):
                for changes in product(range(1, alphabet), repeat=len(places)):
                    noisy = list(clean)
                    for place, change in zip(places, changes, strict=True):
                        noisy[place] = (noisy[place] + change) % alphabet
                    assert system.recover(noisy).offset == offset


def test_a_pcdp_carries_no_data(pcdp):
    system = DifferenceSystem.of(find(21, 7).design)
    assert (system.index, system.redundancy) == (18, 21)
    with pytest.raises(InputError, match="no data"):
        system.frame([0])
    pcdp("find 21 7 -o design")
    assert "carries no data" in pcdp("sync design").out


@pytest.mark.parametrize("form", ["text", "json"])
def test_from_data_to_a_noisy_stream_and_back(pcdp, form):
    assert pcdp(f"sync find 25 2 --index 3 --format {form} -o code").code == 0
    assert pcdp("verify code").code == 0
    data = random.Random(2).choices([0, 1], k=39)
    Path("data").write_text("".join(map(str, data)))
    stream = [1, 1, 0, *pcdp("sync frame code data --format json").json["stream"]]
    stream[3 + pcdp("sync verify code --format json").json["sets"][0][0]] ^= 1
    Path("stream").write_text(str(stream))
    result = pcdp("sync recover code stream --format json").json
    assert (result["offset"], result["mismatches"], result["data"]) == (3, 1, data)


def test_sets_need_their_length(pcdp):
    Path("sets").write_text("{0}, {1, 2, 3}")
    assert pcdp("sync verify sets --length 7 --index 1").code == 0
    assert pcdp("sync verify sets --length 7 --index 2").code == 1


def test_a_stream_without_a_boundary_is_unknown():
    assert DifferenceSystem([0, 1, 1, 1, -1, -1, -1], 2).recover([1] * 30).offset is None
