"""System F with an ordinary type-directed generator, and faults in shifting and substituting to switch on in it.

Type variables have de Bruijn indices of their own. A context's types are closed: Pirouette binds no type variable.
"""

from dataclasses import dataclass

from pirouette_check import IllTyped, Language


@dataclass(frozen=True)
class TVar:
    index: int


@dataclass(frozen=True)
class Arrow:
    param: object
    result: object


@dataclass(frozen=True)
class All:
    body: object


@dataclass(frozen=True)
class Var:
    index: int


@dataclass(frozen=True)
class Bool:
    value: bool


@dataclass(frozen=True)
class Lam:
    param: object
    body: object


@dataclass(frozen=True)
class App:
    fun: object
    arg: object


@dataclass(frozen=True)
class TLam:
    body: object


@dataclass(frozen=True)
class TApp:
    fun: object
    arg: object


FAULTS = [
    "shifting a type ignores its cutoff",
    "shifting a type is off by one at the cutoff",
    "shifting a type does not count ∀",
    "shifting a type skips parameters",
    "substituting in a type does not count ∀",
    "substituting in a type does not shift under ∀",
    "substituting in a type does not lower variables",
    "substituting in a type skips results",
    "substituting a type in a term does not count Λ",
    "substituting a type in a term skips annotations",
    "substituting a type in a term skips type arguments",
    "substituting a type in a term skips arguments",
    "substituting a term does not count λ",
    "substituting a term does not shift under λ",
    "substituting a term counts Λ as λ",
    "substituting a term stops at Λ",
    "typing Λ does not shift the context",
    "typing Λ shifts only the nearest variable",
    "typing a type application does not substitute",
]


class SystemF(Language):
    name = "system-f"
    true, false, bool_type = Bool(True), Bool(False), "bool"

    def __init__(self, fault=None):
        assert fault is None or fault in FAULTS
        self.fault = fault

    def step(self, fault, by=1):
        """How far to move, where this fault does not move."""
        return 0 if self.fault == fault else by

    # Types

    def shift(self, t, cutoff=0):
        match t:
            case TVar(n):
                if self.fault == "shifting a type ignores its cutoff":
                    return TVar(n + 1)
                if self.fault == "shifting a type is off by one at the cutoff":
                    return TVar(n + 1) if n > cutoff else t
                return TVar(n + 1) if n >= cutoff else t
            case Arrow(param, result):
                if self.fault != "shifting a type skips parameters":
                    param = self.shift(param, cutoff)
                return Arrow(param, self.shift(result, cutoff))
            case All(body):
                return All(self.shift(body, cutoff + self.step("shifting a type does not count ∀")))
        return t

    def in_type(self, t, n, new):
        """t[n ↦ new]"""
        match t:
            case TVar(m) if m == n:
                return new
            case TVar(m) if m > n:
                return TVar(m - self.step("substituting in a type does not lower variables"))
            case Arrow(param, result):
                if self.fault != "substituting in a type skips results":
                    result = self.in_type(result, n, new)
                return Arrow(self.in_type(param, n, new), result)
            case All(body):
                if self.fault != "substituting in a type does not shift under ∀":
                    new = self.shift(new)
                return All(self.in_type(body, n + self.step("substituting in a type does not count ∀"), new))
        return t

    def in_term(self, e, n, new):
        """e[n ↦ new], for a type variable n."""
        match e:
            case Lam(param, body):
                if self.fault != "substituting a type in a term skips annotations":
                    param = self.in_type(param, n, new)
                return Lam(param, self.in_term(body, n, new))
            case App(fun, arg):
                if self.fault != "substituting a type in a term skips arguments":
                    arg = self.in_term(arg, n, new)
                return App(self.in_term(fun, n, new), arg)
            case TLam(body):
                moved = n + self.step("substituting a type in a term does not count Λ")
                return TLam(self.in_term(body, moved, new))  # only closed types are put in, so none is shifted
            case TApp(fun, arg):
                if self.fault != "substituting a type in a term skips type arguments":
                    arg = self.in_type(arg, n, new)
                return TApp(self.in_term(fun, n, new), arg)
        return e

    # Terms

    def var(self, n):
        return Var(n)

    def substitute(self, e, σ):
        def lifted(n):
            if n == 0:
                return Var(0)
            by = self.step("substituting a term does not shift under λ")
            return self.substitute(σ(n - 1), lambda m: Var(m + by))

        match e:
            case Var(n):
                return σ(n)
            case Lam(param, body):
                counts = self.fault != "substituting a term does not count λ"
                return Lam(param, self.substitute(body, lifted if counts else σ))
            case App(fun, arg):
                return App(self.substitute(fun, σ), self.substitute(arg, σ))
            case TLam(body) if self.fault != "substituting a term stops at Λ":
                # What is put in was typed outside every Λ, so it has no free type variable to shift.
                return TLam(self.substitute(body, lifted if self.fault == "substituting a term counts Λ as λ" else σ))
            case TApp(fun, arg):
                return TApp(self.substitute(fun, σ), arg)
        return e

    def is_value(self, e):
        return isinstance(e, Bool | Lam | TLam) and not self.free_variables(e)

    def steps(self, e):
        match e:
            case App(fun, arg) if not self.is_value(fun):
                return [App(reduct, arg) for reduct in self.steps(fun)]
            case App(fun, arg) if not self.is_value(arg):
                return [App(fun, reduct) for reduct in self.steps(arg)]
            case App(Lam(_, body), arg):
                return [self.substitute(body, lambda n: arg if n == 0 else Var(n - 1))]
            case TApp(fun, arg) if not self.is_value(fun):
                return [TApp(reduct, arg) for reduct in self.steps(fun)]
            case TApp(TLam(body), arg):
                return [self.in_term(body, 0, arg)]
        return []

    def type_of(self, context, e, depth=0):
        """`depth` type variables are in scope."""
        match e:
            case Bool():
                return "bool"
            case Var(n) if n < len(context):
                return context[n]
            case Lam(param, body) if well_formed(param, depth):
                return Arrow(param, self.type_of((param, *context), body, depth))
            case App(fun, arg):
                t = self.type_of(context, fun, depth)
                if isinstance(t, Arrow) and t.param == self.type_of(context, arg, depth):
                    return t.result
            case TLam(body):
                moved = [self.shift(t) for t in context]
                if self.fault == "typing Λ does not shift the context":
                    moved = context
                if self.fault == "typing Λ shifts only the nearest variable":
                    moved[1:] = context[1:]
                return All(self.type_of(tuple(moved), body, depth + 1))
            case TApp(fun, arg) if well_formed(arg, depth) and isinstance(t := self.type_of(context, fun, depth), All):
                if self.fault == "typing a type application does not substitute":
                    return t.body
                return self.in_type(t.body, 0, arg)
        raise IllTyped(f"no rule gives this {type(e).__name__} a type")

    # The generator shares no faulty code: it calls the correct language's shifts.

    def generate_type(self, choose):
        return any_type(choose, (), 0, 3)

    def generate(self, choose, context, t, size):
        return term(choose, context, 0, t, size)


CORRECT = LANGUAGE = SystemF()


def well_formed(t, depth):
    match t:
        case TVar(n):
            return 0 <= n < depth
        case Arrow(param, result):
            return well_formed(param, depth) and well_formed(result, depth)
        case All(body):
            return well_formed(body, depth + 1)
    return t == "bool"


def any_type(choose, context, depth, size):
    """One that has a term in this context: a type variable is a result only where some variable has that type."""
    if size > 0 and choose.chance(65):
        if choose.chance(45):
            inner = (TVar(0), *map(CORRECT.shift, context))
            return All(Arrow(TVar(0), any_type(choose, inner, depth + 1, size - 1)))
        param = TVar(choose.below(depth)) if depth and choose.chance(40) else any_type(choose, context, depth, size - 2)
        return Arrow(param, any_type(choose, (param, *context), depth, size - 1))
    return choose.pick(["bool", *(t for t in context if isinstance(t, TVar))])


def abstracted(choose, t, part, n=0):
    """A type that gives t when `part` is put for its variable n."""
    if t == part and choose.chance(85):
        return TVar(n)
    match t:
        case Arrow(param, result):
            return Arrow(abstracted(choose, param, part, n), abstracted(choose, result, part, n))
        case All(body):
            return All(abstracted(choose, body, CORRECT.shift(part), n + 1))
    return CORRECT.shift(t, n)


def term(choose, context, depth, t, size):
    """None if this try finds none. A call takes only part of the size, or failed tries would multiply."""
    if size > 2 and choose.chance(55):
        other = any_type(choose, context, depth, 2)
        if choose.chance(50):
            part = choose.pick([other, t.param if isinstance(t, Arrow) else other])
            if fun := term(choose, context, depth, All(abstracted(choose, t, part)), size * 2 // 3):
                return TApp(fun, part)
        else:
            fun = term(choose, context, depth, Arrow(other, t), size * 2 // 3)
            if fun and (arg := term(choose, context, depth, other, size // 3)):
                return App(fun, arg)
    variables = [n for n, bound in enumerate(context) if bound == t]
    if variables and (isinstance(t, TVar) or choose.chance(60)):
        return Var(choose.pick(variables))
    match t:
        case Arrow(param, result):
            body = term(choose, (param, *context), depth, result, size - 1)
            return body and Lam(param, body)
        case All(inner):
            body = term(choose, tuple(map(CORRECT.shift, context)), depth + 1, inner, size - 1)
            return body and TLam(body)
    return Bool(choose.chance(50)) if t == "bool" else None
