"""The value of an expression: a number or a list as Python has it, or else an `Unknown`."""

import ast
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from pcdp_sat.reading.source.calls import looks_like_a_type, result_of_call
from pcdp_sat.reading.source.python.export import exported, failure
from pcdp_sat.reading.source.python.names import Imported, value_of_attribute, value_of_name
from pcdp_sat.reading.source.python.operations import (
    FAILURES,
    SEQUENCES,
    Operations,
    number_type_named,
)
from pcdp_sat.reading.source.python.parsing import BROKEN
from pcdp_sat.reading.source.python.scopes import Scope, Survey
from pcdp_sat.reading.source.runs import Runs
from pcdp_sat.reading.values import (
    UNPARSED,
    Fields,
    Items,
    UncertainError,
    Unknown,
    Value,
    computed,
    holds_numbers,
    not_a_number,
    refused,
)
from pcdp_sat.support.arithmetic import is_prime

_HOLDERS = {
    *("collections.deque", "itertools.cycle", "numpy.matrix", "torch.tensor"),
    *("ulab.numpy.array", "jax.numpy.array", "cupy.array", "matrix", "Matrix", "vector"),
}
"""They hold a list as it is, but calculate in ways of their own."""
_SETS = ("set", "frozenset", "Set")
_PLACE_OF_DTYPE = {".astype": 0, "numpy.array": 1, "numpy.asarray": 1}
_WORK_PER_NODE = 8


class Evaluator:
    def __init__(self, survey: Survey, runs: Runs, dialect: str) -> None:
        """The dialect is Python or Sage, or empty if nothing tells which."""
        self._survey = survey
        self._runs = runs
        self._dialect = dialect
        self._lines = runs.text.split("\n")
        self._operations = Operations()
        self._loop: dict[str, Any] = {}

    def value(self, node: ast.expr, scope: Scope) -> Any:
        value = self._meaning(node, scope)
        if isinstance(value, Imported):
            return Unknown(f"{_shown(node)} is not a number, and the file gives it no value")
        return value

    def _meaning(self, node: ast.expr, scope: Scope) -> Any:
        """It may also be something imported, or a class or a function, which are their scopes."""
        match node:
            case ast.Constant():
                return self._constant(node)
            case ast.Name(id=name) if name in self._loop:
                return self._loop[name]
            case ast.Name(id=name) if name == BROKEN:
                return Unknown(UNPARSED, is_list=True)
            case ast.Name():
                return value_of_name(node, scope, self._survey)
            case ast.Attribute(value=ast.Name(id="self" | "cls"), attr=name):
                return value_of_attribute(scope.parent, name, self._survey)
            case ast.Attribute(value=owner, attr=name):
                return value_of_attribute(self._meaning(owner, scope), name, self._survey)
            case ast.List() | ast.Tuple() | ast.Set():
                return self._display(node, scope)
            case ast.Dict():
                return self._dictionary(node, scope)
            case ast.UnaryOp(op=sign, operand=operand):
                return _apply("a sign", self._operations.unary, sign, self.value(operand, scope))
            case ast.BinOp(left=left, op=sign, right=right):
                return self.binary(sign, self.value(left, scope), self.value(right, scope))
            case ast.Subscript():
                return self._subscript(node, scope)
            case ast.ListComp() | ast.GeneratorExp():
                return self._comprehension(node, scope)
            case ast.Call():
                return self._call(node, scope)
            case ast.Starred():
                return Unknown("the * before it is not understood", is_list=True)
            case ast.IfExp(body=first, orelse=second):
                options = [exported(self.value(part, scope)) for part in (first, second)]
                if any(map(holds_numbers, options)):
                    return Fields(list(zip(("if", "else"), options, strict=True)), node.lineno)
                return failure(options, "a choice by `if` is not worked out")
        return not_a_number(ast.unparse(node))

    def binary(self, sign: ast.operator, left: Any, right: Any, is_in_place: bool = False) -> Any:
        if isinstance(sign, ast.BitXor) and not self._dialect:
            cause = "^ is a power in Sage, but not in Python: name the file .sage or .py"
            return Unknown(cause, failure([left, right]).is_list, is_refused=True)
        if self._dialect == "Sage" and type(left) is int and type(right) is int:
            if isinstance(sign, ast.Div) and right and left % right == 0:
                return left // right
            if isinstance(sign, ast.Div) or (isinstance(sign, ast.Pow) and right < 0):
                return refused("Sage's fractions are not worked out")
        has_real = float in (type(left), type(right))
        if self._dialect == "Sage" and has_real and isinstance(sign, ast.Mod | ast.FloorDiv):
            return refused("Sage's % and // of real numbers differ from Python's")
        return _apply("an operator", self._operations.binary, sign, left, right, is_in_place)

    def _constant(self, node: ast.Constant) -> Any:
        """Bytes are numbers if they are written in hexadecimal, and else they are text."""
        if type(node.value) in (int, float, str):
            return node.value
        is_escaped = any("\\x" in line for line in self._lines[node.lineno - 1 : node.end_lineno])
        if isinstance(node.value, bytes) and is_escaped:
            return node.value
        return not_a_number(repr(node.value))

    def _elements(self, nodes: list[ast.expr], scope: Scope) -> list[Any] | Unknown:
        values = []
        for node in nodes:
            if isinstance(node, ast.Name) and (run := self._runs.named(node.id)):
                values += run
            elif isinstance(node, ast.Starred):
                part = _apply(
                    "*", self._operations.functions["list"], self.value(node.value, scope)
                )
                if isinstance(part, Unknown):
                    return replace(part, is_list=True)
                values += part
            else:
                values.append(self.value(node, scope))
        return values

    def _display(self, node: ast.List | ast.Tuple | ast.Set, scope: Scope) -> Any:
        values = self._elements(node.elts, scope)
        if isinstance(node, ast.List) or isinstance(values, Unknown):
            return values
        if isinstance(node, ast.Tuple):
            return tuple(values)
        # In a file that is only guessed to be Python, braces may well hold a list.
        return _held(values, node.lineno, is_unordered=bool(self._dialect))

    def _dictionary(self, node: ast.Dict, scope: Scope) -> Value:
        pairs = {
            _key_name(key, i): exported(self.value(value, scope), value.lineno)
            for i, (key, value) in enumerate(zip(node.keys, node.values, strict=True), 1)
        }
        return Fields(list(pairs.items()), node.lineno)

    def _subscript(self, node: ast.Subscript, scope: Scope) -> Any:
        parts = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
        indices = tuple(self._index(part, scope) for part in parts)
        where = indices if isinstance(node.slice, ast.Tuple) else indices[0]
        whole = self.value(node.value, scope)
        value = _apply("this subscript", self._operations.subscript, whole, where)
        if not isinstance(value, Unknown):
            return value
        is_part = value.is_list and any(isinstance(part, ast.Slice) for part in parts)
        return Unknown(
            value.reason,
            is_part,
            value.is_refused,
            is_computed=value.is_refused,
            remedy=value.remedy,
        )

    def _index(self, node: ast.expr, scope: Scope) -> Any:
        if not isinstance(node, ast.Slice):
            return self.value(node, scope)
        limits = [part and self.value(part, scope) for part in (node.lower, node.upper, node.step)]
        for limit in limits:
            if isinstance(limit, Unknown):
                return limit
        return slice(*limits)

    def _comprehension(self, node: ast.ListComp | ast.GeneratorExp, scope: Scope) -> Any:
        clause, *others = node.generators
        source = self.value(clause.iter, scope)
        if isinstance(source, Unknown):
            return replace(failure([source]), is_computed=True)
        if others or clause.ifs or not isinstance(clause.target, ast.Name):
            means = "a comprehension that is more than one `for` with one name"
            return computed(means, failure([source]).is_list)
        if not isinstance(source, SEQUENCES):
            return computed("a comprehension over what is no list", holds_numbers(source))
        work = _WORK_PER_NODE * len(source) * len(list(ast.walk(node.elt)))
        if not self._operations.afford(work):
            return refused("it is too long to be worked out value by value", is_list=True)
        # Of a class, a comprehension sees nothing but its own source.
        inside = scope.parent if scope.is_class and scope.parent else scope
        outer = self._loop
        values = []
        try:
            for element in source:
                self._loop = outer | {clause.target.id: element}
                values.append(self.value(node.elt, inside))
                if isinstance(values[-1], Unknown) and values[-1].is_list:
                    return values[-1]
        finally:
            self._loop = outer
        return values

    def _call(self, node: ast.Call, scope: Scope) -> Any:
        given = self._elements(node.args, scope)
        if isinstance(given, Unknown):
            return replace(given, is_list=False)
        function, receiver = self._function(node.func, scope)
        path = function.path if isinstance(function, Imported) else ""
        name = _dotted_name(node)
        shown = name or "a function"
        if path == "numpy.array" and given and isinstance(given[0], str):
            path = "array.array"  # a file with no imports may mean either
        if path in ("field", "dataclasses.field"):
            return self._default_of_field(node, scope)
        if _PLACE_OF_DTYPE.get(path) == len(node.args) - 1:
            given[-1] = self._keyword("dtype", node.args[-1], scope)
        given = [*receiver, *given]
        keywords = {k.arg or "**": self._keyword(k.arg, k.value, scope) for k in node.keywords}
        if path in _PLACE_OF_DTYPE:
            keywords.pop("copy", None)
        if path == "round" and self._dialect == "Sage" and _may_be_a_tie(given, keywords):
            return refused(
                "Sage's round() treats a half otherwise than Python's, which is not worked out"
            )
        if path in self._operations.functions:
            value = _apply(f"{shown}()", self._operations.functions[path], *given, **keywords)
            gives_number = path in ("len", "int", "float", "abs", "round", "pow")
            if gives_number and isinstance(value, Unknown):
                return replace(value, is_list=False)
            return value
        if path in (*_HOLDERS, *_SETS) and len(given) == 1 and not keywords:
            return _held(given[0], node.lineno, is_unordered=path in _SETS)
        if path in _HOLDERS and len(given) == 2 and (modulus := _modulus(node.args[0])) is not None:
            array = _apply(f"{shown}()", self._operations.functions["numpy.array"], given[1])
            reduced = self.binary(ast.Mod(), array, modulus) if modulus else given[1]
            return _held(reduced, node.lineno, is_unordered=False)
        arguments = [*(("", value) for value in given), *keywords.items()]
        values = [(keyword, exported(value, node.lineno)) for keyword, value in arguments]
        if path == "dict" and not given:
            return Fields(values, node.lineno)
        is_class = function.is_class if isinstance(function, Scope) else looks_like_a_type(name)
        return result_of_call(shown, values, is_class)

    def _default_of_field(self, call: ast.Call, scope: Scope) -> Any:
        for keyword in call.keywords:
            if keyword.arg == "default_factory" and isinstance(keyword.value, ast.Lambda):
                return self.value(keyword.value.body, scope.parent or scope)
        return Unknown("it is a field of a dataclass")

    def _function(self, node: ast.expr, scope: Scope) -> tuple[Any, list[Any]]:
        """What is called and, for a method, the value that it is called on."""
        if not isinstance(node, ast.Attribute):
            return self._meaning(node, scope), []
        owner = self._meaning(node.value, scope)
        if isinstance(owner, Imported | Scope):
            return value_of_attribute(owner, node.attr, self._survey), []
        return Imported(f".{node.attr}"), [owner]

    def _keyword(self, keyword: str | None, node: ast.expr, scope: Scope) -> Any:
        if keyword == "dtype" and isinstance(kind := self._meaning(node, scope), Imported):
            return number_type_named(kind.path)
        return self.value(node, scope)


def _apply(what: str, function: Callable[..., Any], /, *operands: Any, **keywords: Any) -> Any:
    every = [*operands, *keywords.values()]
    if any(isinstance(operand, Unknown) for operand in every):
        return failure(every)
    try:
        return function(*operands, **keywords)
    except UncertainError as error:
        return error.unknown
    except FAILURES:
        return failure(every, f"{what} is not worked out for these values")


def _may_be_a_tie(arguments: list[Any], keywords: dict[str, Any]) -> bool:
    """Is round() given a half, or a real number to be rounded to some decimals?"""
    if not (arguments and isinstance(arguments[0], float)):
        return False
    return len(arguments) + len(keywords) > 1 or arguments[0] % 1 == 0.5


def _held(values: Any, line: int, is_unordered: bool) -> Value:
    items = exported(values, line)
    if isinstance(items, Items):
        return replace(items, is_unordered=is_unordered or items.is_unordered)
    return items


def _modulus(ring: ast.expr) -> int | None:
    """Sage takes a ring before the values of a matrix. It is 0 for one that changes none."""
    match ring:
        case ast.Name(id="ZZ" | "QQ"):
            return 0
        case ast.Call(func=ast.Name(id=name), args=[ast.Constant(value=int() as order)]):
            is_prime_field = name == "GF" and order < 1 << 32 and is_prime(order)
            return order if is_prime_field or name in ("Zmod", "Integers") else None
    return None


def _dotted_name(call: ast.Call) -> str:
    """Only names, and never the source of what a method is called on."""
    names = []
    node = call.func
    while isinstance(node, ast.Attribute):
        names.append(node.attr)
        node = node.value
    if isinstance(node, ast.Name):
        names.append(node.id)
    return ".".join(reversed(names))


def _shown(node: ast.expr) -> str:
    return repr(ast.unparse(node)[:40])


def _key_name(key: ast.expr | None, position: int) -> str:
    match key:
        case ast.Constant(value=str() | int() | float() as name):
            return str(name)
        case ast.Name(id=name) | ast.Attribute(attr=name):
            return name
    return f"entry{position}"
