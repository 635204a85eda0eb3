"""What a conjecture's source says of its `assert`s: the one thing that cannot be learnt by calling it."""

import ast
import inspect
from textwrap import dedent
from types import FunctionType
from typing import NamedTuple

from ..runtime.calls import PACKAGE


class Assertions(NamedTuple):
    exist: bool
    always_true: list[str]  # the text of each that cannot fail
    swallowed_in: set[str]  # the files that have one, if the conjecture also has a way to swallow it


def assertions_of(statement: object) -> Assertions:
    syntax = [(f.__code__.co_filename, _syntax(f)) for f in _helpers(statement)]
    nodes = [node for _, tree in syntax for node in ast.walk(tree)]
    handles = any(isinstance(node, ast.Try | ast.With) for node in nodes)
    return Assertions(
        exist=any(isinstance(node, ast.Assert) for node in nodes),
        always_true=[ast.unparse(node) for node in nodes if _asserts_a_text(node)],
        swallowed_in={file for file, tree in syntax if handles and _has_assert(tree)},
    )


def _helpers(statement: object) -> list[FunctionType]:
    """The statement, and the user's functions that it names, directly or not."""
    found: list[FunctionType] = []
    pending = [statement]
    while pending:
        f = pending.pop()
        f = getattr(f, "func", getattr(f, "__func__", f))  # a partial, or a method
        if not isinstance(f, FunctionType) or f in found or f.__code__.co_filename.startswith(PACKAGE):
            continue
        found.append(f)
        scope = {**f.__globals__, **inspect.getclosurevars(f).nonlocals}
        for node in ast.walk(_syntax(f)):
            if isinstance(node, ast.Name):
                pending.append(scope.get(node.id))
            elif isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
                pending.append(inspect.getattr_static(scope.get(node.value.id), node.attr, None))
        pending.append(getattr(f, "__wrapped__", None))
    return found


def _syntax(f: FunctionType) -> ast.AST:
    try:
        return ast.parse(dedent(inspect.getsource(f.__code__)))
    except (OSError, SyntaxError):  # it was typed at a prompt, or is a lambda within a longer line
        return ast.Module([], [])


def _has_assert(syntax: ast.AST) -> bool:
    return any(isinstance(node, ast.Assert) for node in ast.walk(syntax))


def _asserts_a_text(node: ast.AST) -> bool:
    """As `assert (condition, "message")` and `assert "message", condition` do."""
    match node:
        case ast.Assert(ast.Tuple([_, *_]) | ast.Constant(str()) | ast.JoinedStr()):
            return True
    return False
