"""The statements in their order: what each assigns, and what is known after a branch or a loop."""

import ast
import warnings
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.reading.candidates import Candidate, Change
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.source.python.export import exported
from pcdp_sat.reading.source.python.expressions import Evaluator
from pcdp_sat.reading.source.python.names import Imported
from pcdp_sat.reading.source.python.parsing import from_sage, parse
from pcdp_sat.reading.source.python.scopes import (
    Function,
    Scope,
    Survey,
    Variable,
    arguments_of,
    bound_names,
    function_name,
    variable_of,
)
from pcdp_sat.reading.source.remarks import argument_remark
from pcdp_sat.reading.source.runs import Runs
from pcdp_sat.reading.values import Fields, Unknown, holds_numbers

Block = list[ast.stmt]

_DISPLAYS = (ast.List, ast.Tuple, ast.Set, ast.ListComp)


class _Assignment(NamedTuple):
    value: Any
    place: Candidate
    block: Block


def read(text: str, hints: Hints, dialect: str) -> list[Candidate]:
    """The dialect is Python or Sage, or empty if nothing tells which."""
    runs = Runs(from_sage(text) if dialect == "Sage" else text)
    module = parse(runs.text)
    with np.errstate(all="raise"), warnings.catch_warnings(action="error"):
        found = list(_Reader(module, runs, dialect, hints).tables())
    return sorted(found, key=lambda candidate: candidate.line)


class _Reader:
    def __init__(self, module: ast.Module, runs: Runs, dialect: str, hints: Hints) -> None:
        self._hints = hints
        self._survey = Survey(module)
        self._evaluator = Evaluator(self._survey, runs, dialect)
        self._assignments: dict[tuple[Variable, str], list[_Assignment]] = defaultdict(list)
        self._nameless: list[Candidate] = []
        # A function's body is read last, when the names around it have their values.
        self._waiting = deque([self._survey.scopes[module]])
        while self._waiting:
            scope = self._waiting.popleft()
            self._run(scope.node.body, scope)

    def tables(self) -> Iterator[Candidate]:
        yield from self._nameless
        for (variable, name), assignments in self._assignments.items():
            first = self._survey.changes.get(variable)
            change = Change.gravest([first, self._survey.certain_changes.get(variable)])
            for value, place, _ in reversed(assignments):
                found = candidates_in(exported(value), place, self._hints)
                yield from (table.changed_by(change, name) for table in found)
                if all(table.is_minor for table in found):
                    change = Change(place.line)

    def _run(self, block: Block, scope: Scope) -> None:
        for statement in block:
            self._statement(statement, block, scope)

    def _statement(self, statement: ast.stmt, block: Block, scope: Scope) -> None:
        value_of = self._evaluator.value
        match statement:
            case ast.Assign(targets=targets, value=source):
                for target in targets:
                    self._assign(target, source, statement, block, scope)
            case ast.AnnAssign(target=target, value=source):
                if source:
                    self._assign(target, source, statement, block, scope)
            case ast.AugAssign(target=ast.Name() as target, op=sign, value=source):
                left, right = value_of(target, scope), value_of(source, scope)
                value = self._evaluator.binary(sign, left, right, is_in_place=True)
                self._bind(target, value, statement, block, scope, builds_on_it=True)
            case ast.Import() | ast.ImportFrom():
                if statement.names[0].name == "*":  # it may replace any number
                    numbers = [
                        n for n, value in scope.values.items() if isinstance(value, int | float)
                    ]
                    self._forget(numbers, scope)
                scope.values.update(_imports(statement))
            case ast.FunctionDef() | ast.AsyncFunctionDef():
                self._define(statement, scope)
            case ast.ClassDef(name=name):
                inner = self._survey.scopes[statement]
                self._run(statement.body, inner)
                scope.values[name] = inner
            case ast.With(items=items, body=body):
                self._forget(bound_names(items), scope)
                self._run(body, scope)
            case ast.Expr(value=ast.Call() as call):
                self._note_arguments(call, scope)
            case ast.Expr(value=source) | ast.Return(value=ast.expr() as source):
                self._note_nameless(source, scope)
            case _:
                self._compound(statement, scope)

    def _compound(self, statement: ast.stmt, scope: Scope) -> None:
        """Each of its blocks may run or not, and in a loop or a `try`, after any other."""
        if isinstance(statement, ast.For):
            self._note_nameless(statement.iter, scope)
        names = set(bound_names([statement]))
        before = {name: scope.values[name] for name in names & scope.values.keys()}
        clauses = [*getattr(statement, "handlers", ()), *getattr(statement, "cases", ())]
        blocks = [getattr(statement, part, []) for part in ("body", "orelse", "finalbody")]
        blocks += [clause.body for clause in clauses]
        outcomes: dict[str, Any] = {}
        for block in filter(None, blocks):
            self._forget(names, scope)
            if isinstance(statement, ast.If):
                scope.values.update(before)
            self._run(block, scope)
            for name in bound_names(block):
                if scope.bindings[name] == 1 and name in scope.values:
                    outcomes[name] = scope.values[name]
        self._forget(names, scope)
        # A name that is bound nowhere else has that value, or none at all.
        scope.values.update(outcomes)

    def _forget(self, names: Iterable[str], scope: Scope) -> None:
        for name in names:
            scope.values[name] = Unknown(f"{name} has no one value")

    def _define(self, function: Function, scope: Scope) -> None:
        inner = scope.values[function.name] = self._survey.scopes[function]
        self._waiting.append(inner)
        given = function.args
        positional = [*given.posonlyargs, *given.args]
        by_position = zip(reversed(positional), reversed(given.defaults), strict=False)
        by_keyword = zip(given.kwonlyargs, given.kw_defaults, strict=True)
        for parameter, default in [*by_position, *by_keyword]:
            if default:
                place = _place(default, parameter.arg, inner)
                value = self._evaluator.value(default, scope)
                variable = inner, parameter.arg
                self._assignments[variable, parameter.arg].append(_Assignment(value, place, []))

    def _assign(
        self, target: ast.expr, source: ast.expr, statement: ast.stmt, block: Block, scope: Scope
    ) -> None:
        names = {node.id for node in ast.walk(source) if isinstance(node, ast.Name)}
        if isinstance(source, ast.Name) and isinstance(scope.values.get(source.id), list):
            value = scope.values[source.id]  # another name for it, which shares its remark too
        else:
            value = self._evaluator.value(source, scope)
        pairs = [(target, value)]
        if isinstance(target, ast.Tuple | ast.List):
            is_paired = isinstance(value, tuple | list) and len(value) == len(target.elts)
            is_paired = is_paired and not any(isinstance(part, ast.Starred) for part in target.elts)
            self._forget(bound_names([target]), scope)
            pairs = list(zip(target.elts, value, strict=True)) if is_paired else []
        for part, its_value in pairs:
            builds_on_it = isinstance(part, ast.Name) and part.id in names
            self._bind(part, its_value, statement, block, scope, builds_on_it)

    def _bind(
        self,
        target: ast.expr,
        value: Any,
        statement: ast.stmt,
        block: Block,
        scope: Scope,
        builds_on_it: bool,
    ) -> None:
        match target:
            case ast.Name(id=name):
                scope.values[name] = value
                variable = variable_of(name, scope)
            case ast.Attribute(attr=name):
                variable = None, f".{name}"
            case ast.Subscript(
                value=ast.Name(id=whole) | ast.Attribute(attr=whole), slice=ast.Constant(value=key)
            ):
                name = f"{whole}.{key!s}"
                variable = scope, name
            case _:
                return
        earlier = self._assignments[variable, name]
        if builds_on_it and earlier and earlier[-1].block is block and _is_list_like(value):
            earlier.pop()
            if isinstance(value, Unknown):  # it is the table that is lost, and no mere by-product
                value = replace(value, is_computed=False)
        earlier.append(_Assignment(value, _place(statement, name, scope), block))

    def _note_nameless(self, node: ast.expr, scope: Scope, *remarks: str) -> None:
        """A list that is written out where it is returned, looped over or passed on."""
        if any(isinstance(inner, _DISPLAYS) for inner in ast.walk(node)):
            place = replace(_place(node, "", scope), is_minor=True, remarks=remarks)
            value = exported(self._evaluator.value(node, scope))
            if holds_numbers(value) or isinstance(value, Fields):
                self._nameless += candidates_in(value, place, self._hints)

    def _note_arguments(self, call: ast.Call, scope: Scope) -> None:
        if isinstance(self._evaluator.value(call, scope), Unknown):
            for argument in arguments_of(call):
                self._note_nameless(argument, scope, argument_remark(function_name(call)))
        else:
            self._note_nameless(call, scope)


def _is_list_like(value: Any) -> bool:
    return value.is_list if isinstance(value, Unknown) else not isinstance(value, int | float)


def _place(node: ast.stmt | ast.expr, name: str, scope: Scope) -> Candidate:
    return Candidate(
        name=name, line=node.lineno, last_line=node.end_lineno or node.lineno, scope=scope.path
    )


def _imports(statement: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, Imported]]:
    for alias in statement.names:
        if isinstance(statement, ast.ImportFrom):
            path = f"{'_' * statement.level}{statement.module}.{alias.name}"
            yield alias.asname or alias.name, Imported(path)
        else:
            path = alias.name if alias.asname else alias.name.partition(".")[0]
            yield alias.asname or path, Imported(path)
