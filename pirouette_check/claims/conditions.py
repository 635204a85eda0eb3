"""What a conjecture may give as a condition. Some things are always truthy, and so are slips."""

from collections.abc import Iterable, Mapping
from typing import cast

from ..calculus.machinery.forms import Form, mentioned
from ..calculus.machinery.guard import Guarded
from ..languages.specimens import grammar, specimens
from ..runtime.calls import not_a_truth_value
from ..runtime.reflection import ATOMS, kind, tag

MESSAGE = "a message, which is always truthy; write expect(condition, message)"


def _is_local(lang: Guarded, x: object) -> bool:
    """Whether x looks like a whole term or type of the language."""
    if isinstance(x, ATOMS):
        return grammar(lang).is_type(x) or x in specimens(lang).roots
    return grammar(lang).is_type(x) or kind(x) in grammar(lang).term_kinds


def _is_a_message(lang: Guarded, args: Mapping[str, object], text: str) -> bool:
    """Any string is one, unless it is empty, a side, a location of the case, or may be a local term or type."""
    if (
        text in ("", "L", "R")
        or _is_local(lang, text)
        or any(type(t) is str and " " in t for t in specimens(lang).seen_types)
    ):
        return False
    return text not in {l for part in args.values() for l in _locations(part)}


def _locations(part: object) -> Iterable[object]:
    if isinstance(part, Form):
        return mentioned(part)
    if isinstance(part, Mapping):
        return [*part, *(l for inner in part.values() for l in _locations(inner))]
    return part if isinstance(part, frozenset) else [part]


def objection(lang: Guarded, args: Mapping[str, object], answer: object) -> str | None:
    """Why this is no condition. A tuple is a fair one where it may be a local type or term, or a sequence of them."""
    if type(answer) is str and _is_a_message(lang, args, answer):
        return MESSAGE
    bare = (
        type(answer) is tuple
        and not (tag(answer) and _is_local(lang, answer))
        and not all(_is_local(lang, x) for x in answer)
    )
    if bare and any(isinstance(item, bool | list | set | None) for item in cast("tuple[object, ...]", answer)):
        return "a tuple, which is truthy whatever it holds; write expect(condition, message), or `and` for a comma"
    return not_a_truth_value(answer)
