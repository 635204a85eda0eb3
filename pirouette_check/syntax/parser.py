"""Reading `.chor` text. The local language reads the atoms and the local types."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import islice
from typing import Any

import lark

from ..calculus import chor
from ..calculus.binding import GLOBAL, Hint, Space
from ..calculus.guard import Guarded
from .source import Source, SourceError

MAX_NESTING = 2000
NAME = r"[^\W\d]\w*'*"
STRING = r'"(?:[^"\\\n]|\\.)*"'
BLANK = r"#[^\n]*|[\u200b\u2060\ufeff]"  # comments, and the invisible characters that come with pasting
GRAMMAR = rf"""
?chor: NAME "." atom _SEND NAME "." NAME ";" chor -> send
     | NAME "[" NAME "]" _SEND NAME ";" chor -> sync
     | IF NAME "." atom THEN chor ELSE chor -> if
     | LET NAME _DEFINE chor "in" chor -> naming
     | LET NAME "." NAME _DEFINE chor "in" chor -> let
     | FUN NAME "(" NAME "." NAME [COLON text] RPAR [":" type] _DEFINE chor -> fun_local
     | FUN NAME "(" NAME [":" type] ")" [":" type] _DEFINE chor -> fun_global
     | app
?app: app "@" NAME "." atom -> app_local | app simple -> app_global | simple
?simple: NAME -> var | NAME "." atom -> done | "(" chor ")"
?type: base | NAME "." atom _ARROW type -> local_arrow | base _DOUBLE type -> global_arrow
?base: NAME "." atom -> at | "(" type ")"
atom: NAME | NUMBER | STRING | STAR | LPAR text RPAR

// Local text is any tokens with balanced parentheses. It is cut from the source afterwards.
text: _token*
_token: NAME | NUMBER | STRING | _OTHER | "(" text ")" | "*" | "." | ";" | ":" | "[" | "]" | "@"
      | _SEND | _DEFINE | _ARROW | _DOUBLE | "if" | "then" | "else" | "let" | "in" | "fun"

_SEND: "~>" | "⇝"
_DEFINE.2: ":=" | "≔"
_ARROW: "->" | "→"
_DOUBLE: "=>" | "⇒"
IF: "if"
THEN: "then"
ELSE: "else"
LET: "let"
FUN: "fun"
LPAR: "("
RPAR: ")"
COLON: ":"
STAR: "*"
NAME: /{NAME}/
NUMBER: /-?[0-9]\w*(\.[0-9]+)?/
STRING: /{STRING}/
_OTHER.-1: /[^\s"]/
%ignore /\s+|{BLANK}/
"""
SPOKEN = {
    "NAME": "a name",
    "NUMBER": "a literal",
    "STRING": "a literal",
    "STAR": "a literal",
    "$END": "the end",
}
SPOKEN |= {"_SEND": "`~>`", "_DEFINE": "`:=`", "_ARROW": "`->`", "_DOUBLE": "`=>`"}
ASCII = {"→": "->", "⇒": "=>"}
TWO_LABELS = (
    "expected `L` or `R`, but found `{}`\n"
    "Pirouette has only these two labels; to choose among more, nest one `if` in another, and announce each"
)
TOO_DEEP = f"the program is nested more than {MAX_NESTING:,} deep, which is the limit"


@cache
def _parser() -> lark.Lark:
    return lark.Lark(GRAMMAR, parser="lalr", lexer="basic", start=["chor", "type"])


def _unexpected(source: Source, token: lark.Token | None, accepted: set[str]) -> SourceError:
    words = {SPOKEN.get(name) or f"`{_parser().get_terminal(name).pattern.value}`" for name in accepted - {"_OTHER"}}
    expected = "`)`" if "_OTHER" in accepted else " or ".join(sorted(words))
    if token:
        return source.error("syntax", token.start_pos, f"expected {expected}, but found `{token[:40]}`")
    return source.error("syntax", len(source.text.rstrip()), f"expected {expected}, but the file ends here")


def _tree(source: Source, start: str) -> Any:
    """Parse token by token, so that a text nested too deep is refused before it is all read."""
    parser: Any = _parser().parse_interactive(source.text, start)
    depth, token = 0, None
    try:
        for token in parser.iter_parse():
            depth += (token.type == "LPAR") - (token.type == "RPAR")
            if depth > MAX_NESTING or len(parser.parser_state.state_stack) > 16 * MAX_NESTING:
                raise source.error("syntax", token.start_pos, TOO_DEEP)
        if token is None:
            raise source.error("syntax", 0, "the file is empty: there is no choreography in it")
        return parser.feed_eof(token)
    except lark.UnexpectedCharacters as error:
        raise source.error("syntax", error.pos_in_stream, "this string does not end on its line") from None
    except lark.UnexpectedToken as error:
        accepted = parser.accepts() if len(parser.parser_state.state_stack) < 100 else error.expected
        raise _unexpected(source, None if error.token.type == "$END" else error.token, accepted) from None


def local_text(source: Source, start: int, end: int) -> tuple[str, list[int]]:
    """Some source as a local language is given it, and where each character, and the end, comes from."""
    text, offsets = "", []
    for found in re.finditer(f"({STRING})|({BLANK})|.", source.text[start:end], re.DOTALL):
        piece = " " if found[2] else ASCII.get(found[0], found[0])
        if text or not piece.isspace():
            text += piece
            offsets += [start + found.start() + (i if found[1] else 0) for i in range(len(piece))]
    offsets = offsets[: len(text := text.rstrip())]
    return text, [*offsets, offsets[-1] + 1 if offsets else start]


def written_term(source: Source, start: int) -> tuple[str, list[int]]:
    """The local text of the l.e that starts here, as `local_text` gives it."""
    depth, tokens = 0, _parser().lex(source.text[start:])
    first = last = next(islice(tokens, 2, None))
    while depth := depth + (last.type == "LPAR") - (last.type == "RPAR"):
        last = next(tokens)
    return local_text(source, *(start + offset for offset in _extent(first, last)))


def _extent(first: Any, last: Any) -> tuple[int, int]:
    """The one token, or what lies between two."""
    return (first.start_pos, first.end_pos) if first is last else (first.end_pos, last.start_pos)


def names_in(text: str) -> list[tuple[int, str]]:
    return [(found.start(), found[1]) for found in re.finditer(rf"{STRING}|(?<!\w)({NAME})", text) if found[1]]


class Reader:
    """Turns names into indices. An unbound name becomes a free variable, which `free` records."""

    def __init__(self, lang: Guarded, source: Source, free: Callable[[Space], Sequence[str]] = lambda _: ()) -> None:
        self.lang, self.source, self._given = lang, source, free
        self.free: dict[Space, list[str]] = {}
        self.bound: dict[Space, tuple[str, ...]] = {}

    def read(self, start: str = "chor") -> Any:
        return self._node(_tree(self.source, start), 0)

    def _scope(self, space: Space, words: Sequence[str] = ()) -> tuple[str, ...]:
        bound, free = self.bound.get(space, ()), self.free.setdefault(space, list(self._given(space)))
        free += dict.fromkeys(word for word in words if word not in bound and word not in free)
        return (*bound, *free)

    def _local(self, l: str | None, first: lark.Token, last: lark.Token) -> Any:
        """The local term at l, or the local type if l is None."""
        text, offsets = local_text(self.source, *_extent(first, last))
        try:
            return self.lang.parse_type(text) if l is None else self._term(l, text or "()")
        except ValueError as error:
            within = getattr(error, "offset", None)
            offset = offsets[min(within, len(text))] if isinstance(within, int) else first.start_pos
            what = "type" if l is None else "term"
            raise self.source.error("syntax", offset, f"in this {self.lang.name} {what}: {error}") from None

    def _term(self, l: str, text: str) -> Any:
        """A word becomes a free variable only if the text cannot be read without it: it may be predefined."""
        while True:
            try:
                return self.lang.parse(text, scope := self._scope(l))
            except ValueError as error:
                words = [(at, w) for at, w in names_in(text) if w not in scope and _is_variable(self.lang, w)]
                within = getattr(error, "offset", None)
                if not (unknown := [w for at, w in words if within in (None, at)]):
                    raise
                self._scope(l, unknown)

    def _under(self, node: Any, depth: int, *binders: tuple[Space, Any]) -> Any:
        outer = self.bound
        for space, name in binders:
            if space != GLOBAL and not _is_variable(self.lang, str(name)):
                raise self.source.error("syntax", name.start_pos, f"`{name}` is no variable in {self.lang.name}")
            self.bound = {**self.bound, space: (str(name), *self.bound.get(space, ()))}
        body = self._node(node, depth)
        self.bound = outer
        return body

    def _node(self, node: Any, depth: int) -> Any:
        if node is None:
            return None
        first = node
        while isinstance(first, lark.Tree):
            first = first.children[0]
        if depth > MAX_NESTING:
            raise self.source.error("syntax", first.start_pos, TOO_DEEP)
        depth += 1

        def atom(l: lark.Token | None, tree: Any) -> Any:
            return self._local(l and str(l), tree.children[0], tree.children[-1])

        def hint(*names: str, local: lark.Token | None = None, marks: tuple[int, ...] = ()) -> Hint:
            return Hint(tuple(map(str, names)), first.start_pos, local.start_pos if local else None, marks)

        match node.data, *node.children:
            case "var", X:
                return chor.Var(self._scope(GLOBAL, [str(X)]).index(X), hint=hint(X))
            case "done", l, e:
                return chor.Done(str(l), atom(l, e), hint=hint(local=l))
            case "send", l1, e, l2, x, body:
                message, body = atom(l1, e), self._under(body, depth, (str(l2), x))
                return chor.Send(str(l1), message, str(l2), body, hint=hint(x, local=l1))
            case "sync", l1, d, l2, body:
                if d not in ("L", "R"):
                    raise self.source.error("syntax", d.start_pos, TWO_LABELS.format(d))
                return chor.Sync(str(l1), str(d), str(l2), self._node(body, depth), hint=hint(marks=(d.start_pos,)))
            case "if", _, l, e, then_word, then, else_word, orelse:
                marks = then_word.end_pos, else_word.end_pos
                guard, then, orelse = atom(l, e), self._node(then, depth), self._node(orelse, depth)
                return chor.If(str(l), guard, then, orelse, hint=hint(local=l, marks=marks))
            case "let", _, l, x, arg, body:
                arg, body = self._node(arg, depth), self._under(body, depth, (str(l), x))
                return chor.DefLocal(str(l), arg, body, hint=hint(x))
            case "naming", _, X, arg, body:  # programs/naming.py fills in the annotations
                arg, body = self._node(arg, depth), self._under(body, depth, (GLOBAL, ""), (GLOBAL, X))
                return chor.AppGlobal(chor.FunGlobal(body, hint=hint("", X)), arg, hint=hint())
            case "fun_local", _, F, l, x, colon, _, close, result, body:
                param, result = colon and self._local(None, colon, close), self._node(result, depth)
                body = self._under(body, depth, (GLOBAL, F), (str(l), x))
                return chor.FunLocal(str(l), body, param, result, hint=hint(F, x))
            case "fun_global", _, F, X, param, result, body:
                param, result = self._node(param, depth), self._node(result, depth)
                return chor.FunGlobal(
                    self._under(body, depth, (GLOBAL, F), (GLOBAL, X)), param, result, hint=hint(F, X)
                )
            case "app_local", fun, l, e:
                return chor.AppLocal(str(l), self._node(fun, depth), atom(l, e), hint=hint(local=l))
            case "app_global", fun, arg:
                return chor.AppGlobal(self._node(fun, depth), self._node(arg, depth), hint=hint())
            case "at", l, t:
                return chor.At(str(l), atom(None, t))
            case "local_arrow", l, t, result:
                return chor.LocalArrow(str(l), atom(None, t), self._node(result, depth))
        return chor.GlobalArrow(self._node(node.children[0], depth), self._node(node.children[1], depth))


@lru_cache(maxsize=1 << 12)
def _is_variable(lang: Guarded, word: str) -> bool:
    """False for the local language's keywords."""
    try:
        return bool(lang.parse(word, [word]) == lang.var(0))
    except ValueError:
        return False
