"""What was released keeps working, and what it stored keeps opening."""

import ast
import inspect
import json
from pathlib import Path

import click
import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

import pcdp_sat
from pcdp_sat.cli import pcdp as root

RELEASED = Path(__file__).parent / "released"
INTERFACE = json.loads((RELEASED / "interface-1.json").read_text())
STORED = [p for p in sorted(RELEASED.glob("*-1.*")) if p.suffix not in (".sql", ".cnf", ".drat")]


@pytest.mark.parametrize("path", INTERFACE["signatures"])
def test_every_export_takes_its_arguments(path):
    owner = pcdp_sat
    for name in path.split("."):
        owner = getattr(owner, name)
    positional, keywords = INTERFACE["signatures"][path]
    if positional or keywords:
        now = inspect.signature(owner).parameters
        assert list(now)[: len(positional)] == positional
        assert set(keywords) <= now.keys()
        added = (p for name, p in now.items() if name not in positional + keywords)
        assert all(p.default is not p.empty for p in added)


@pytest.mark.parametrize("line", INTERFACE["flags"])
def test_every_flag_and_choice_is_there(line):
    command = root
    for word in line.split():
        command = command.get_command(click.Context(command), word)
    options = {flag: option for option in command.params for flag in option.opts}
    for flag, choices in INTERFACE["flags"][line].items():
        offered = getattr(options[flag].type, "choices", choices)
        assert set(choices) <= set(offered)


def test_every_json_key_is_there(pcdp):
    Path("hops").write_text("5 5 5 6 6 6 9 9 9")
    Path("data").write_text("0 1 1 0 1 0 0 1 1 1 0 0 1 0 1 1 0 1")
    Path("model").write_text("v 1 3 6 8 0")
    for number, (line, keys) in enumerate(INTERFACE["keys"].items()):
        pcdp(line, "--format", "json", "-o", f"{number}.json")
        assert set(keys) <= json.loads(Path(f"{number}.json").read_text()).keys(), line


@pytest.mark.parametrize(
    "path", [p for p in STORED if p.stem != "interface-1"], ids=lambda p: p.name
)
def test_released_files_still_verify(pcdp, path):
    result = pcdp("verify", path)
    assert (result.code, result.out[:5]) == (0, "valid")


def test_a_released_proof_still_checks(pcdp):
    assert pcdp("check proof", RELEASED / "proof-1.drat").code == 0


def test_a_released_model_still_reads_back(pcdp):
    with Minisat22(bootstrap_with=CNF(str(RELEASED / "symmetric-1.cnf"))) as solver:
        assert solver.solve()
        Path("model").write_text(" ".join(map(str, solver.get_model())))
    assert pcdp("encode 7 3 --index 2 --symmetry 2,0 --model model").code == 0


def test_type_checkers_see_the_same_exports():
    tree = ast.parse(Path(pcdp_sat.__file__).read_text())
    typed = {node.asname for node in ast.walk(tree) if isinstance(node, ast.alias) and node.asname}
    assert typed == set(pcdp_sat.__all__)
    assert all(getattr(pcdp_sat, name).__name__ == name for name in typed)
