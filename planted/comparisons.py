"""Typing rules that compare two types but for one component: the subtle kind of accepting too much."""

from pirouette_check.terms import chor


def blind_to(component: str, τ):
    """τ with that component blanked out, at every depth. `kind` turns each local arrow into a global one."""
    if component == "kind" and isinstance(τ, chor.LocalArrow):
        τ = chor.GlobalArrow(chor.At(τ.l, τ.t), τ.result)
    parts = {name: getattr(τ, name) for name in τ.FIELDS}
    inner = {name: blind_to(component, x) for name, x in parts.items() if isinstance(x, chor.Type)}
    return type(τ)(**parts | inner | {name: None for name in parts if f"{type(τ).__name__}.{name}" == component})


COMPONENTS = [
    "At.l",
    "At.t",
    "LocalArrow.l",
    "LocalArrow.t",
    "LocalArrow.result",
    "GlobalArrow.param",
    "GlobalArrow.result",
    "kind",
]
