import random

from flint import fmpz

from pcdp_sat.support.arithmetic import factorisation


def test_factorisation_agrees_with_flint_on_both_sides_of_trial_division():
    for n in [*range(1, 2000), *random.Random(0).sample(range(60_000, 70_000), 500)]:
        assert factorisation(n) == tuple(sorted((int(p), int(e)) for p, e in fmpz(n).factor()))
