import re
from pathlib import Path

import pytest
from ortools.sat.python import cp_model
from pysat.formula import CNF
from pysat.solvers import Minisat22

ENCODINGS = Path(__file__).parents[2] / "encodings"
EXAMPLES = [
    example
    for page in sorted(ENCODINGS.glob("*.md"))
    for example in re.findall(r"pcdp (encode .*) -o encodings/(\S+)", page.read_text())
]
QUESTIONS = [
    "13 4",
    "find 8 4 --min-gap 2 --index 4",
    "cdm 7",
    "hdm 8 --hole 2",
    "pdm 8",
    "dss 7 2 --index 1 --redundancy 4",
]


@pytest.mark.parametrize(("line", "name"), EXAMPLES)
def test_the_examples_are_current(pcdp, line, name):
    pcdp(line, "-o", name)
    assert Path(name).read_text() == (ENCODINGS / name).read_text()


@pytest.mark.parametrize("layout", ["c a comment\ns SATISFIABLE\nv {} 0\n", "SAT\n{} 0\n"])
@pytest.mark.parametrize("question", QUESTIONS)
def test_through_an_outside_sat_solver(pcdp, question, layout):
    with Minisat22(bootstrap_with=CNF(from_string=pcdp(f"encode {question}").out)) as solver:
        assert solver.solve()
        Path("model").write_text(layout.format(" ".join(map(str, solver.get_model()))))
    assert pcdp(f"encode {question} --model model -o result").code == 0
    assert pcdp("verify result").code == 0


@pytest.mark.parametrize("question", QUESTIONS)
def test_through_cp_sat(pcdp, question):
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    model.proto.parse_text_format(pcdp(f"encode {question} --format cpsat").out)
    assert solver.solve(model) == cp_model.OPTIMAL
    Path("response").write_text(str(solver.response_proto))
    assert pcdp(f"encode {question} --model response").code == 0


@pytest.mark.parametrize(
    ("model", "code"),
    [
        ("v 1 4 5 8 0", 1),
        ("v 1 0", 1),
        ("s UNSATISFIABLE", 3),
        ("s TIMEOUT", 3),
        ("c killed", 3),
        ("INDETERMINATE", 3),
        ("hello", 2),
        ("v 1 3 6 8 0", 0),
    ],
)
def test_a_model_is_not_taken_on_trust(pcdp, model, code):
    Path("model").write_text(model)
    assert pcdp("encode 4 2 --model model").code == code


def test_a_model_must_have_the_symmetry(pcdp):
    Path("model").write_text("v 1 3 6 8 0")
    assert pcdp("encode 4 2 --symmetry 1,2,2 --model model").code == 0
    assert pcdp("encode 4 2 --symmetry 3,0 --model model").code == 1
