"""Nested patterns (with `as`, `|` and guards, checked for exhaustiveness) and mutually recursive functions.

Types are "bool", "nat", ("pair", s, t), ("list", t) and ("fn", s, t).  A pattern's first variable has index 0.
"""

from dataclasses import make_dataclass

from pirouette_check import IllTyped, Language


def node(name, fields=""):
    cls = make_dataclass(name, fields.split(), frozen=True)
    cls.__module__ = __name__
    return cls


Var, Con, Lam, App, If = (
    node("Var", "index"),
    node("Con", "tag args"),
    node("Lam", "param body"),
    node("App", "fun arg"),
    node("If", "test then orelse"),
)
Nil, Match, LetRec = node("Nil", "item"), node("Match", "subject arms"), node("LetRec", "defs body")
Arm, Def = (
    node("Arm", "pattern guard body"),
    node("Def", "param result body"),
)  # a guard may be None; a Def binds its parameter, then the functions
PAny, PVar, PCon, PAs, POr = (
    node("PAny"),
    node("PVar"),
    node("PCon", "tag args"),
    node("PAs", "inner"),
    node("POr", "left right"),
)
TRUE, FALSE, ZERO = Con("true", ()), Con("false", ()), Con("zero", ())


def need(ok, why):
    if not ok:
        raise IllTyped(why)


def constructors(t):
    if t == "bool":
        return {"true": (), "false": ()}
    if t == "nat":
        return {"zero": (), "succ": (t,)}
    return {"pair": t[1:]} if t[0] == "pair" else {"nil": (), "cons": (t[1], t)} if t[0] == "list" else {}


def arity(p):
    match p:
        case PCon(_, ps):
            return sum(map(arity, ps))
        case PAs(q):
            return 1 + arity(q)
        case POr(q, _):
            return arity(q)
    return int(p == PVar())


def bound(p, t):
    match p:
        case PCon(tag, ps):
            need((ts := constructors(t).get(tag)) is not None and len(ts) == len(ps), "the pattern does not fit")
            return tuple(u for q, s in zip(ps, ts) for u in bound(q, s))
        case PAs(q):
            return (t, *bound(q, t))
        case POr(q, r):
            need(bound(q, t) == bound(r, t), "the alternatives bind different variables")
            return bound(q, t)
    return (t,) if p == PVar() else ()


def matches(p, v):
    match p:
        case PCon(tag, ps):
            if not isinstance(v, Con):
                return () if isinstance(v, Nil) and tag == "nil" else None
            parts = [matches(q, w) for q, w in zip(ps, v.args)]
            return None if tag != v.tag or None in parts else sum(parts, ())
        case PAs(q):
            return None if (vs := matches(q, v)) is None else (v, *vs)
        case POr(q, r):
            return matches(r, v) if (vs := matches(q, v)) is None else vs
    return (v,) if p == PVar() else ()


def heads(p):
    return heads(p.inner) if isinstance(p, PAs) else heads(p.left) + heads(p.right) if isinstance(p, POr) else [p]


def covers(rows, ts):  # Maranget's algorithm
    if not rows or not ts:
        return bool(rows)
    rows = [(p, *row[1:]) for row in rows for p in heads(row[0])]
    if not any(isinstance(row[0], PCon) for row in rows):
        return covers([row[1:] for row in rows], ts[1:])

    def narrowed(tag, n):
        return [
            (*(p.args if isinstance(p, PCon) else [PAny()] * n), *rest)
            for p, *rest in rows
            if getattr(p, "tag", tag) == tag
        ]

    return all(covers(narrowed(tag, len(us)), (*us, *ts[1:])) for tag, us in constructors(ts[0]).items())


def subst(e, σ):
    def under(k, e):
        return subst(e, lambda n: Var(n) if n < k else shift(σ(n - k), k)) if k else subst(e, σ)

    match e:
        case Var(n):
            return σ(n)
        case Con(tag, es):
            return Con(tag, tuple(subst(x, σ) for x in es))
        case Lam(t, b):
            return Lam(t, under(1, b))
        case App(f, a):
            return App(subst(f, σ), subst(a, σ))
        case If(a, b, c):
            return If(subst(a, σ), subst(b, σ), subst(c, σ))
        case Match(s, arms):
            return Match(
                subst(s, σ),
                tuple(
                    Arm(a.pattern, a.guard and under(arity(a.pattern), a.guard), under(arity(a.pattern), a.body))
                    for a in arms
                ),
            )
        case LetRec(ds, b):
            return LetRec(tuple(Def(d.param, d.result, under(len(ds) + 1, d.body)) for d in ds), under(len(ds), b))
    return e


def shift(e, k):
    return subst(e, lambda n: Var(n + k))


def fill(e, vs):
    return subst(e, lambda n: vs[n] if n < len(vs) else Var(n - len(vs)))


def infer(γ, e):
    match e:
        case Var(n):
            need(n < len(γ), "unbound variable")
            return γ[n]
        case Nil(t):
            return ("list", t)
        case Con(tag, es):
            ts = tuple(infer(γ, x) for x in es)
            t = (
                ("pair", *ts)
                if tag == "pair" and len(ts) == 2
                else ("list", ts[0])
                if tag == "cons" and ts
                else "nat"
                if tag in ("zero", "succ")
                else "bool"
            )
            need(constructors(t).get(tag) == ts, "the constructor's arguments do not fit")
            return t
        case Lam(t, b):
            return ("fn", t, infer((t, *γ), b))
        case App(f, a):
            need((t := infer(γ, f))[:2] == ("fn", infer(γ, a)), "the argument does not fit")
            return t[2]
        case If(a, b, c):
            need(infer(γ, a) == "bool" and (t := infer(γ, b)) == infer(γ, c), "the parts of `if` do not fit")
            return t
        case Match(s, arms):
            t = infer(γ, s)
            results = {infer(bound(a.pattern, t) + γ, a.body) for a in arms}
            need(len(results) == 1, "the arms have different types")
            need(
                all(a.guard is None or infer(bound(a.pattern, t) + γ, a.guard) == "bool" for a in arms),
                "a guard is no Boolean",
            )
            need(covers([(a.pattern,) for a in arms if a.guard is None], (t,)), "the match is not exhaustive")
            return results.pop()
        case LetRec(ds, b):
            δ = tuple(("fn", d.param, d.result) for d in ds) + γ
            need(all(infer((d.param, *δ), d.body) == d.result for d in ds), "a function's body does not fit")
            return infer(δ, b)
    need(False, "not a term")


def small_type(c, depth=2):
    kind = c.pick(["bool", "nat", "pair", "list", "pair", "fn"] if depth else ["bool", "nat"])
    return (
        kind
        if kind in ("bool", "nat")
        else (kind, *(small_type(c, depth - 1) for _ in range(1 if kind == "list" else 2)))
    )


def cases(c, t, depth):  # patterns that cover t
    if not depth or not constructors(t) or c.chance(25):
        return [c.pick([PVar(), PVar(), PAny()])]
    found = []
    for tag, ts in constructors(t).items():
        rows = [()]
        for u in ts:
            rows = [(*row, p) for row in rows for p in cases(c, u, depth - 1)]
        found += [PCon(tag, row) for row in rows]
    if len(found) > 1 and bound(found[-1], t) == bound(found[-2], t) and c.chance(40):
        found[-2:] = [POr(*found[-2:])]
    return [PAs(p) if c.chance(12) else p for p in found]


def gen(c, γ, t, size):
    names = [Var(n) for n, u in enumerate(γ) if u == t]
    kind = (
        c.pick(["intro", "intro", "match", "match", "call", "if", "letrec"])
        if size > 2
        else "var"
        if names and c.chance(75)
        else "intro"
    )
    if kind == "var":
        return c.pick(names)
    if kind == "if":
        return If(*(gen(c, γ, u, size // 3) for u in ("bool", t, t)))
    if kind == "call":
        known = [(Var(n), u[1]) for n, u in enumerate(γ) if u[0] == "fn" and u[2] == t]
        f, s = c.pick(known) if known and c.chance(70) else (gen(c, γ, ("fn", s := small_type(c, 1), t), size // 2), s)
        return App(f, gen(c, γ, s, size // 2))
    if kind == "match":
        s = c.pick(γ) if γ and c.chance(40) else small_type(c)
        ps = [(c.pick(cases(c, s, 2)), True)] * c.chance(30) + [(p, False) for p in cases(c, s, 2)]
        n = size // (len(ps) + 1)
        return Match(
            gen(c, γ, s, n),
            tuple(
                Arm(p, gen(c, bound(p, s) + γ, "bool", n // 2) if g else None, gen(c, bound(p, s) + γ, t, n))
                for p, g in ps
            ),
        )
    if kind == "letrec":
        fs = tuple(("fn", small_type(c, 1), t if c.chance(50) else small_type(c, 1)) for _ in range(1 + c.below(3)))
        n = size // (len(fs) + 1)
        return LetRec(tuple(Def(s, u, gen(c, (s, *fs, *γ), u, n)) for _, s, u in fs), gen(c, fs + γ, t, n))
    if t[0] == "fn":
        return Lam(t[1], gen(c, (t[1], *γ), t[2], size - 1))
    tag, ts = c.pick(list(constructors(t).items())[: 1 if size <= 0 and t != "bool" else 2])
    return Nil(t[1]) if tag == "nil" else Con(tag, tuple(gen(c, γ, u, (size - 1) // len(ts)) for u in ts))


class Patterns(Language):
    name, true, false, bool_type = "patterns", TRUE, FALSE, "bool"
    term_forms = ("Var", "Con", "Lam", "App", "If", "Nil", "Match", "LetRec")

    def var(self, n):
        return Var(n)

    def substitute(self, e, σ):
        return subst(e, σ)

    def type_of(self, context, e):
        return infer(tuple(context), e)

    def generate_type(self, choose):
        return small_type(choose)

    def generate(self, choose, context, t, size):
        return gen(choose, tuple(context), t, size)

    def is_value(self, e):
        return (
            all(map(self.is_value, e.args))
            if isinstance(e, Con)
            else isinstance(e, Nil) or (isinstance(e, Lam) and not self.free_variables(e))
        )

    def steps(self, e):
        value, steps = self.is_value, self.steps
        match e:
            case Con(tag, es):
                for i, x in enumerate(es):
                    if not value(x):
                        return [Con(tag, (*es[:i], y, *es[i + 1 :])) for y in steps(x)]
            case App(Lam(_, b) as f, a):
                return [fill(b, [a])] if value(a) else [App(f, x) for x in steps(a)]
            case App(f, a):
                return [App(g, a) for g in steps(f)]
            case If(a, b, c):
                return [b] if a == TRUE else [c] if a == FALSE else [If(x, b, c) for x in steps(a)]
            case Match(s, arms) if not value(s):
                return [Match(x, arms) for x in steps(s)]
            case Match(s, arms):
                for i, a in enumerate(arms):
                    if (vs := matches(a.pattern, s)) is not None:
                        return [
                            If(fill(a.guard, vs), fill(a.body, vs), Match(s, arms[:i] + arms[i + 1 :]))
                            if a.guard
                            else fill(a.body, vs)
                        ]
            case LetRec(ds, b):  # each f is fun x => let rec ... in f's body
                k, moved = len(ds), shift(e, 1).defs
                return [
                    fill(
                        b,
                        [
                            Lam(
                                d.param,
                                LetRec(moved, subst(d.body, lambda n: Var(k if n == 0 else n - 1 if n <= k else n))),
                            )
                            for d in ds
                        ],
                    )
                ]
        return []


LANGUAGE = Patterns()
