"""Parsing with lark, so that a text which is nested too deep is refused before it has all been read."""

from typing import Any, Protocol

import lark
from lark.parsers.lalr_interactive_parser import InteractiveParser

MAX_NESTING = 2000
SLACK = 8  # a syntax tree is a little deeper than its term; whoever reads the tree makes the exact test


class Node(Protocol):
    """Of a syntax tree."""

    data: str
    children: list[Any]  # tokens, nodes or None, as the grammar says

    @property
    def meta(self) -> lark.tree.Meta: ...


def spread(node: Node) -> list[Any]:
    """The name of the node's rule and then its children, for a `match`."""
    return [node.data, *node.children]


class TooDeep(Exception):
    offset = 0


class _Measured(lark.Tree[object]):
    def __init__(self, data: str, children: list[object], meta: None = None) -> None:
        super().__init__(data, children, meta)
        self.depth: int = 0
        if not data.startswith("_"):  # a repetition, whose children go to its parent
            self.depth = 1 + max([child.depth for child in children if isinstance(child, _Measured)], default=0)
        if self.depth > MAX_NESTING + SLACK:
            raise TooDeep


def lalr_parser(grammar: str, starts: list[str], propagate_positions: bool = False) -> lark.Lark:
    options = {"parser": "lalr", "lexer": "basic", "tree_class": _Measured, "propagate_positions": propagate_positions}
    return lark.Lark(grammar, start=starts, **options)


def pending(parser: InteractiveParser) -> int:
    """How many symbols wait to be reduced, as all do in `a; b; c; ...`.

    This is the one private name of lark's that we use. Without it, such a text is refused only once it has been read.
    """
    return len(getattr(getattr(parser, "parser_state", None), "state_stack", ()))


def parse(parser: InteractiveParser, list_brackets: bool = False) -> Node | None:
    """None for a text with no token. With `list_brackets`, each item of a list is nested in the one before."""
    open_brackets: list[int] = []  # the items so far, in each
    token = None
    try:
        for token in parser.iter_parse():
            if token in ("(", "[", "{"):
                open_brackets.append(0)
            elif token in (")", "]", "}"):
                del open_brackets[-1:]
            elif token == "," and list_brackets and open_brackets:
                open_brackets[-1] += 1
            if max([len(open_brackets), *open_brackets[-1:]]) > MAX_NESTING or pending(parser) > 16 * MAX_NESTING:
                raise TooDeep
        tree: Node | None = None if token is None else parser.feed_eof(token)  # type: ignore[no-untyped-call]
    except TooDeep as error:
        error.offset = (token and token.start_pos) or 0
        raise
    return tree
