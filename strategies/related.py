"""Families of cases about control programs and systems."""

from typing import Any

from pirouette_check.calculus import Calculus
from pirouette_check.calculus.binding import GLOBAL, LOCAL
from pirouette_check.calculus.chor import Chor
from pirouette_check.calculus.ctrl import Control, System
from pirouette_check.calculus.language import Expr
from pirouette_check.calculus.sorts import CONTROL, GlobalVar, LocalVar, Run
from pirouette_check.claims.cases import Case, case
from pirouette_check.claims.runs import Along, State, in_step

from . import weights as w
from .control import Controls
from .family import edits, family, run
from .near_misses import Editor
from .programs import EACH_STATE, OUTSIDER, Program, about
from .well_typed import Choreographies, Source


@case
class Two(Case):
    E1: Control
    E2: Control


@case
class Three(Two):
    E3: Control
    x: LocalVar
    e: Expr
    X: GlobalVar
    E: Control
    v: Expr  # what a receive gets
    run: Run


@case
class Square(Two):
    E3: Control
    E4: Control


@case
class Systems(Case):
    Π1: System
    Π2: System
    run: Run


@case
class Projected(Program, Systems):
    pass


def _steps(K: Calculus, case: dict[str, Any], x: Control | System) -> list[Any]:
    return K.system_steps(x) if isinstance(x, System) else K.control_steps(x, case.get("v", K.lang.true))


def _both(first: str, second: str, relation: str) -> Along:
    def successors(K: Calculus, case: dict[str, Any], a: Any, b: Any) -> list[Any]:
        return in_step(_steps(K, case, a), _steps(K, case, b), getattr(K, relation))

    return Along((first, second), successors, ("v",) * (first == "E1"))


def _each(*names: str) -> tuple[Along, ...]:
    def successors(K: Calculus, case: dict[str, Any], x: Any) -> list[Any]:
        return [(l, State((reduct,))) for l, reduct in _steps(K, case, x)]

    return tuple(Along((name,), successors, ("v",) * (name[0] == "E")) for name in names)


def _projected(K: Calculus, case: dict[str, Any], C: Chor, Π1: System | None, Π2: System) -> list[Any]:
    """Π1 and Π2 in step. While Π1 is C's projection, it is C that moves."""
    if Π1 is not None and K.project_system(C, case["locs"]) != Π1:
        return [(L, State((C, *pair))) for L, pair in BOTH_SYSTEMS.successors(K, case, Π1, Π2)]
    moves = [(K.system_label(R), C2, K.project_system(C2, case["locs"])) for R, C2 in K.steps(C)]
    return [
        (L, State((C2, Π, above)))
        for L, C2, Π in moves
        for L2, above in K.system_steps(Π2)
        if L == L2 and Π is not None and K.system_less_nd(Π, above)
    ]


MERGING, ORDERED = _both("E1", "E2", "merged"), _both("E1", "E2", "less_nd")
BOTH_SYSTEMS, BESIDE = _both("Π1", "Π2", "system_less_nd"), Along(("C", "Π1", "Π2"), _projected, ("locs",))
# For a conjecture that reads C and Π2, but not Π1.
ABOVE = Along(
    ("C", "Π2"), lambda K, case, C, Π: [(L, State(s[::2])) for L, s in _projected(K, case, C, None, Π)], ("locs",)
)


def _tools(source: Source) -> tuple[Controls, Any]:
    """A generator, and a function that sometimes edits a term. A small case is edited later."""
    programs = Choreographies(source, locs=w.LOCATIONS[: source.choose.pick(w.SMALL_WIDTHS)])
    return Controls(programs), (lambda E, percent=0: E) if source.small else Editor(programs).maybe


def _three(controls: Controls, E1: Control, E2: Control, E3: Control) -> Three:
    choose, lang = controls.choose, controls.lang
    v = v if lang.is_value(v := controls.expr()) and choose.below(2) else choose.pick((lang.true, lang.false))
    substitutions = {"x": choose.below(2), "e": controls.expr(controls.context()), "X": choose.below(2)}
    return Three(E1=E1, E2=E2, E3=E3, **substitutions, E=controls.small(), v=v, run=run(choose))


def _edit_one(K: Calculus, editor: Editor, case: Case) -> Case:
    """One of the related programs is edited. Often another is made anew from it, so that it is as near."""
    names = [name for name, sort, _ in case.sorted_parts() if sort == CONTROL and name != "E"]
    name, other = editor.choose.pick(names[:2] * 2 + names), editor.choose.pick(names)
    changes = {other: Controls(editor.programs, ()).below(case.parts()[name])} if editor.choose.below(2) else {}
    if changes and editor.choose.chance(w.PRUNED_ALONE):
        return case.but(**changes)
    return case.but(**changes | {name: editor.edited(case.parts()[name])})


def _merges(K: Calculus, case: Any) -> object:
    return case.E1 != case.E2 and (K.merged(case.E1, case.E2) or K.merged(case.E2, case.E1))


def _ordered(K: Calculus, case: Any) -> object:
    return case.E1 != case.E2 and K.less_nd(case.E1, case.E2)


@family(edits(_edit_one, _merges, 2), effort=2, along=(MERGING, *_each("E1", "E2", "E3")))
def mergeables(source: Source) -> Three:
    """E1, E2 and E3 that merge, or nearly."""
    controls, maybe = _tools(source)
    E = controls.any()
    found = _three(controls, controls.below(E), maybe(controls.below(E), w.EDITED_PARTNER), maybe(controls.below(E)))
    if source.choose.chance(w.INSTANCE // 2):
        where = source.choose.pick([(GLOBAL, found.X, found.E), (LOCAL, found.x, found.e)])
        return found.but(E2=source.K.replace(found.E2, *where))
    return found


@family(edits(_edit_one, _ordered, 2), effort=2, along=(ORDERED, *_each("E1", "E2", "E3")))
def chains(source: Source) -> Three:
    """E1 ≤ND E2 ≤ND E3, or nearly."""
    controls, maybe = _tools(source)
    E2 = maybe(controls.below(E3 := controls.any()))
    E1 = controls.above(E2) if source.choose.chance(w.EDITED // 2) else maybe(controls.below(E2), w.EDITED_PARTNER)
    return _three(controls, E1, E2, E3)


@family(edits(_edit_one, _ordered, 1))
def squares(source: Source) -> Square:
    """E1 ≤ND E2 and E3 ≤ND E4, with a common ancestor above or below."""
    controls, maybe = _tools(source)
    left, right = controls.below(E := controls.any()), maybe(controls.below(E))
    if source.choose.chance(w.INSTANCE):  # the upper two may then not merge: erratum S2
        return Square(E1=left, E2=controls.above(left), E3=right, E4=controls.above(right))
    return Square(E1=maybe(controls.below(left)), E2=left, E3=maybe(controls.below(right)), E4=right)


@family(edits(_edit_one, lambda K, case: _merges(K, case) or _ordered(K, case), 1))
def control_values(source: Source) -> Two:
    """A value and the same again, or nearly."""
    controls, maybe = _tools(source)
    V = maybe(controls.value(), w.EDITED // 2)
    E1, E2 = (V, maybe(controls.above(V), w.EDITED_PARTNER))[:: source.choose.pick((1, 1, -1))]
    return Two(E1=E1, E2=E2)


def _edit_system(editor: Editor, Π: System) -> System:
    l = editor.choose.pick([*Π, OUTSIDER])
    return Π.updated({l: editor.edited(Π[l]) if l in Π else Controls(editor.programs).small()})


def _pair(controls: Controls, Π: System, pruned: int) -> dict[str, Any]:
    """Systems below and above Π. Below it, a choice may be made that is no longer on offer."""
    Π1 = System({l: controls.below(E) for l, E in Π.items()}) if controls.choose.chance(pruned) else Π
    Π2 = System({l: controls.above(E) for l, E in Π.items()})
    if not controls.programs.source.small and controls.choose.chance(w.EDITED + w.EDITED // 2):
        Π2 = _edit_system(Editor(controls.programs), Π2)
    return {"Π1": Π1, "Π2": Π2}


def _edit_systems(K: Calculus, editor: Editor, case: Systems) -> Case:
    """One system is edited or extended, or both are edited in the same way."""
    if editor.choose.chance(w.PRUNED_ALONE):
        return case.but(Π2=System({l: Controls(editor.programs, ()).above(E) for l, E in case.Π1.items()}))
    if isinstance(case, Projected) or editor.choose.below(2):
        return case.but(Π2=_edit_system(editor, case.Π2))
    Π1 = _edit_system(editor, case.Π1)
    return case.but(Π1=Π1) if editor.choose.below(2) else case.but(**_pair(Controls(editor.programs), Π1, 50))


def _below(K: Calculus, case: Systems) -> object:
    return case.Π1 != case.Π2 and K.system_less_nd(case.Π1, case.Π2)


@family(edits(_edit_systems, _below, 1), along=(BOTH_SYSTEMS, *_each("Π1", "Π2")))
def systems(source: Source) -> Systems:
    """Π1 ≤ND Π2, or nearly."""
    controls = Controls(Choreographies(source))
    return Systems(**_pair(controls, controls.system(), w.PRUNED), run=run(source.choose))


@family(edits(_edit_systems, _below, 1), along=(BESIDE, ABOVE, BOTH_SYSTEMS, EACH_STATE, *_each("Π1", "Π2")))
def projected_systems(source: Source) -> Projected:
    """Π1 = ⟦C⟧ ≤ND Π2, or nearly."""
    parts = about(programs := Choreographies(source), programs.any())
    Π = source.K.project_system(parts["C"], parts["locs"]) or System()
    return Projected(**parts, **_pair(Controls(programs), Π, w.PRUNED // 2))
