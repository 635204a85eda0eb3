"""The grammar of `.chor` text, and its syntax errors."""

import re
from functools import cache

import lark

from ..runtime.parsing import MAX_NESTING, Node, TooDeep, lalr_parser, parse, pending
from .lexemes import BLANK, NAME, STRING
from .slips import advice
from .source import Source, SourceError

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
?simple: NAME -> var | NAME "." atom -> done | "(" chor ")" | NAME "{{" (field ("," field)*)? "}}" -> new_term

?type: base | NAME "." atom _ARROW type -> local_arrow | base _DOUBLE type -> global_arrow
?base: NAME "." atom -> at | "(" type ")" | NAME "{{" (type_field ("," type_field)*)? "}}" -> new_type

// The fields of a variant's new form. Its declaration says what each is.
?field: chor | NAME _DOUBLE field -> binder | ":" type | set | NUMBER -> number
?type_field: type | NAME -> var | set | NUMBER -> number
set: LBRACE (NAME ("," NAME)*)? "}}"

atom: NAME | NUMBER | STRING | STAR | LPAR text RPAR
// Local text is any tokens with balanced parentheses. It is cut from the source afterwards.
text: _token*
_token: NAME | NUMBER | STRING | _OTHER | "(" text ")" | "*" | "." | ";" | ":" | "[" | "]" | "@" | "," | "{{" | "}}"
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
LBRACE: "{{"
COLON: ":"
STAR: "*"
NAME: /{NAME}/
NUMBER: /-?[0-9]\w*(\.[0-9]+)?/
STRING: /{STRING}/
_OTHER.-1: /[^\s"]/
%ignore /\s+|{BLANK}/
"""
SPOKEN = {
    **dict.fromkeys(["NUMBER", "STRING", "STAR"], "a literal"),
    "NAME": "a name",
    "$END": "the end",
    "_SEND": "`~>`",
    "_DEFINE": "`:=`",
    "_ARROW": "`->`",
    "_DOUBLE": "`=>`",
}
TOO_DEEP = f"the program is nested more than {MAX_NESTING:,} deep, which is the limit"


@cache
def parser() -> lark.Lark:
    return lalr_parser(GRAMMAR, ["chor", "type"])


def _without_local_text(text: str) -> str:
    """With blanks between the parentheses of each l.( ), so that a long local term costs the parser nothing."""
    pieces = []
    copied = 0
    depth = 0
    start = 0
    for found in re.finditer(rf'{STRING}|#[^\n]*|\.\s*\(|[()"]', text):
        if found[0] == '"':  # a string that does not end, which the parser will report
            break
        if found[0][0] == "." or (depth and found[0] == "("):
            start = start if depth else found.end()
            depth += 1
        elif depth and found[0] == ")":
            depth -= 1
            if not depth:
                pieces += [text[copied:start], " " * (found.start() - start)]
                copied = found.start()
    return "".join(pieces) + text[copied:]


def _unexpected(source: Source, token: lark.Token | None, accepted: set[str]) -> SourceError:
    offset = len(source.text.rstrip()) if token is None else token.start_pos or 0
    found = "the file ends here" if token is None else f"found `{token[:40]}`"
    if words_of_advice := advice(source.text, offset):
        return source.error("syntax", offset, words_of_advice if token else f"{found}, but {words_of_advice}")
    names = accepted - {"_OTHER", "LBRACE"}
    words = {SPOKEN.get(name) or f"`{parser().get_terminal(name).pattern.value}`" for name in names}
    expected = "`)`" if "_OTHER" in accepted else " or ".join(sorted(words))
    return source.error("syntax", offset, f"expected {expected}, but {found}")


def syntax_tree(source: Source, start: str) -> Node:
    reading = parser().parse_interactive(_without_local_text(source.text), start)
    try:
        tree = parse(reading)
    except TooDeep as error:
        raise source.error("syntax", error.offset, TOO_DEEP) from None
    except lark.UnexpectedCharacters as error:
        raise source.error("syntax", error.pos_in_stream, "this string does not end on its line") from None
    except lark.UnexpectedToken as error:
        shallow = 0 < pending(reading) < 100  # otherwise the exact set is slow to find
        accepted = reading.accepts() if shallow else error.expected  # type: ignore[no-untyped-call]
        raise _unexpected(source, None if error.token.type == "$END" else error.token, accepted) from None
    if tree is None:
        raise source.error("syntax", 0, "the file is empty: there is no choreography in it")
    return tree
