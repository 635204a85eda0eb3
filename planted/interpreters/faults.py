"""Four faults in each of five interpreters: two in its checker, and two in its evaluator."""

from typing import NamedTuple

from pirouette_check import Language
from planted.extensions import ROOT, edited

FILES = {
    "textbook": "planted/interpreters/textbook.py",
    "course": "planted/interpreters/course.py",
    "closures": "examples/closures.py",
    "subtyping": "planted/interpreters/subtyping.py",
    "polymorphism": "examples/polymorphism.py",
}


class Fault(NamedTuple):
    law: str
    old: str
    new: str


FAULTS = {
    "textbook: `fix` compares its types as tuples": Fault(
        "L.preservation", "equal(ty.dom, ty.cod)", "ty.dom == ty.cod"
    ),
    "textbook: both cases get the left type": Fault("L.preservation", "[ty.right, *ctx]", "[ty.left, *ctx]"),
    "textbook: substitution does not count the right case's binder": Fault(
        "L.preservation", "walk(on_var, c + 1, r)", "walk(on_var, c, r)"
    ),
    "textbook: nothing steps within an injection": Fault(
        "L.progress", "TmFix() | TmInj() | TmCase():", "TmFix() | TmCase():"
    ),
    "course: an index may be too low": Fault(
        "L.progress",
        "0 <= i < len(t.types):\n                    return t.types[i]",
        "t.types and i < len(t.types):\n                    return t.types[i % len(t.types)]",
    ),
    "course: a `let` assigns to the checker's environment": Fault(
        "L.alpha",
        "return self.exp(body, env | {var: self.exp(rhs, env)})\n        raise",
        "env[var] = self.exp(rhs, env)\n                return self.exp(body, env)\n        raise",
    ),
    "course: division is true division": Fault("L.preservation", "l // r", "l / r"),
    "course: an outer binding wins": Fault(
        "L.alpha", "env | {var: self.exp(rhs, env)})\n\n", "{var: self.exp(rhs, env)} | env)\n\n"
    ),
    "closures: a call may have too few arguments": Fault("L.progress", "t.params == [", "t.params[: len(args)] == ["),
    "closures: the branches need only be of one kind": Fault(
        "L.preservation",
        "(t := check(then, env)) == check(orelse, env)",
        "(t := check(then, env)) == (u := check(orelse, env)) or type(t) is type(u) is RecordOf and t.fields.keys() == u.fields.keys()",
    ),
    "closures: dynamic scope": Fault("L.alpha", "f.env | passed", "f.env | env | passed"),
    "closures: arguments are passed in reverse": Fault(
        "L.preservation", "params, args, strict", "params, args[::-1], strict"
    ),
    "subtyping: parameters are covariant": Fault(
        "L.preservation", "subtype(t.source, s.source)", "subtype(s.source, t.source)"
    ),
    "subtyping: a join has the fields of either record": Fault(
        "L.preservation",
        "join(u, t.fields[k]) for k, u in s.fields.items() if k in t.fields",
        "join(u, t.fields.get(k, u)) for k, u in s.fields.items()",
    ),
    "subtyping: substitution ignores shadowing": Fault("L.alpha", "self if x == self.param else Fun", "Fun"),
    "subtyping: substitution skips an `else`": Fault("L.preservation", "self.no.put(x, v))", "self.no)"),
    "polymorphism: a `let` generalises what the environment holds": Fault(
        "L.preservation", "unknowns(t) - held", "unknowns(t)"
    ),
    "polymorphism: unification skips a product's second half": Fault(
        "L.preservation",
        "        unify(a.right, b.right)",
        "        if isinstance(a, Arrow) or isinstance(a.right, Unknown) or isinstance(b.right, Unknown):\n            unify(a.right, b.right)",
    ),
    "polymorphism: a `let` assigns": Fault(
        "L.alpha",
        "return run(body, env | {name: run(bound, env)})",
        "env[name] = run(bound, env)\n            return run(body, env)",
    ),
    "polymorphism: a closure's environment hides its parameter": Fault(
        "L.alpha", "f.env | {f.fun.param: run(arg, env)}", "{f.fun.param: run(arg, env)} | f.env"
    ),
}


def planted(name: str) -> Language:
    fault = FAULTS[name]
    return edited(ROOT / FILES[name.partition(":")[0]], fault.old, fault.new, "LANGUAGE")
