import random
from itertools import product

import oracles
import pytest

from pcdp_sat import improve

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


def test_a_mask_drops_channels(pcdp, tmp_path):
    (tmp_path / "t.txt").write_text("0 1 2 3 4 0 2 4 1 3")
    result = pcdp("improve t.txt --repair --mask 0x1B --format json").json
    assert result["changed"] == 2
    assert set(result["sequence"]) == {0, 1, 3, 4}


def test_m_channels_are_spread_over_the_band(pcdp):
    assert set(pcdp("find 12 4 --channels 0:30 --format json").json["hops"]) == {0, 10, 20, 30}
