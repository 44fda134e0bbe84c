"""What a name or an attribute stands for, at the statement that is being read."""

import ast
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pcdp_sat.reading.source.python.scopes import Scope, Survey, Variable, variable_of
from pcdp_sat.reading.values import Fields, Items, Unknown, refused

_USUAL_IMPORTS = {
    "np": "numpy",
    "array": "numpy.array",
    "arange": "numpy.arange",
    "deque": "collections.deque",
    "cycle": "itertools.cycle",
}
_CONTAINERS = (list, tuple, bytearray, np.ndarray, Items, Fields)


@dataclass(frozen=True)
class Imported:
    """A module, or something in one, or something built in."""

    path: str


def value_of_name(node: ast.Name, scope: Scope, survey: Survey) -> Any:
    name = node.id
    owner = scope.owner_of(name)
    if owner is scope and scope.is_class and name not in scope.values and scope.parent:
        owner = scope.parent.owner_of(name)
    if owner is None:
        return Imported(_USUAL_IMPORTS.get(name, name))
    # A function may be called at any time, and so sees any of the values of an outer name.
    is_settled = owner.bindings[name] == 1 or not _is_function_between(scope, owner)
    if not is_settled or (owner, name) in survey.rebound:
        return refused(f"{name} has no one value")
    value = owner.values.get(name, Unknown(f"{name} is a variable"))
    variable = variable_of(name, owner)
    change = survey.changes.get(variable)
    if change and change.is_in_order and owner is scope and node.lineno < change.line:
        return value
    return _unless_changed(value, variable, survey)


def value_of_attribute(owner: Any, name: str, survey: Survey) -> Any:
    if isinstance(owner, Imported):
        return Imported(f"{owner.path}.{name}")
    if isinstance(owner, Scope) and owner.is_class and name in owner.values:
        if survey.attributes[name] > 1:
            return refused(f"{name} has no one value")
        return _unless_changed(owner.values[name], (None, f".{name}"), survey)
    if type(owner) is int and name == "value":  # of a member of an enumeration
        return owner
    return Unknown(f"the attribute {name} is not a number")


def _unless_changed(value: Any, variable: Variable, survey: Survey) -> Any:
    change = survey.changes.get(variable)
    if change and isinstance(value, _CONTAINERS):
        remark = change.remark(variable[1].lstrip("."))
        return replace(refused(remark, is_list=True), is_computed=True)
    return value


def _is_function_between(inner: Scope | None, outer: Scope) -> bool:
    while inner and inner is not outer:
        if not inner.is_class:
            return True
        inner = inner.parent
    return False
