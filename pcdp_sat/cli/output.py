"""Results to standard output or a file."""

import sys
from dataclasses import dataclass
from pathlib import Path

from pcdp_sat.cli.exits import exit_code, tell
from pcdp_sat.cli.progress import status_line
from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.records import Record, to_json
from pcdp_sat.support.clock import TIMED_OUT
from pcdp_sat.writing.destinations import is_expendable
from pcdp_sat.writing.files import write_files, write_standard_output
from pcdp_sat.writing.saving import render
from pcdp_sat.writing.sequences import summary


@dataclass(frozen=True)
class Output:
    form: str
    path: Path | None = None
    identifier: str | None = None

    @property
    def _is_in_view(self) -> bool:
        """Does the user see the result's own remarks?"""
        return self.form == "text" and not self.path

    def write(self, content: str | bytes, code: int = 0) -> int:
        """A run that did not succeed replaces nothing of value. Returns its exit code."""
        path = self.path
        if path and code and not is_expendable(path):
            tell(f"{path} is left as it was, and the result goes to standard output.")
            path = None
        with status_line.hidden():
            if path:
                write_files({path: content})
            else:
                write_standard_output(content)
        return code

    def show(self, result: object, code: int = 0) -> int:
        """Write a result, and say that time ran out if that would otherwise go unseen."""
        self.write(render(result, self.form, self.identifier), code)
        results = result if isinstance(result, list) else [result]
        if not self._is_in_view and any(getattr(one, "timed_out", False) for one in results):
            tell(TIMED_OUT)
        return code

    def either(self, fields: Record, text: str, code: int = 0) -> int:
        return self.write(to_json(fields) + "\n" if self.form == "json" else text, code)

    def answer(self, answer: Answer | SetAnswer) -> int:
        code = exit_code(answer.status, answer.interrupted)
        if not (answer.design or self._is_in_view or self.form == "json"):
            tell(summary(answer))
            return code
        self.write(render(answer, self.form, self.identifier), code)
        if self.path and sys.stderr.isatty():
            tell(summary(answer))
        elif not self._is_in_view and answer.remarks:
            tell("\n".join(answer.remarks))
        return code


def describe_search(answer: Answer | SetAnswer) -> str:
    best = f"best index {answer.index}" if answer.design else "searching"
    if answer.design and answer.measured:
        best = f"index {answer.index}, fewest collisions {answer.collisions}"
    return f"{best}, lower bound {answer.collisions_bound}"
