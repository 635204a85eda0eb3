"""Records with width and depth subtyping, and joins: plain classes with methods, and a small step on names."""

from pirouette_check import interpreter


class Mismatch(Exception):
    pass


class Type:
    pass


class TopType(Type):
    pass


class BoolType(Type):
    pass


class IntType(Type):
    pass


class Arrow(Type):
    def __init__(self, a: Type, b: Type):
        self.source, self.target = a, b


class Row(Type):
    def __init__(self, fields: dict[str, Type]):
        self.fields = fields


TOP, BOOL, INT = TopType(), BoolType(), IntType()


def subtype(s, t):
    if isinstance(s, Arrow) and isinstance(t, Arrow):
        return subtype(t.source, s.source) and subtype(s.target, t.target)
    if isinstance(s, Row) and isinstance(t, Row):
        return all(k in s.fields and subtype(s.fields[k], u) for k, u in t.fields.items())
    return t is TOP or s is t


def meet(s, t):
    if isinstance(s, Arrow) and isinstance(t, Arrow):
        return (target := meet(s.target, t.target)) and Arrow(join(s.source, t.source), target)
    if isinstance(s, Row) and isinstance(t, Row):
        fields = {k: meet(s.fields.get(k, TOP), t.fields.get(k, TOP)) for k in s.fields | t.fields}
        return Row(fields) if all(fields.values()) else None
    return s if subtype(s, t) else t if s is TOP else None


def join(s, t):
    if isinstance(s, Arrow) and isinstance(t, Arrow) and (source := meet(s.source, t.source)):
        return Arrow(source, join(s.target, t.target))
    if isinstance(s, Row) and isinstance(t, Row):
        return Row({k: join(u, t.fields[k]) for k, u in s.fields.items() if k in t.fields})
    return s if s is t else TOP


def expect(e, env, t):
    if not subtype(e.check(env), t):
        raise Mismatch(f"a bad operand, a {type(e).__name__}")


class Term:
    is_value = False

    def put(self, x, v):
        return self

    def step(self):
        return None


class Name(Term):
    def __init__(self, id: str):
        self.id = id

    def check(self, env):
        if self.id not in env:
            raise Mismatch(f"{self.id} is unbound")
        return env[self.id]

    def put(self, x, v):
        return v if x == self.id else self


class Const(Term):
    is_value = True

    def __init__(self, value: bool | int):
        self.value = value

    def check(self, env):
        return BOOL if isinstance(self.value, bool) else INT


class Negate(Term):
    def __init__(self, arg: Term):
        self.arg = arg

    def check(self, env):
        expect(self.arg, env, INT)
        return INT

    def put(self, x, v):
        return Negate(self.arg.put(x, v))

    def step(self):
        return Const(-self.arg.value) if self.arg.is_value else Negate(self.arg.step())


class Cond(Term):
    def __init__(self, test: Term, yes: Term, no: Term):
        self.test, self.yes, self.no = test, yes, no

    def check(self, env):
        expect(self.test, env, BOOL)
        return join(self.yes.check(env), self.no.check(env))

    def put(self, x, v):
        return Cond(self.test.put(x, v), self.yes.put(x, v), self.no.put(x, v))

    def step(self):
        if self.test.is_value:
            return self.yes if self.test.value else self.no
        return Cond(self.test.step(), self.yes, self.no)


class Fun(Term):
    is_value = True

    def __init__(self, param: str, annotation: Type, body: Term):
        self.param, self.annotation, self.body = param, annotation, body

    def check(self, env):
        return Arrow(self.annotation, self.body.check({**env, self.param: self.annotation}))

    def put(self, x, v):
        return self if x == self.param else Fun(self.param, self.annotation, self.body.put(x, v))


class Apply(Term):
    def __init__(self, fun: Term, arg: Term):
        self.fun, self.arg = fun, arg

    def check(self, env):
        if not isinstance(t := self.fun.check(env), Arrow):
            raise Mismatch("this is not a function")
        expect(self.arg, env, t.source)
        return t.target

    def put(self, x, v):
        return Apply(self.fun.put(x, v), self.arg.put(x, v))

    def step(self):
        if not self.fun.is_value:
            return Apply(self.fun.step(), self.arg)
        return self.fun.body.put(self.fun.param, self.arg) if self.arg.is_value else Apply(self.fun, self.arg.step())


class Rec(Term):
    def __init__(self, fields: dict[str, Term]):
        self.fields = fields
        self.is_value = all(e.is_value for e in fields.values())

    def check(self, env):
        return Row({k: e.check(env) for k, e in self.fields.items()})

    def put(self, x, v):
        return Rec({k: e.put(x, v) for k, e in self.fields.items()})

    def step(self):
        for k, e in self.fields.items():
            if not e.is_value:
                self.fields[k] = e.step()
                return Rec(self.fields)


class Dot(Term):
    def __init__(self, record: Term, label: str):
        self.record, self.label = record, label

    def check(self, env):
        if not (isinstance(t := self.record.check(env), Row) and self.label in t.fields):
            raise Mismatch(f"there is no field {self.label}")
        return t.fields[self.label]

    def put(self, x, v):
        return Dot(self.record.put(x, v), self.label)

    def step(self):
        return self.record.fields[self.label] if self.record.is_value else Dot(self.record.step(), self.label)


LANGUAGE = interpreter(
    "subtyping",
    terms=Term,
    types=Type,
    variable=Name,
    true=Const(True),
    false=Const(False),
    binders={Fun: {"body": "param"}},
    type_of=lambda e, env: e.check(env),
    rejects=Mismatch,
    fits=subtype,
    step=lambda e: e.step(),
    is_value=lambda e: e.is_value,
)
