"""Text for a stream that is not UTF-8."""

import codecs

ERRORS = "pirouette-check"  # the name of an error handler for `str.encode` and text streams
SPELLED = {"▷": "|>", "‖": "||", "✗": "x", "≤": "<=", "≡": "==", "⊔": "|_|", "⟦": "[[", "⟧": "]]", "↦": "|->"}
SPELLED |= {"→": "->", "⇒": "=>", "⊢": "|-", "⊆": "<=", "≠": "!=", "∅": "{}", "𝔏": "Locs", "ι": "iota", "…": "..."}
SPELLED |= {"Π": "Pi", "Γ": "Gamma", "Δ": "Delta", "γ": "gamma", "δ": "delta", "τ": "tau", "σ": "sigma", "ξ": "xi"}


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end]
    return "".join(SPELLED.get(c) or c.encode("ascii", "backslashreplace").decode() for c in text), error.end


codecs.register_error(ERRORS, _spelled)


def encodable(text: str, encoding: str | None) -> str:
    return text.encode(encoding or "utf-8", ERRORS).decode(encoding or "utf-8")
