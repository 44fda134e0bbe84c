"""The help explains every option, and its examples run."""

import re
import shlex
from itertools import islice

import click
import pytest

from pcdp_sat import crosscheck
from pcdp_sat.cli import pcdp as root


def walk(command, *path):
    yield pytest.param(" ".join(path), command, id=" ".join(["pcdp", *path]))
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from walk(command.get_command(context, name), *path, name)


every_command = pytest.mark.parametrize(("path", "command"), list(walk(root)))


@every_command
def test_the_examples_run(pcdp, monkeypatch, path, command):
    # All the checks of the paper take long, and have a test of their own.
    monkeypatch.setattr(crosscheck, "CHECKS", dict(islice(crosscheck.CHECKS.items(), 2)))
    examples = pcdp(f"{path} --help").out.partition("\nExamples:\n")[2].strip().split("\n\n")
    assert len(examples) in (2, 3)
    for example in examples:
        comment, *lines = map(str.strip, example.splitlines())
        assert comment.startswith("# ")
        assert any(line.startswith(f"pcdp {path.removesuffix(' find')}") for line in lines)
        for line in lines:
            result = pcdp("", *shlex.split(line)[1:])
            assert result.code == 0, (line, result)


@every_command
def test_each_option_is_explained_in_a_group(pcdp, path, command):
    for option in command.params:
        if isinstance(option, click.Option) and not option.hidden and option.name != "version":
            assert option.group.name
            assert len(option.help.split()) >= 5
    assert not re.search(r"[a-z,]\.\.\.$", pcdp(f"{path} --help").out, re.MULTILINE)


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("find 9 --balancd", "--balanced"),
        ("find --balancd 9 3", "--balanced"),
        ("find 9 3 --mingap=2", "--min-gap"),
        ("plan 9 --cont 3", "--count"),
        ("enumerate 9 --idex 3", "--index"),
        ("ingredient cdm --row 3", "--rows"),
        ("encode 9 --round", "--rounds"),
        ("sync find 9 --inde 2", "--index"),
        ("find 9 --chanels 1,2", "--channels"),
        ("encode cmd 7", "cdm"),
        ("sync fnd 9 2", "find"),
        ("fnd 9 3", "find"),
        ("check prof x", "proof"),
    ],
)
def test_a_slip_gets_a_suggestion(pcdp, line, advice):
    result = pcdp(line)
    assert result.code == 2
    assert re.search(f"Did you mean '?{advice}", result.err)


@pytest.mark.parametrize("line", ["find -5 2", "find 9 -3 --balanced", "plan -5 2", "encode -5 2"])
def test_a_negative_number_is_no_option(pcdp, line):
    assert "must be at least 1" in pcdp(line).err
