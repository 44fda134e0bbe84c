from pathlib import Path

import pytest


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
