"""DRAT proofs that no design has a given index: writing them, and checking them."""

import json
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Literal, NamedTuple

from pcdp_sat.designs.answer import Answer, SetAnswer, request_of
from pcdp_sat.designs.measure import recorded_measure
from pcdp_sat.designs.options import recorded_options
from pcdp_sat.designs.records import Record, check_version, record, to_json
from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.model import Encoding, refuse_if_too_large
from pcdp_sat.engines.solvers.outcome import Settings
from pcdp_sat.engines.solvers.process import Solver
from pcdp_sat.exporting import export_model
from pcdp_sat.problems.choice import table_problem
from pcdp_sat.problems.measured import MeasuredProblem
from pcdp_sat.problems.sets import fixed_sequences
from pcdp_sat.proofs.drat import check_drat, proof_text
from pcdp_sat.reading.text import read_bytes, read_text
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.writing.destinations import check_destination, is_stream
from pcdp_sat.writing.files import write_files

_CLAIM_MARK = "c pcdp "


class Certificate(NamedTuple):
    formula: str
    """DIMACS CNF. Its first line says which question it encodes."""
    proof: str


@dataclass(frozen=True, repr=False)
class ProofReport:
    """It is true if the proof holds."""

    fault: str | None = None
    claim: Record = field(default_factory=dict)
    statement: str = ""
    checker: str | None = None
    """Which one gave the verdict, and in what mode. None if the files never reached one."""

    def __bool__(self) -> bool:
        return self.fault is None

    def to_record(self) -> Record:
        if self.fault:
            return record("proof", valid=False, fault=self.fault, checker=self.checker)
        shown: Record = {
            key: self.claim[key]
            for key in ("n", "m", "count", "against", "constraints")
            if key in self.claim
        }
        if "measure" in self.claim:  # it is about the designs within any limit on the index
            shown |= {"measure": self.claim["measure"], "wanted_index": self.claim["index"]}
            shown["collisions_bound"] = self.claim["collisions"] + 1
        else:
            shown["lower_bound"] = self.claim["index"] + 1
        return record("proof", valid=True, **shown, checker=self.checker)

    def __repr__(self) -> str:
        if self.fault:
            verdict = f"invalid: {self.fault}"
        else:
            verdict = f"valid: there is no {self.statement}"
            if asked := self.claim["constraints"]:
                verdict += f", under {to_json(asked)}"
        return f"{verdict}\nchecked by {self.checker}" if self.checker else verdict


def prove(answer: Answer | SetAnswer, path: str | Path, *, time_limit: float = 10) -> bool:
    """Write a proof of an answer's lower bound that an outside checker can follow.

    CaDiCaL refutes the index just below the bound, or the one that was asked for and is
    impossible. Under a `zone`, `neighbours` or a `window`, it refutes the collisions likewise,
    within any limit on the index. The proof is in the DRAT format. That is practical only for
    small n.

    Args:
        answer: From `find` or `find_set`.
        path: The file for the proof. The formula goes beside it, with the suffix .cnf.
        time_limit: In seconds.

    Returns:
        True if both files were written. False, with nothing written, if the bound is 0 or no
        proof was found in time.

    Raises:
        InputError: If the formula would be too large, or the path is no place for a file.
        RunError: If the solver fails, or the files cannot be written.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from pcdp_sat import find, prove
        >>> with TemporaryDirectory() as folder:
        ...     prove(find(6, 2), f"{folder}/bound.drat")
        True
    """
    paths, refuted = certificate_destinations(Path(path)), refuted_cost(answer)
    index, collisions = (answer.wanted_index, refuted) if answer.measured else (refuted, None)
    deadline, certificate = Deadline(time_limit), None
    if refuted >= 0:
        with deadline.catching_interrupts():
            certificate = refute(request_of(answer), index, deadline, collisions)
    if deadline.interrupted:
        raise KeyboardInterrupt
    if certificate:
        write_files(dict(zip(paths, certificate, strict=True)))
    return bool(certificate)


def check_proof(path: str | Path, cnf: str | Path | None = None) -> ProofReport:
    """Check a DRAT proof of a lower bound, as `prove` writes it.

    The formula is built again from the question in its first line, so the file cannot smuggle in
    another. The checker is drat-trim if that is installed, or else that of the [proofs] extra.

    Args:
        path: The file of the proof.
        cnf: The file of the formula. The default is the one beside the proof.

    Returns:
        A report, which is true if the proof holds. It has any `fault`, the `claim` that was
        checked, and the name of the `checker`.

    Raises:
        InputError: If a file is missing or is none of pcdp's, or no checker is installed.

    Examples:
        >>> from tempfile import TemporaryDirectory
        >>> from pcdp_sat import check_proof, find, prove
        >>> with TemporaryDirectory() as folder:
        ...     _ = prove(find(6, 2), f"{folder}/bound.drat")
        ...     report = check_proof(f"{folder}/bound.drat")
        >>> bool(report), report.statement
        (True, 'PCDP with n = 6, m = 2, index <= 3')
    """
    paths = (
        sorted(map(Path, (cnf, path)), key=lambda p: p.suffix != ".cnf")
        if cnf
        else certificate_paths(Path(path))
    )
    formula, proof = read_text(paths[0]), read_bytes(paths[1])
    try:
        return check_certificate(Certificate(formula, proof_text(proof)))
    except InvalidDesignError as fault:
        return ProofReport(str(fault))


def refuted_cost(answer: Answer | SetAnswer) -> int:
    """The one just below the bound, or the one that was asked for and is impossible."""
    wanted = answer.wanted_collisions if answer.measured else answer.wanted_index
    return (
        answer.collisions_bound - 1 if wanted is None else min(answer.collisions_bound - 1, wanted)
    )


def certificate_paths(path: Path) -> tuple[Path, Path]:
    """The formula's file and the proof's file, which lie side by side."""
    if not path.name:
        raise InputError(f"{path} names no file")
    if path.suffix == ".cnf":
        return path, path.with_suffix(".drat")
    return path.with_suffix(".cnf"), path


def certificate_destinations(path: Path) -> tuple[Path, Path]:
    """The same two, once it is sure that they can be written."""
    check_destination(path)
    if str(path) == "-" or is_stream(path):
        raise InputError("a proof needs the name of a file, because its CNF is written beside it")
    paths = certificate_paths(path)
    for destination in paths:
        check_destination(destination)
    return paths


def encoding_for(request: Request, index: int | None, collisions: int | None = None) -> Encoding:
    if collisions is not None:
        encoding = MeasuredProblem(table_problem(request, index)).encoding(collisions)
    else:
        encoding = table_problem(request).encoding(whole_number("the index", index, 0))
    refuse_if_too_large(encoding)
    return encoding


def refute(
    request: Request, index: int | None, deadline: Deadline, collisions: int | None = None
) -> Certificate | Literal[False] | None:
    """Prove that no design keeps within these limits. False if one does, and None if unknown."""
    encoding = encoding_for(request, index, collisions)
    with Solver(Settings("sat", with_proof=True), deadline) as solver:
        outcome = solver.attempt(encoding)
    if outcome.satisfiable is not False:
        return False if outcome.satisfiable else None
    claim = record("refutation", n=request.n, m=request.m, index=index)
    claim["constraints"] = request.to_json()
    if request.is_set:
        claim |= {"count": request.count, "against": request.against}
    if collisions is not None:
        claim |= {"measure": request.measure.to_json(), "collisions": collisions}
    formula = f"{_CLAIM_MARK}{to_json(claim)}\n{export_model(encoding, 'dimacs')}"
    return Certificate(formula, outcome.proof)


def check_certificate(certificate: Certificate) -> ProofReport:
    """Does the proof refute what the formula's first line claims?

    The proof is checked against that claim's encoding, built again. The rest of the file is only
    compared with it. Raises `InvalidDesignError` if it differs, or if the proof is no DRAT.
    """
    claim, encoding = _claim(certificate.formula)
    rebuilt = export_model(encoding, "dimacs")
    if _clause_lines(certificate.formula) != _clause_lines(rebuilt):
        raise InvalidDesignError(f"the formula is not the encoding of a {encoding}")
    verdict = check_drat(rebuilt, certificate.proof)
    fault = (
        None if verdict.fault is None else f"the proof does not refute the formula: {verdict.fault}"
    )
    return ProofReport(fault, claim, str(encoding), verdict.checker)


def _clause_lines(formula: str) -> list[list[str]]:
    return [line.split() for line in formula.splitlines() if line.strip() and line[0] != "c"]


def _claim(formula: str) -> tuple[Record, Encoding]:
    try:
        claim = json.loads(
            formula.partition("\n")[0].removeprefix(_CLAIM_MARK), parse_float=Decimal
        )
        n, m, index, asked = (claim[key] for key in ("n", "m", "index", "constraints"))
        against = list(claim.get("against", ())) if "count" in claim else []
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(
            "the formula's first line is not a claim written by `find --proof`"
        ) from None
    check_version(claim)
    fixed = fixed_sequences(against, whole_number("n", n, 1))
    options = recorded_options(asked) | recorded_measure(claim, n).to_json()
    count = whole_number("the count", claim["count"], 1) if "count" in claim else None
    request = Request.of(n, whole_number("m", m, 1), options, count, fixed)
    claim["constraints"] = request.to_json()
    if "measure" not in claim:
        return claim, encoding_for(request, index)
    claim["measure"] = request.measure.to_json()
    return claim, encoding_for(
        request, index, whole_number("the collisions", claim.get("collisions"), 0)
    )
