"""What to write instead, where a program has a habit from another language. None of this is syntax."""

import re
from collections.abc import Callable

from .lexemes import NAME, STRING, without_comments

IN_PARENTHESES = "a local term of several words goes in parentheses: write `{}.({})`"
ONE_LOCATION = "a local term is all at one location, so {1} must send its value to {0} first, as in `{2} ~> {0}.x; ...`"
NEARBY = 400  # characters on either side of an error
ATOM = rf"(?:{NAME}|-?[0-9]\w*|{STRING})"
GROUP = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
LOCAL_TERM = rf"({NAME})\s*\.\s*({ATOM}|{GROUP})"
REST_OF_THE_TERM = rf"(?:{GROUP}|{STRING}|(?!~>|⇝|\b(?:then|else|in)\b)[^;()\n])*"


def _declaration(before: str, after: str) -> str | None:
    line = before.rpartition("\n")[2] + after
    if re.match(r"\s*(import|open|include|use|from)\s+[\w\"]", line):
        return "there is no `import`: a program is one file, and `let X := C1 in C2` names a part of it"
    if re.match(r"\s*(type|data)\s+\w", line):
        return "there is no `type` declaration: write the type out wherever it is used"
    return None


def _comment(before: str, after: str) -> str | None:
    around = before[-1:] + after[:2]  # the error may be at either character of the opening mark
    found = re.search(r"//|--(?!>)|/\*|\(\*", around)
    return f"a comment begins with `#`, not `{found[0]}`, and runs to the end of the line" if found else None


def _quote(before: str, after: str) -> str | None:
    if re.match("[“”„‘’«»']", after):
        return f'a string is written between straight double quotes, as in "text", not with `{after[0]}`'
    return None


def _arrow(before: str, after: str) -> str | None:
    arrow = re.match(r"(--?>|=>|[→⇒↝⤳]|~~>)\s*" + NAME, after)
    if arrow and re.search(rf"({LOCAL_TERM}|\])\s*$", before) and not _in_a_header(before):
        return f"a message is written with `~>`, not `{arrow[1]}`, as in `A.1 ~> B.x; B.x`"
    return None


def _in_a_header(before: str) -> bool:
    return bool(re.search(r"\b(fun|rec)\b(?!.*(:=|≔|=>\s*(?![\w(]+\.)))", before, re.DOTALL))


def _receivers(before: str, after: str) -> str | None:
    second = re.search(rf"[~⇝]>?\s*{NAME}(\.{NAME})?\s*$", before) and re.match(r",|&|and\b|~>|⇝", after)
    if second or (re.search(r"[~⇝]>?\s*$", before) and re.match(r"[{\[(]", after)):
        return "a message has one receiver; send one to each, as in `A.1 ~> B.x; A.1 ~> C.x; ...`"
    return None


def _parameters(before: str, after: str) -> str | None:
    if not re.match(r"[,(]" if _in_a_header(before) else ",", after):
        return None
    if _in_a_header(before):
        return "a function has one parameter; nest two functions, as in `fun F(A.x) := fun G(A.y) := ...`"
    if re.search(rf"(?<![.\w]){NAME}\s*\((?:[^()]|{GROUP})*$", before):
        return "a call has one argument; for two, call twice, as in `F X Y` or `F @ A.1 @ A.2`"
    return None


def _semicolon(before: str, after: str) -> str | None:
    if before.rstrip().endswith(";") and re.match(r"$|\)|(else|in)\b", after):
        return "a `;` goes between a message and what follows it; add the result, such as `B.x`"
    if re.match(r";\s*($|\)|(else|in)\b)", after):
        return "a choreography does not end with `;`: remove it"
    if after.startswith(";") and not re.search(rf"[~⇝]>?\s*({NAME}\s*\.?\s*)?$", before):
        return "only a message goes before `;`. To run C1 and then C2, write `let A._ := C1 in C2`, where C1 ends at A"
    return None


def _sent_result(before: str, after: str) -> str | None:
    if re.match("~>|⇝", after):
        return "only a local term can be sent. Name the result of C first, as in `let A.r := C in A.r ~> B.x; ...`"
    return None


def _parentheses(before: str, after: str) -> str | None:
    if call := re.search(rf"({NAME})\.({NAME})\s*(\([^()]*)?$", before):
        argument = re.match(rf"(\s*{GROUP})+", (call[3] or "") + after)
        if argument:
            return IN_PARENTHESES.format(call[1], f"{call[2]} {argument[0].strip()}")
    term = re.search(rf"{LOCAL_TERM}(\s*)$", before)
    rest = re.match(REST_OF_THE_TERM, after)
    if (
        term
        and rest
        and re.match(r'[-+*/%<>=!&|"\w]|::', rest[0])
        and not re.search(r"[~⇝]>?\s*$", before[: term.start()])
    ):
        whole = f"{term[2]}{' ' if term[3] else ''}{rest[0].strip()}"
        others = [other for other in re.finditer(rf"{STRING}|{LOCAL_TERM}", rest[0]) if other[1] not in (None, term[1])]
        if others:
            return ONE_LOCATION.format(term[1], others[0][1], others[0][0])
        return IN_PARENTHESES.format(term[1], re.sub(rf"({STRING})|\b{re.escape(term[1])}\s*\.\s*", r"\1", whole))
    return None


Detector = Callable[[str, str], str | None]  # of the text before an error, and the text from there on
ANYWHERE: tuple[Detector, ...] = (_comment, _quote, _parameters)
IN_A_CHOREOGRAPHY = (_comment, _quote, _arrow, _receivers, _parameters, _semicolon, _sent_result, _parentheses)


def advice(text: str, offset: int, detectors: tuple[Detector, ...] = (_declaration, *IN_A_CHOREOGRAPHY)) -> str | None:
    """For an error at this offset, if it is a known slip."""
    text = without_comments(text)
    before = text[max(0, offset - NEARBY) : offset]
    after = text[offset : offset + NEARBY]
    return next((words for detector in detectors if (words := detector(before, after))), None)


def advice_on_a_name(text: str, offset: int) -> str | None:
    """`import lib` and `B.f(x)` parse, as calls of choreography variables. This is for one that is unbound."""
    return advice(text, offset, (_declaration, _parentheses))
