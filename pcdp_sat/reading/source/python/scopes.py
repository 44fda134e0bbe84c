"""Which names each scope binds, and which of them the program changes in place."""

import ast
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from pcdp_sat.reading.candidates import Change
from pcdp_sat.reading.source.changes import is_changing, is_harmless

Function = ast.FunctionDef | ast.AsyncFunctionDef
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_NAMING = (*_DEFINITIONS, ast.ExceptHandler, ast.MatchAs, ast.MatchStar)
_CHANGING_FIRST_ARGUMENT = ("shuffle", "heapify", "heappop", "insort", "copyto")


@dataclass(eq=False)
class Scope:
    node: ast.Module | Function | ast.ClassDef
    parent: "Scope | None" = None
    bindings: Counter[str] = field(default_factory=Counter)
    """How many places give each name a value."""
    values: dict[str, Any] = field(default_factory=dict)
    """As they stand at the statement that is being read."""

    @property
    def path(self) -> str:
        outer = self.parent.path if self.parent else ""
        return ".".join(filter(None, (outer, getattr(self.node, "name", ""))))

    @property
    def is_class(self) -> bool:
        return isinstance(self.node, ast.ClassDef)

    def owner_of(self, name: str) -> "Scope | None":
        """The scope that binds a name. The names of a class are not seen from inside others."""
        scope: Scope | None = self
        while scope and (name not in scope.bindings or (scope.is_class and scope is not self)):
            scope = scope.parent
        return scope


Variable = tuple[Scope | None, str]
"""An attribute has no scope, because nothing tells which object it belongs to."""


def own_nodes(nodes: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """All that is in them, without the insides of functions and classes."""
    waiting = list(nodes)
    while waiting:
        node = waiting.pop()
        yield node
        if isinstance(node, ast.comprehension):
            waiting += [node.iter, *node.ifs]
        elif not isinstance(node, (*_DEFINITIONS, ast.Constant, ast.Name)):
            waiting += ast.iter_child_nodes(node)


def bound_names(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in own_nodes(nodes):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            yield node.id
        elif isinstance(node, ast.alias):
            yield node.asname or node.name.partition(".")[0]
        elif isinstance(node, ast.MatchMapping) and node.rest:
            yield node.rest
        elif isinstance(node, _NAMING) and node.name:
            yield node.name


def parameters_of(function: Function) -> list[str]:
    given = function.args
    every = *given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg
    return [parameter.arg for parameter in every if parameter]


class Survey:
    """It ignores the order of the statements, and so errs towards seeing a change."""

    def __init__(self, module: ast.Module) -> None:
        self.scopes: dict[ast.AST, Scope] = {}
        self.changes: dict[Variable, Change] = {}
        self.certain_changes: dict[Variable, Change] = {}
        """For each variable, one change that is certain, which need not be its first."""
        self.rebound: set[Variable] = set()
        """The names that get a value from outside their own scope, or inside an expression."""
        self.attributes: Counter[str] = Counter()
        """How often a class or an object is given each."""
        self._sharing: dict[Variable, list[Variable]] = defaultdict(list)
        """For each variable, those that change when it does."""
        self._functions: dict[str, Scope] = {}
        self._augmented: list[tuple[Variable, Change]] = []
        self._add_scope(module, None)
        for scope in self.scopes.values():
            for statement in scope.node.body:
                nodes = list(own_nodes([statement]))
                is_once = not any(isinstance(node, ast.For | ast.While) for node in nodes)
                for node in nodes:
                    self._note(node, scope, is_once)
        self._spread()

    def _add_scope(self, node: ast.Module | Function | ast.ClassDef, parent: Scope | None) -> None:
        scope = self.scopes[node] = Scope(node, parent, Counter(bound_names(node.body)))
        if isinstance(node, Function):
            scope.bindings.update(parameters_of(node))
            self._functions[node.name] = scope
        elif scope.is_class:
            self.attributes.update(scope.bindings)
        for inner in own_nodes(node.body):
            if isinstance(inner, ast.Global | ast.Nonlocal) and parent:
                for name in inner.names:
                    if name in scope.bindings:
                        del scope.bindings[name]
                        variable = scope.owner_of(name), name
                        self.rebound.add(variable)
                        self.changes.setdefault(variable, Change(inner.lineno))
            elif isinstance(inner, _DEFINITIONS):
                self._add_scope(inner, scope)

    def _note(self, node: ast.AST, scope: Scope, is_once: bool) -> None:
        def change(target: ast.expr, is_certain: bool = True) -> None:
            for variable in _parts_of(target, scope):
                is_in_order = is_once and variable[0] is scope
                self._record(variable, Change(target.lineno, is_certain, is_in_order))

        match node:
            case ast.Subscript(value=target, ctx=ast.Store() | ast.Del()):
                change(target)
            case ast.Attribute(attr=name, ctx=ast.Store() | ast.Del()):
                self.attributes[name] += 1
            case ast.AugAssign(target=ast.Name(id=name)):
                self._augmented.append((variable_of(name, scope), Change(node.lineno)))
            case ast.AugAssign(target=ast.Attribute() as target):
                change(target)
            case ast.NamedExpr(target=ast.Name(id=name)):
                self.rebound.add(variable_of(name, scope))
            case ast.Assign(targets=targets, value=value):
                self._share(targets, value, scope)
            case (
                ast.AnnAssign(target=target, value=ast.expr() as value)
                | ast.For(target=target, iter=value)
            ):
                self._share([target], value, scope)
            case ast.Expr(value=ast.Call() as call) if self._has_unknown_effect(call):
                for argument in arguments_of(call):
                    if isinstance(argument, ast.Name | ast.Attribute):
                        change(argument, is_certain=False)
            case ast.Call():
                name = function_name(node)
                if is_changing(name) and isinstance(node.func, ast.Attribute):
                    change(node.func.value)
                if function := self._functions.get(name):
                    self._pass(node, function, scope)
                elif name in _CHANGING_FIRST_ARGUMENT and (arguments := arguments_of(node)):
                    change(arguments[0])

    def _record(self, variable: Variable, change: Change) -> None:
        if change.is_certain:
            self.certain_changes.setdefault(variable, change)
        earlier = self.changes.get(variable, change)
        first = min(earlier, change, key=lambda known: known.line)
        is_in_order = earlier.is_in_order and change.is_in_order
        self.changes[variable] = Change(first.line, first.is_certain, is_in_order)

    def _has_unknown_effect(self, call: ast.Call) -> bool:
        """A call whose result is thrown away must do something else."""
        name = function_name(call)
        is_method = is_changing(name) and name in dir(list)
        return not (is_harmless(name) or is_method or name in self._functions or name == "shuffle")

    def _share(self, targets: list[ast.expr], value: ast.expr, scope: Scope) -> None:
        holders = [variable for target in targets for variable in _parts_of(target, scope)]
        parts = list(_parts_of(value, scope))
        is_alias = isinstance(value, ast.Name | ast.Attribute | ast.Subscript | ast.Call)
        if len(targets) > 1:
            for first, second in pairwise(holders):
                self._sharing[first].append(second)
                self._sharing[second].append(first)
        for holder in dict.fromkeys(holders):
            self._sharing[holder] += parts
            if is_alias:
                for part in parts:
                    self._sharing[part].append(holder)

    def _pass(self, call: ast.Call, function: Scope, scope: Scope) -> None:
        assert isinstance(function.node, Function)
        names = parameters_of(function.node)
        if names and names[0] in ("self", "cls"):
            names = names[1:]
        given = [
            *zip(names, call.args, strict=False),
            *((k.arg, k.value) for k in call.keywords),
        ]
        for name, argument in given:
            self._sharing[function, name or ""] += _parts_of(argument, scope)

    def _spread(self) -> None:
        """`a += b` is followed for a itself, but it also changes whatever shares the list."""
        reached: dict[Variable, Variable] = {}
        for origin, change in [*self.changes.items(), *self._augmented]:
            waiting = [origin]
            while waiting:
                for other in self._sharing.get(waiting.pop(), ()):
                    if other == origin:
                        continue
                    if other not in reached:
                        reached[other] = origin
                        waiting.append(other)
                    elif reached[other] != origin:
                        earlier_origin = reached[other]
                        if earlier_origin in self._sharing.get(other, ()):
                            self._record(earlier_origin, change)
                    self._record(other, change)


def variable_of(name: str, scope: Scope) -> Variable:
    owner = scope.owner_of(name)
    return (None, f".{name}") if owner and owner.is_class else (owner, name)


def function_name(call: ast.Call) -> str:
    return str(getattr(call.func, "attr", None) or getattr(call.func, "id", ""))


def arguments_of(call: ast.Call) -> list[ast.expr]:
    return [*call.args, *(keyword.value for keyword in call.keywords)]


def _parts_of(node: ast.expr, scope: Scope) -> Iterator[Variable]:
    """The variables whose lists the value may be, or hold, without a copy."""
    match node:
        case ast.Name(id=name):
            yield variable_of(name, scope)
        case ast.Attribute(value=whole, attr="flat" | "T"):
            yield from _parts_of(whole, scope)
        case ast.Call(func=ast.Attribute(value=whole, attr="ravel" | "reshape" | "view")):
            yield from _parts_of(whole, scope)
        case ast.Attribute(attr=name):
            yield None, f".{name}"
        case ast.Subscript(value=whole) | ast.Starred(value=whole):
            yield from _parts_of(whole, scope)
        case ast.List(elts=elements) | ast.Tuple(elts=elements) | ast.Dict(values=elements):
            for element in elements:
                yield from _parts_of(element, scope)
        case ast.Call(args=arguments) if function_name(node) in ("asarray", "enumerate", "zip"):
            for argument in arguments:
                yield from _parts_of(argument, scope)
