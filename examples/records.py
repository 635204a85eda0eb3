"""Records, variants and n-ary functions; terms and types are plain tuples with string tags and labels.
Width and depth subtyping by explicit coercion ("as").  SUB=implicit also subsumes at calls.
BUG=duplicate_labels breaks preservation: ("get", ("rec", (("a", ("int", 0)), ("a", ("bool", True)))), "a").
BUG=nonexhaustive breaks progress: a match with no arm for the tag that it is given.
types: "bool" | "int" | ("Fn", (T..), R) | ("Rec", ((l, T)..)) | ("Sum", ((l, T)..)), labels sorted
terms: ("var", n) ("bool", b) ("int", n) ("zero?", e) ("if", c, t, f) ("fn", (T..), body) ("call", f, (e..))
       ("rec", ((l, e)..)) ("get", e, l) ("tag", l, e, T) ("match", e, ((l, arm)..)) ("as", e, T)"""

import os

from pirouette_check import IllTyped, Language

BUG = os.environ.get("BUG", "")
IMPLICIT = os.environ.get("SUB") == "implicit"
LABELS = "abcd"


# ---- substitution
def walk(e, at, c=0):
    go = lambda x, k=0: walk(x, at, c + k)
    match e:
        case ("var", n):
            return e if n < c else at(n - c, c)
        case ("zero?", x):
            return ("zero?", go(x))
        case ("if", g, t, f):
            return ("if", go(g), go(t), go(f))
        case ("fn", ps, b):
            return ("fn", ps, go(b, len(ps)))
        case ("call", f, xs):
            return ("call", go(f), tuple(map(go, xs)))
        case ("rec", fs):
            return ("rec", tuple((l, go(x)) for l, x in fs))
        case ("get" | "as", x, y):
            return (e[0], go(x), y)
        case ("tag", l, x, t):
            return ("tag", l, go(x), t)
        case ("match", x, arms):
            return ("match", go(x), tuple((l, go(a, 1)) for l, a in arms))
    return e


def subst(e, s):
    return walk(e, lambda n, c: walk(s(n), lambda m, d: ("var", m + d + c)))


def enter(body, vs):
    return subst(body, lambda n: vs[n] if n < len(vs) else ("var", n - len(vs)))


# ---- semantics
def closed(e):
    free = []
    walk(e, lambda n, c: free.append(n))
    return not free


def value(e):
    match e:
        case ("bool" | "int", _):
            return True
        case ("fn", _, _):
            return closed(e)
        case ("rec", fs):
            return all(value(x) for _, x in fs)
        case ("tag", _, x, _):
            return value(x)
    return False


def first(pairs, l):
    return next((x for k, x in pairs if k == l), None)


def step(e):
    def at(i):
        return None if (y := step(e[i])) is None else (*e[:i], y, *e[i + 1 :])

    def leftmost(xs):
        i = next((i for i, x in enumerate(xs) if not value(x)), None)
        return None if i is None or (y := step(xs[i])) is None else (*xs[:i], y, *xs[i + 1 :])

    match e:
        case ("zero?" | "if" | "call" | "get" | "match" | "as", x, *_) if not value(x):
            return at(1)
        case ("tag", *_):
            return at(2)
        case ("rec", fs):
            return (ys := leftmost([x for _, x in fs])) and ("rec", tuple(zip([l for l, _ in fs], ys)))
        case ("zero?", ("int", n)):
            return ("bool", n == 0)
        case ("if", ("bool", b), t, f):
            return t if b else f
        case ("call", f, xs) if not all(map(value, xs)):
            return (ys := leftmost(xs)) and ("call", f, ys)
        case ("call", ("fn", ps, b), xs) if len(ps) == len(xs):
            return enter(b, xs)
        case ("get", ("rec", fs), l):
            return first(fs, l)
        case ("match", ("tag", l, v, _), arms) if first(arms, l):
            return enter(first(arms, l), (v,))
        case ("as", ("bool" | "int" as k, _) as v, t) if k == t:
            return v
        case ("as", ("rec", fs), ("Rec", ts)) if all(first(fs, l) for l, _ in ts):
            return ("rec", tuple((l, ("as", first(fs, l), t)) for l, t in ts))
        case ("as", ("tag", l, v, _), ("Sum", ts) as t) if first(ts, l):
            return ("tag", l, ("as", v, first(ts, l)), t)
        case ("as", ("fn", ps, _) as f, ("Fn", qs, r)) if len(ps) == len(qs):
            return ("fn", qs, ("as", ("call", f, tuple(("as", ("var", i), p) for i, p in enumerate(ps))), r))
    return None


# ---- typing
def need(ok, why, unless=None):
    if not ok and unless != BUG:
        raise IllTyped(why)


def wf(t):
    match t:
        case ("Fn", ps, r):
            return all(map(wf, (*ps, r)))
        case ("Rec" | "Sum", fs):
            return [l for l, _ in fs] == sorted(dict(fs)) and all(wf(u) for _, u in fs)
    return t in ("bool", "int")


def sub(s, t):
    match s, t:
        case ("Fn", ps, r), ("Fn", qs, u):
            return len(ps) == len(qs) and sub(r, u) and all(sub(q, p) for p, q in zip(ps, qs))
        case ("Rec", fs), ("Rec", gs):
            return all(sub(first(fs, l), u) if first(fs, l) else False for l, u in gs)
        case ("Sum", fs), ("Sum", gs):
            return all(sub(u, first(gs, l)) if first(gs, l) else False for l, u in fs)
    return s == t


def infer(G, e):
    match e:
        case ("var", n):
            need(0 <= n < len(G), "unbound")
            return G[n]
        case ("bool" | "int" as k, _):
            return k
        case ("zero?", x):
            need(infer(G, x) == "int", "not an int")
            return "bool"
        case ("if", g, t, f):
            need(infer(G, g) == "bool", "condition")
            a = infer(G, t)
            need(a == infer(G, f), "branches differ")
            return a
        case ("fn", ps, b):
            need(all(map(wf, ps)), "bad type")
            return ("Fn", ps, infer((*ps, *G), b))
        case ("call", f, xs):
            t, us = infer(G, f), [infer(G, x) for x in xs]
            need(t[0] == "Fn", "not a function")
            need(len(us) == len(t[1]), "arity")
            need(all(sub(u, p) if IMPLICIT else u == p for u, p in zip(us, t[1])), "argument")
            return t[2]
        case ("rec", fs):
            need(len(dict(fs)) == len(fs), "duplicate label", "duplicate_labels")
            return ("Rec", tuple(sorted({l: infer(G, x) for l, x in fs}.items())))
        case ("get", x, l):
            t = infer(G, x)
            need(t[0] == "Rec" and first(t[1], l), "no such field")
            return first(t[1], l)
        case ("tag", l, x, t):
            u = infer(G, x)
            need(wf(t) and t[0] == "Sum", "not a variant type")
            need(first(t[1], l), "no such case")
            need(first(t[1], l) == u, "payload")
            return t
        case ("match", x, arms):
            t = infer(G, x)
            need(t[0] == "Sum" and arms, "not a variant")
            need(len(dict(arms)) == len(arms) and all(first(t[1], l) for l, _ in arms), "bad arm")
            need(len(arms) == len(t[1]), "not exhaustive", "nonexhaustive")
            us = [infer((first(t[1], l), *G), a) for l, a in arms]
            need(len(set(us)) == 1, "arms differ")
            return us[0]
        case ("as", x, t):
            need(wf(t) and sub(infer(G, x), t), "not a subtype")
            return t
    raise IllTyped("unknown form")


# ---- generator
def row(ch, d, least=0):
    return {ch.pick(LABELS): gen_type(ch, d) for _ in range(least + ch.below(4 - least))}


def srt(d):
    return tuple(sorted(d.items()))


def gen_type(ch, d=2):
    k = ch.pick(["bool", "int"] + ["Fn", "Rec", "Sum"] * (d > 0))
    if k == "Fn":
        return (k, tuple(gen_type(ch, d - 1) for _ in range(ch.below(4))), gen_type(ch, d - 1))
    return (k, srt(row(ch, d - 1, k == "Sum"))) if k in ("Rec", "Sum") else k


def related(ch, t, down=True):
    match t:
        case ("Fn", ps, r):
            return ("Fn", tuple(related(ch, p, not down) for p in ps), related(ch, r, down))
        case (k, fs):
            fs = {l: related(ch, u, down) for l, u in fs}
            if (k == "Rec") == down:
                return (k, srt(row(ch, 0) | fs))
            return (k, srt({l: u for l, u in fs.items() if not ch.chance(30)} or fs))
    return t


def gen(ch, G, t, size):
    if size > 1 and ch.chance(60):
        k = ch.pick(["if", "call", "get", "match", "as"])
        if k == "if":
            return ("if", *(gen(ch, G, u, size // 3) for u in ("bool", t, t)))
        if k == "as":
            return ("as", gen(ch, G, related(ch, t), size - 1), t)
        if k == "get":
            l = ch.pick(LABELS)
            return ("get", gen(ch, G, ("Rec", srt(row(ch, 1) | {l: t})), size - 1), l)
        if k == "call":
            ps = tuple(gen_type(ch, 1) for _ in range(ch.below(4)))
            return (
                "call",
                gen(ch, G, ("Fn", ps, t), size // 2),
                tuple(gen(ch, G, related(ch, p) if IMPLICIT else p, size // 2 // len(ps)) for p in ps),
            )
        cs = srt(row(ch, 1, 1))
        n = size // (len(cs) + 1)
        return ("match", gen(ch, G, ("Sum", cs), n), tuple((l, gen(ch, (u, *G), t, n)) for l, u in cs))
    vs = [n for n, u in enumerate(G) if u == t]
    if vs and ch.chance(60):
        return ("var", ch.pick(vs))
    match t:
        case "bool":
            return ("zero?", gen(ch, G, "int", size - 1)) if size > 1 and ch.chance(30) else ("bool", ch.chance(50))
        case "int":
            return ("int", ch.below(3))
        case ("Fn", ps, r):
            return ("fn", ps, gen(ch, (*ps, *G), r, size - 1))
        case ("Rec", fs):
            return ("rec", tuple((l, gen(ch, G, u, size // len(fs))) for l, u in fs))
        case ("Sum", cs):
            l, u = ch.pick(cs)
            return ("tag", l, gen(ch, G, u, size - 1), t)


# ---- glue (no `show`: the default repr)
class Records(Language):
    name = "records"
    true, false, bool_type = ("bool", True), ("bool", False), "bool"

    def var(self, n):
        return ("var", n)

    def substitute(self, e, s):
        return subst(e, s)

    def is_value(self, e):
        return value(e)

    def steps(self, e):
        return [r] if (r := step(e)) else []

    def type_of(self, context, e):
        return infer(tuple(context), e)

    def generate_type(self, choose):
        return gen_type(choose)

    def generate(self, choose, context, t, size):
        return gen(choose, tuple(context), t, size)


LANGUAGE = Records()
