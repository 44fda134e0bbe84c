"""The tables that a command reads."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import pcdp_sat
from pcdp_sat.cli.exits import tell
from pcdp_sat.cli.options import Keywords
from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.table import Table, on_common_tuples
from pcdp_sat.support.errors import InputError, InvalidDesignError


@contextmanager
def usable_input() -> Iterator[None]:
    """Outside the commands that check, a file that is no design is bad input, and no verdict."""
    try:
        yield
    except InvalidDesignError as fault:
        raise InputError(f"the file holds no valid design: {fault}") from None


def load_one(files: Sequence[str], reading: Keywords) -> Table:
    """The table in one file, or the set of the sequences in several."""
    if len(files) == 1:
        return pcdp_sat.load(files[0], **reading)
    tables = []
    for file in files:
        try:
            tables.append(pcdp_sat.load(file, **reading))
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    return joined(tables)


def joined(tables: Sequence[Table]) -> Table:
    members, tables = tuple(tables), on_common_tuples(tables)
    with usable_input():
        rows = [
            row
            for table in tables
            for row in (table.rows if table.layout == "set" else [table.hops])
        ]
    remarks = tuple(dict.fromkeys(remark for table in tables for remark in table.remarks))
    how = f"a set of {len(rows)} sequences, from {len(tables)} files"
    tuples = tables[0].tuples if all(table.tuples for table in tables) else ()
    whole = Table("set", rows, how, remarks, is_whole_file=False, tuples=tuples, members=members)
    return replace(whole, is_guess=any(table.is_guess for table in tables))


def tell_remarks(table: Table) -> None:
    for remark in table.remarks:
        tell(f"remark: {remark}")


def length_of(table: Table) -> int:
    return sum(map(len, table.rows)) if table.layout == "blocks" else len(table.rows[0])


def channels_of(table: Table) -> list[Number]:
    if table.layout == "blocks":
        return list(range(len(table.rows)))
    return sorted({hop for row in table.rows for hop in row})
