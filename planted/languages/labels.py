"""A language of records and variants, with a type-directed generator, and faults about labels to switch on in it."""

from dataclasses import dataclass

from pirouette_check import IllTyped, Language

LABELS = "pqrs"


@dataclass(frozen=True)
class Product:
    fields: tuple  # of (label, type), sorted


@dataclass(frozen=True)
class Sum:
    cases: tuple  # likewise


@dataclass(frozen=True)
class Var:
    index: int


@dataclass(frozen=True)
class Const:
    value: bool | str


@dataclass(frozen=True)
class Record:
    fields: tuple  # of (label, term), in any order


@dataclass(frozen=True)
class Get:
    record: object
    label: str


@dataclass(frozen=True)
class Put:
    record: object
    label: str
    new: object


@dataclass(frozen=True)
class Tag:
    label: str
    payload: object
    type: Sum


@dataclass(frozen=True)
class Case:
    subject: object
    arms: tuple  # of (label, term), each of which binds the payload


FAULTS = [
    "a record may repeat a label",
    "a missing field has the first field's type",
    "an update may add a field",
    "an update may change a field's type",
    "a tag need not be in its type",
    "a tag's payload may have any case's type",
    "a case may lack an arm",
    "a case only counts its arms",
    "only the first two arms are compared",
    "arms are typed by position",
]


def lookup(pairs, label):
    return next((x for key, x in pairs if key == label), None)


class Labels(Language):
    name = "labels"
    true, false, bool_type = Const(True), Const(False), "bool"

    def __init__(self, fault=None):
        assert fault is None or fault in FAULTS
        self.fault = fault

    def var(self, n):
        return Var(n)

    def substitute(self, e, σ):
        def lifted(n):
            return Var(0) if n == 0 else self.rename(σ(n - 1), lambda m: m + 1)

        match e:
            case Var(n):
                return σ(n)
            case Record(fields):
                return Record(tuple((label, self.substitute(x, σ)) for label, x in fields))
            case Get(record, label):
                return Get(self.substitute(record, σ), label)
            case Put(record, label, new):
                return Put(self.substitute(record, σ), label, self.substitute(new, σ))
            case Tag(label, payload, t):
                return Tag(label, self.substitute(payload, σ), t)
            case Case(subject, arms):
                return Case(self.substitute(subject, σ), tuple((key, self.substitute(x, lifted)) for key, x in arms))
        return e

    def is_value(self, e):
        match e:
            case Record(fields):
                return all(self.is_value(x) for _, x in fields)
            case Tag(_, payload, _):
                return self.is_value(payload)
        return isinstance(e, Const)

    def steps(self, e):
        match e:
            case Record(fields):
                for i, (label, x) in enumerate(fields):
                    if not self.is_value(x):
                        return [Record((*fields[:i], (label, y), *fields[i + 1 :])) for y in self.steps(x)]
            case Tag(label, payload, t):
                return [Tag(label, y, t) for y in self.steps(payload)]
            case Get(record, label) if not self.is_value(record):
                return [Get(y, label) for y in self.steps(record)]
            case Get(Record(fields), label) if lookup(fields, label):
                return [lookup(fields, label)]
            case Put(record, label, new) if not self.is_value(record):
                return [Put(y, label, new) for y in self.steps(record)]
            case Put(record, label, new) if not self.is_value(new):
                return [Put(record, label, y) for y in self.steps(new)]
            case Put(Record(fields), label, new) if lookup(fields, label):
                return [Record(tuple((key, new if key == label else x) for key, x in fields))]
            case Case(subject, arms) if not self.is_value(subject):
                return [Case(y, arms) for y in self.steps(subject)]
            case Case(Tag(label, payload, _), arms) if lookup(arms, label):
                return [self.substitute(lookup(arms, label), lambda n: payload if n == 0 else Var(n - 1))]
        return []

    def need(self, condition, why, unless=""):
        if not condition and self.fault != unless:
            raise IllTyped(why)

    def type_of(self, context, e):
        match e:
            case Var(n) if n < len(context):
                return context[n]
            case Const(value):
                return "bool" if isinstance(value, bool) else "text"
            case Record(fields):
                self.need(len(dict(fields)) == len(fields), "a label is repeated", "a record may repeat a label")
                return Product(tuple(sorted({label: self.type_of(context, x) for label, x in fields}.items())))
            case Get(record, label) if isinstance(t := self.type_of(context, record), Product) and t.fields:
                self.need(lookup(t.fields, label), "no such field", "a missing field has the first field's type")
                return lookup(t.fields, label) or t.fields[0][1]
            case Put(record, label, new) if isinstance(t := self.type_of(context, record), Product):
                u = self.type_of(context, new)
                self.need(lookup(t.fields, label), "no such field", "an update may add a field")
                self.need(lookup(t.fields, label) in (u, None), "another type", "an update may change a field's type")
                return t
            case Tag(label, payload, Sum(cases) as t) if well_formed(t):
                u = self.type_of(context, payload)
                self.need(lookup(cases, label), "no such case", "a tag need not be in its type")
                self.need(u in dict(cases).values(), "no case has this payload")
                self.need(
                    lookup(cases, label) in (u, None), "another payload", "a tag's payload may have any case's type"
                )
                return t
            case Case(subject, arms) if arms and isinstance(t := self.type_of(context, subject), Sum):
                return self._type_of_arms(context, t.cases, arms)
        raise IllTyped(f"no rule gives this {type(e).__name__} a type")

    def _type_of_arms(self, context, cases, arms):
        self.need(all(lookup(cases, label) for label, _ in arms), "no such case")
        self.need(len(dict(arms)) == len(arms), "an arm is repeated", "a case only counts its arms")
        self.need(len(arms) == len(cases), "an arm is missing", "a case may lack an arm")
        payloads = [lookup(cases, label) for label, _ in arms]
        if self.fault == "arms are typed by position":
            payloads = [t for _, t in cases]
        types = [self.type_of((t, *context), arm) for t, (_, arm) in zip(payloads, arms, strict=True)]
        self.need(len(set(types[:2])) == 1, "the arms differ")
        self.need(len(set(types)) == 1, "the arms differ", "only the first two arms are compared")
        return types[0]

    def generate_type(self, choose, depth=2):
        if not depth or choose.chance(50):
            return choose.pick(["bool", "text"])
        return choose.pick([Product, Sum])(self._row(choose, depth - 1))

    def _row(self, choose, depth, **given):
        row = {choose.pick(LABELS): self.generate_type(choose, depth) for _ in range(1 + choose.below(3))}
        return tuple(sorted((row | given).items()))

    def generate(self, choose, context, t, size):
        def sub(t, share, *bound):
            return self.generate(choose, (*bound, *context), t, (size - 1) // share)

        if size > 2 and choose.chance(60):
            if isinstance(t, Product) and choose.chance(40):
                label, u = choose.pick(t.fields)
                return Put(sub(t, 2), label, sub(u, 2))
            if choose.chance(50):
                label = choose.pick(LABELS)
                return Get(sub(Product(self._row(choose, 1, **{label: t})), 1), label)
            cases = self._row(choose, 1)
            share = len(cases) + 1
            return Case(sub(Sum(cases), share), tuple((label, sub(t, share, u)) for label, u in cases))
        if (variables := [n for n, bound in enumerate(context) if bound == t]) and choose.chance(60):
            return Var(choose.pick(variables))
        match t:
            case Product(fields):
                return Record(tuple((label, sub(u, len(fields))) for label, u in fields))
            case Sum(cases):
                label, u = choose.pick(cases)
                return Tag(label, sub(u, 1), t)
        return Const(choose.chance(50) if t == "bool" else choose.pick(["", "hello"]))


def well_formed(t):
    match t:
        case Product(row) | Sum(row):
            return [label for label, _ in row] == sorted(dict(row)) and all(well_formed(u) for _, u in row)
    return t in ("bool", "text")


LANGUAGE = Labels()
