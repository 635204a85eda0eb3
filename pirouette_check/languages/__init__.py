"""The five built-in local languages. They use the protocol, and nothing of the calculus."""

from ..local.language import TRAITS, Language
from .functional import Functional, Unityped
from .nat import Nat

BUILT_IN: dict[str, Language] = {
    language.name: language
    for language in (
        Nat(),
        Functional("stlc", {"functions"}),
        Unityped("unityped", {"functions"}, traits=("preservation", "determinism")),
        Functional("miniml", {"functions", "integers", "data"}),
        Functional("coin", {"integers", "flip"}, traits=[t for t in TRAITS if t != "determinism"]),
    )
}
