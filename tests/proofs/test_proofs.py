import os
import random
from itertools import product
from pathlib import Path

import dratify
import pytest
from pysat.formula import CNF
from pysat.solvers import Glucose4, Minisat22

from pcdp_sat.proofs.drat import check_drat


@pytest.fixture
def proved(pcdp):
    assert pcdp("find 10 2 --index 5 --proof ten.drat").code == 1
    return pcdp


def test_a_proof_is_accepted(proved):
    result = proved("check proof ten.drat --format json")
    assert (result.code, result.json["n"], result.json["lower_bound"]) == (0, 10, 6)


@pytest.mark.parametrize(
    "request_", ["14 3", "6 2", "8 4 --min-gap 2 --rounds", "5 1", "7 3 --index 0"]
)
def test_proofs_of_bounds_and_of_contradictions(pcdp, request_):
    bound = pcdp(f"find {request_} --proof p.drat --format json --time-limit 120").json[
        "lower_bound"
    ]
    result = pcdp("check proof p.drat --format json")
    assert result.code == 0
    assert result.json["lower_bound"] == (1 if "--index" in request_ else bound)


@pytest.mark.parametrize(
    "corrupt",
    [
        lambda lines: lines[: len(lines) // 4],
        lambda lines: lines[-1:],
        lambda lines: ["1 x 0", *lines],
        lambda _: [],
    ],
)
def test_a_corrupted_proof_is_refused(proved, corrupt):
    Path("ten.drat").write_text("\n".join(corrupt(Path("ten.drat").read_text().splitlines())))
    assert proved("check proof ten.drat").code == 1


def test_a_proof_for_another_formula_is_refused(proved):
    proved("find 14 2 --index 7 --proof other.drat")
    assert proved("check proof ten.drat other.cnf").code == 1


def test_a_formula_under_a_false_claim_is_refused(proved):
    formula = Path("ten.cnf")
    formula.write_text(formula.read_text().replace('"index": 5', '"index": 6'))
    result = proved("check proof ten.drat")
    assert result.code == 1
    assert "not the encoding" in result.out


def test_no_proof_is_written_when_time_runs_out(pcdp):
    result = pcdp("find 60 10 --proof p.drat --time-limit 0.3")
    assert "No proof was written" in result.err
    assert not list(Path().iterdir())


def test_binary_drat(proved):
    def step(line):
        data = bytearray(b"d" if line.startswith("d") else b"a")
        for literal in map(int, line.removeprefix("d").split()):
            number = 2 * abs(literal) + (literal < 0)
            while number > 127:
                data.append(number % 128 + 128)
                number //= 128
            data.append(number)
        return data

    binary = b"".join(map(step, filter(None, Path("ten.drat").read_text().splitlines())))
    Path("ten.drat").write_bytes(binary)
    assert proved("check proof ten.drat").code == 0
    Path("ten.drat").write_bytes(binary[: len(binary) // 4])
    assert proved("check proof ten.drat").code == 1


def test_a_literal_that_outlives_its_clause_proves_nothing(pcdp, inputs):
    result = pcdp("check proof", inputs / "claims/false.drat")
    assert (result.code, result.out[:7]) == (1, "invalid")
    assert "checked by dratify" in result.out


def test_the_verdict_names_its_checker(proved):
    assert "only RUP" in proved("check proof ten.drat --format json").json["checker"]


def test_a_proof_may_define_a_variable(proved):
    Path("ten.drat").write_text("c a comment\n500 -1 0\n-500\n1 0\n" + Path("ten.drat").read_text())
    result = proved("check proof ten.drat")
    assert result.code == 0
    assert "ignoring deletions" in result.out


@pytest.mark.skipif(os.name != "posix", reason="the stand-in is a shell script")
@pytest.mark.parametrize(
    ("says", "code", "checker"),
    [("s VERIFIED", 0, "drat-trim"), ("s NOT VERIFIED", 1, "drat-trim"), ("", 0, "dratify")],
)
def test_drat_trim_gets_plain_text_with_no_deletions(proved, monkeypatch, says, code, checker):
    Path("drat-trim").write_text(f'#!/bin/sh\ncp "$2" given; echo "$3" >flag; echo "{says}"\n')
    Path("drat-trim").chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path.cwd()}{os.pathsep}{os.environ['PATH']}")
    Path("ten.drat").write_text("c {comment}\nd 1\n2 0\n" + Path("ten.drat").read_text())
    result = proved("check proof ten.drat --format json")
    assert (result.code, result.json["checker"].startswith(checker)) == (code, True)
    assert set(Path("given").read_text()) <= set("-0123456789 \n")
    assert Path("flag").read_text() == "-I\n"


@pytest.fixture(params=["native", "python"])
def either_checker(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(dratify.proof, "_native_module", lambda: None)


def as_text(steps):
    return "".join(" ".join(map(str, [*step, 0])) + "\n" for step in steps)


def as_dimacs(clauses, variables):
    return f"p cnf {variables} {len(clauses)}\n{as_text(clauses)}"


def random_clause(rng, variables, size):
    return [rng.choice([v, -v]) for v in rng.sample(range(1, variables + 1), size)]


def made_up_steps(rng, clauses, variables):
    """They force a literal, delete the reason for it, and contradict it, among other things."""
    steps, known = [], list(clauses)
    for _ in range(rng.randint(1, 3)):
        first, second = random_clause(rng, variables + 3, 2)
        steps += rng.choice(
            [
                [[first], [second, -first], ["d", second, -first], [-second]],
                [[first], ["d", first], [-first]],
                [["d", *clause] for clause in known if first in clause] + [[-first]],
                [["d", *rng.choice(known)]],
                [[first, second]],
                [[first]],
            ]
        )
        known += [step for step in steps if "d" not in step]
    return steps


@pytest.mark.usefixtures("either_checker")
def test_no_made_up_proof_refutes_a_formula_with_a_solution():
    rng, variables, tried, traps = random.Random(1), 5, 0, 0
    assignments = [set(signs) for signs in product(*((v, -v) for v in range(1, variables + 1)))]
    while tried < 1500:
        clauses = [random_clause(rng, variables, rng.randint(1, 3)) for _ in range(6)]
        if any(all(true.intersection(clause) for clause in clauses) for true in assignments):
            formula = as_dimacs(clauses, variables)
            proof = as_text([*made_up_steps(rng, clauses, variables), []])
            assert check_drat(formula, proof).fault, formula + proof
            traps += dratify.check_proof(dratify.parse_dimacs(formula), proof).ok
            tried += 1
    if dratify.__version__ == "0.1.10":
        assert traps > 10, "these proofs should be of the kind that fools the default mode"


@pytest.mark.usefixtures("either_checker")
def test_no_damaged_proof_refutes_a_formula_with_a_solution(pcdp):
    pcdp("encode 6 2 --index 3 -o six.cnf")
    rng, whole, tried = random.Random(2), CNF("six.cnf"), 0
    with Glucose4(bootstrap_with=whole, with_proof=True) as solver:
        assert not solver.solve()
        true_proof = [line.split()[:-1] for line in solver.get_proof()] + [[]]
    assert not check_drat(as_dimacs(whole.clauses, whole.nv), as_text(true_proof)).fault
    while tried < 150:
        clauses = rng.sample(whole.clauses, len(whole.clauses) - rng.randint(1, 6))
        with Minisat22(bootstrap_with=clauses) as solver:
            if not solver.solve():
                continue
        steps = [list(step) for step in true_proof]
        for _ in range(rng.randrange(4)):
            at = rng.randrange(len(steps))
            steps[at : at + 1] = rng.choice(
                [[], [steps[at][:-1]], [*made_up_steps(rng, clauses, whole.nv), steps[at]]]
            )
        assert check_drat(as_dimacs(clauses, whole.nv), as_text([*steps, []])).fault
        tried += 1
