"""ML with inference, let-polymorphism and references. MODE and FAULT come from the environment.

MODE=principal: type_of is the principal type.   MODE=defaulted: leftover variables become bool.
MODE=sealed: a term is a variable, a Boolean, or Seal(type, heap, body), so that its type is unique.
FAULT=occurs: no occurs check.   FAULT=gen-env: a `let` generalises variables that the context holds.
"""

import itertools
import os
from dataclasses import dataclass, replace

from pirouette_check import Language, NoTerm

MODE, FAULT = os.environ.get("MODE", "sealed"), os.environ.get("FAULT", "")
REFS = MODE == "sealed"
d = dataclass(frozen=True)


@d
class Var:
    n: int


@d
class Lit:
    b: bool


@d
class Lam:
    body: object


@d
class App:
    f: object
    a: object


@d
class Let:
    bound: object
    body: object


@d
class If:
    c: object
    t: object
    e: object


@d
class New:
    v: object


@d
class Get:
    r: object


@d
class Put:
    r: object
    v: object


@d
class Cell:
    at: int


@d
class Seal:
    t: object
    heap: tuple
    body: object


@d
class Fn:
    a: object
    r: object


@d
class Ref:
    of: object


@d
class TV:
    id: int


KIDS = {
    Lam: ("body",),
    App: ("f", "a"),
    Let: ("bound", "body"),
    If: ("c", "t", "e"),
    New: ("v",),
    Get: ("r",),
    Put: ("r", "v"),
}


def kids(e):
    return [(k, getattr(e, k)) for k in KIDS.get(type(e), ())]


def over(e, f):
    return replace(e, **{k: f(x) for k, x in kids(e)}) if type(e) in KIDS else e


class No(Exception):
    pass


def tmap(t, f):
    if isinstance(t, Fn):
        return Fn(tmap(t.a, f), tmap(t.r, f))
    if isinstance(t, Ref):
        return Ref(tmap(t.of, f))
    return f(t)


def tvs(t):
    if isinstance(t, Fn):
        return tvs(t.a) + tvs(t.r)
    if isinstance(t, Ref):
        return tvs(t.of)
    return [t] if isinstance(t, TV) else []


def ground(t):
    if isinstance(t, Fn):
        return ground(t.a) and ground(t.r)
    return ground(t.of) if isinstance(t, Ref) else t == "bool"


def syn_value(e):
    return isinstance(e, (Lit, Lam, Cell))


class Infer:
    def __init__(s):
        s.m, s.c = {}, itertools.count(100)

    def new(s):
        return TV(next(s.c))

    def head(s, t):
        while isinstance(t, TV) and t in s.m:
            t = s.m[t]
        return t

    def full(s, t):
        return tmap(t, lambda v: s.full(s.m[v]) if v in s.m else v)

    def unify(s, a, b):
        a, b = s.head(a), s.head(b)
        if a == b:
            return
        if isinstance(b, TV):
            a, b = b, a
        if isinstance(a, TV):
            if FAULT != "occurs" and a in tvs(s.full(b)):
                raise No
            s.m[a] = b
        elif isinstance(a, Fn) and isinstance(b, Fn):
            s.unify(a.a, b.a)
            s.unify(a.r, b.r)
        elif isinstance(a, Ref) and isinstance(b, Ref):
            s.unify(a.of, b.of)
        else:
            raise No

    def go(s, env, H, e):
        match e:
            case Lit():
                return "bool"
            case Var(n) if 0 <= n < len(env):
                qs, t = env[n]
                fresh = {q: s.new() for q in qs}
                return tmap(t, lambda v: fresh.get(v, v))
            case Cell(n) if 0 <= n < len(H):
                return Ref(H[n])
            case Lam(b):
                a = s.new()
                r = s.go([((), a), *env], H, b)
                return Fn(a, r)
            case App(f, a):
                tf, ta, r = s.go(env, H, f), s.go(env, H, a), s.new()
                s.unify(tf, Fn(ta, r))
                return r
            case If(c, t, f):
                s.unify(s.go(env, H, c), "bool")
                r = s.go(env, H, t)
                s.unify(r, s.go(env, H, f))
                return r
            case New(v):
                return Ref(s.go(env, H, v))
            case Get(r):
                a = s.new()
                s.unify(s.go(env, H, r), Ref(a))
                return a
            case Put(r, v):
                s.unify(s.go(env, H, r), Ref(s.go(env, H, v)))
                return "bool"
            case Let(b, body):
                t = s.full(s.go(env, H, b))
                qs = ()
                if syn_value(b):
                    held = {v for q, u in env for w in tvs(u) if w not in q for v in tvs(s.full(w))}
                    if FAULT == "gen-env":
                        held = set()
                    held |= {v for u in H for v in tvs(s.full(u))}
                    qs = tuple(v for v in dict.fromkeys(tvs(t)) if v not in held)
                return s.go([(qs, t), *env], H, body)
            case Seal(t, heap, b) if ground(t):
                H = [s.new() for _ in heap]
                for h, v in zip(H, heap):
                    if not syn_value(v) or sealed_inside(v):
                        raise No
                    s.unify(h, s.go([], H, v))
                s.unify(s.go(env, H, b), t)
                return t
        raise No


def sealed_inside(e):
    return isinstance(e, Seal) or any(sealed_inside(x) for _, x in kids(e))


def moved(e, k):
    return Cell(e.at + k) if isinstance(e, Cell) else over(e, lambda x: moved(x, k))


def flat(e, heap):
    if isinstance(e, Seal):
        k = len(heap)
        heap += [moved(v, k) for v in e.heap]
        return flat(moved(e.body, k), heap)
    return over(e, lambda x: flat(x, heap))


A, B = TV(1), TV(2)
SCHEMES = [Fn(A, A), Fn(A, "bool"), Fn(Fn(A, A), Fn(A, A)), Fn(A, Fn(B, A)), Fn(Fn(A, B), Fn(A, B))]


class HM(Language):
    name = "hm"
    true, false, bool_type = Lit(True), Lit(False), "bool"
    term_forms = ["Var", "Lit", "Seal"] if REFS else ["Var", "Lit", "Lam", "App", "Let", "If"]

    def var(self, n):
        return Var(n)

    def substitute(self, e, s):
        def go(e, k):
            match e:
                case Var(n):
                    return e if n < k else (self.rename(s(n - k), lambda m: m + k) if k else s(n))
                case Lam(b):
                    return Lam(go(b, k + 1))
                case Let(a, b):
                    return Let(go(a, k), go(b, k + 1))
                case Seal(t, h, b):
                    return Seal(t, h, go(b, k))
            return over(e, lambda x: go(x, k))

        return go(e, 0)

    def closed_value(self, e):
        return syn_value(e) and not self.free_variables(e)

    def is_value(self, e):
        if not REFS:
            return self.closed_value(e)
        return isinstance(e, Lit) or (isinstance(e, Seal) and not isinstance(e.body, Lit) and self.closed_value(e.body))

    def put(self, b, v):
        return self.substitute(b, lambda n: v if n == 0 else Var(n - 1))

    def red(self, e, heap):
        for k, x in kids(e)[: {Lam: 0, Let: 1, If: 1}.get(type(e), 2)]:
            if not self.closed_value(x):
                r = self.red(x, heap)
                return r and replace(e, **{k: r})
        match e:
            case App(Lam(b), v) | Let(v, b):
                return self.put(b, v)
            case If(Lit(c), t, f):
                return t if c else f
            case New(v):
                heap.append(v)
                return Cell(len(heap) - 1)
            case Get(Cell(n)) if 0 <= n < len(heap):
                return heap[n]
            case Put(Cell(n), v) if 0 <= n < len(heap):
                heap[n] = v
                return Lit(True)

    def steps(self, e):
        if not REFS:
            return [r] if (r := self.red(e, [])) else []
        if not isinstance(e, Seal) or self.is_value(e):
            return []
        if isinstance(e.body, Lit):
            return [e.body]
        heap = list(e.heap)
        r = flat(e.body, heap) if sealed_inside(e.body) else self.red(e.body, heap)
        return [Seal(e.t, tuple(heap), r)] if r else []

    def type_of(self, ctx, e):
        if REFS and not isinstance(e, (Var, Lit, Seal)):
            return None
        i = Infer()
        try:
            t = i.full(i.go([(tuple(tvs(t)), t) for t in ctx], [], e))
        except No:
            return None
        names = {v: TV(n) if MODE == "principal" else "bool" for n, v in enumerate(dict.fromkeys(tvs(t)))}
        return tmap(t, lambda v: names.get(v, v))

    def generate_type(self, c, depth=2):
        if depth and c.chance(35):
            return Fn(self.generate_type(c, depth - 1), self.generate_type(c, depth - 1))
        if REFS and depth and c.chance(15):
            return Ref(self.generate_type(c, depth - 1))
        return "bool"

    def gen(self, c, env, t, size):
        g = lambda t, size, env=env: self.gen(c, env, t, size)

        def fits(poly, u):
            if not poly:
                return u == t
            try:
                Infer().unify(
                    tmap(u, lambda v: TV(v.id + 10) if isinstance(v, TV) else v),
                    tmap(t, lambda v: f"k{v.id}" if isinstance(v, TV) else v),
                )
                return True
            except No:
                return False

        vs = [n for n, (poly, u) in enumerate(env) if fits(poly, u)]
        if size > 2 and c.chance(80):
            k, u = c.below(8 if REFS else 6), self.generate_type(c)
            if k == 0:
                return App(g(Fn(u, t), size // 2), g(u, size // 2))
            if k == 1:
                return App(g(Fn(t, t), 1), g(t, size - 2))
            if k == 2:
                return If(g("bool", size // 3), g(t, size // 3), g(t, size // 3))
            if k == 3:
                return Let(g(u, size // 3), g(t, size * 2 // 3, [(False, u), *env]))
            if k in (4, 5):
                u, usable = c.pick(SCHEMES), [(p, "hidden" if not p and tvs(x) else x) for p, x in env]
                return Let(Lam(g(u.r, size // 4, [(False, u.a), *usable])), g(t, size * 3 // 4, [(True, u), *env]))
            if k == 6:
                return Get(g(Ref(t), size - 1))
            return Let(Put(g(Ref(u), size // 4), g(u, size // 4)), g(t, size // 2, [(False, "bool"), *env]))
        if vs and (isinstance(t, TV) or c.chance(75)):
            return Var(c.pick(vs))
        if isinstance(t, Fn):
            return Lam(g(t.r, size - 1, [(False, t.a), *env]))
        if isinstance(t, Ref):
            return New(g(t.of, size - 1))
        if isinstance(t, TV):
            for n, (p, u) in enumerate(env):
                if not p and isinstance(u, Fn) and u.r == t and (False, u.a) in env:
                    return App(Var(n), Var(env.index((False, u.a))))
            raise NoTerm
        return Lit(c.chance(50))

    def generate(self, c, ctx, t, size):
        for _ in range(30):
            e = self.gen(c, [(False, u) for u in ctx], t, size)
            if REFS:
                return e if isinstance(e, (Var, Lit)) else Seal(t, (), e)
            if self.type_of(ctx, e) == t:
                return e
        raise NoTerm


LANGUAGE = HM()

# (fun x -> let y = fun _ -> x in y true) true. Under gen-env it has a function's type, and loses it in one step.
WITNESS = Seal(Fn("bool", "bool"), (), App(Lam(Let(Lam(Var(1)), App(Var(0), Lit(True)))), Lit(True)))
