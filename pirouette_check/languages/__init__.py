"""Local languages: the five built-in ones, and the means to load, sample and take apart any other."""

from ..calculus.language import TRAITS, Language
from ..calculus.machinery.guard import built_in
from .ml.functional import Functional, Unityped
from .nat import Nat

AUDITED = "miniml"  # the richest, on which questions about the rules themselves are put
BUILT_IN: dict[str, Language] = {
    language.name: built_in(language)
    for language in (
        Nat(),
        Functional("stlc", {"functions"}),
        Unityped("unityped", {"functions"}, traits=("preservation", "determinism")),
        Functional("miniml", {"functions", "integers", "data"}),
        Functional("coin", {"integers", "flip"}, traits=[t for t in TRAITS if t != "determinism"]),
    )
}
