"""The README shows what the commands print."""

import re
from pathlib import Path

import pytest

README = (Path(__file__).parents[1] / "README.md").read_text()


@pytest.mark.parametrize("transcript", re.findall(r"```console\n(.*?)```", README, re.DOTALL))
def test_a_transcript_is_true(pcdp, transcript):
    lines = re.findall(r"^\$ pcdp (.*)", transcript, re.MULTILINE)
    assert "".join(f"$ pcdp {line}\n{pcdp(line).out}" for line in lines) == transcript
