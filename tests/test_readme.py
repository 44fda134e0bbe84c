"""The README and the radio guide show what the commands print."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TRANSCRIPTS = [
    transcript
    for page in ("README.md", "docs/hopping.md")
    for transcript in re.findall(r"```console\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
]


@pytest.mark.parametrize("transcript", TRANSCRIPTS, ids=lambda text: text.partition("\n")[0])
def test_a_transcript_is_true(pcdp, transcript):
    for step in transcript.split("$ ")[1:]:
        line, _, shown = step.partition("\n")
        program, _, arguments = line.partition(" ")
        if program == "cat":
            Path(arguments).write_text(shown)
        else:
            assert pcdp(arguments).out == shown
