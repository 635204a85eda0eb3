"""Everything as text, with names. Choreographies come out in the syntax that the parser reads."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count

from ..calculus import binding, chor, ctrl
from ..calculus import label as labels
from ..calculus.binding import GLOBAL, LOCAL, Hint, Space, Term
from ..calculus.language import Language, LocalType
from ..calculus.machinery.forms import Form, is_new
from ..calculus.machinery.guard import Guarded, guard
from ..calculus.machinery.sorts import EXPR, LOCAL_TYPE, LOCS, TYPE
from ..calculus.redex import Redex
from ..runtime.calls import watched
from ..runtime.errors import Fault, Hung

Scope = Mapping[Space, tuple[str, ...]]  # the name of each variable, innermost first
ATOM = re.compile(r"""[^\W\d]\w*'*|[0-9]+|\*|\(\)|"(?:[^"\\\n]|\\.)*\"""")
KEYWORDS = frozenset({"if", "then", "else", "let", "in", "fun"})
ANY, APPLICATION, SIMPLE = range(3)  # what may stand in a position without parentheses
UNSUBSTITUTED = Hint(offset=-1)  # this offset marks a variable that a misprinted rule leaves free
LABELS: dict[type[Form], str] = {
    labels.Iota: "ι",
    labels.IotaSync: "ι-sync",
    labels.Send: "{v} ~> {l}",
    labels.Recv: "{l}.{v} ~>",
    labels.Choose: "[{d}] ~> {l}",
    labels.Allow: "{l}[{d}] ~>",
    labels.Comm: "{l1}.{v} ~> {l2}",
    labels.Choice: "{l1}[{d}] ~> {l2}",
}


def free_names(space: Space, start: int, stop: int) -> tuple[str, ...]:
    """Free variable n is called yn, or Yn if it stands for a choreography or control program."""
    return tuple(f"{'Y' if space == GLOBAL else 'y'}{n}" for n in range(start, stop))


def _atom(text: str) -> str:
    return text if ATOM.fullmatch(text) and text not in KEYWORDS else f"({text})"


def is_naming(C: Term) -> bool:
    """Whether C was written `let X := C1 in C2`. That stands for a call of a function that has no name."""
    return isinstance(C, chor.AppGlobal) and isinstance(C.fun, chor.FunGlobal) and C.fun.hint.names[:1] == ("",)


def brief(text: str, most: int) -> str:
    return text if len(text) <= most else text[:most] + "…"


def binder_names(t: Term, name: str) -> Sequence[str]:
    """What the author called the variables that are bound in one subterm. A hint lists those of each in turn."""
    fields = list(t.BINDS)
    before = sum(len(t.bound_in(earlier)) for earlier in fields[: fields.index(name)])
    return t.hint.names[before : before + len(t.bound_in(name))]


def show(language: Language | Guarded, x: object) -> str:
    """A choreography, control program, system, type, redex or label, as text."""
    return Printer(guard(language)).show(x)


class Printer:
    """`names` are those of the free variables. In a system, a location's are its program's local ones.

    If it is to be `readable` by the parser, a new form does not get to print itself.
    """

    def __init__(self, lang: Guarded, names: Scope | None = None, indent: bool = False, readable: bool = False) -> None:
        self.lang = lang
        self.names = names or {}
        self.indent = indent
        self.readable = readable

    def at(self, l: str) -> Printer:
        """A printer for l's control program."""
        return Printer(self.lang, {**self.names, LOCAL: self.names.get(l, ())}, self.indent)

    def scope(self, t: Term) -> Scope:
        """With a name for each free variable of t."""
        scope = dict(self.names)
        for space, mask in binding.free_variables(self.lang)(t).items():
            known = scope.get(space, ())
            scope[space] = known + free_names(space, len(known), mask.bit_length())
        return scope

    def show(self, x: object) -> str:
        """A term, type, redex, label or system; None is what is undefined, and a string stands as it is."""
        if isinstance(x, Term):
            return self._term(x, self.scope(x), ANY, "\n" if self.indent else " ")
        if isinstance(x, chor.Type):
            return self._type(x)
        if isinstance(x, Redex | labels.Label):
            return self._label(x)
        if isinstance(x, ctrl.System):
            return "  ‖  ".join(f"{l} ▷ {self.at(l).show(E)}" for l, E in x.items()) or "(no locations)"
        if isinstance(x, list):
            return "; or ".join(map(self.show, x)) or "none"
        if isinstance(x, dict):
            return "; ".join(f"{key}: {self.show(value)}" for key, value in x.items())
        if isinstance(x, tuple):
            return "  to  ".join(map(self.show, x))
        if isinstance(x, frozenset | set):
            return "{" + ", ".join(sorted(map(str, x))) + "}"
        return "undefined" if x is None else str(x)

    def _at(self, l: str, t: LocalType) -> str:
        return f"{l}.{_atom(self.lang.show_type(t))}"

    def _type(self, τ: chor.Type) -> str:
        if isinstance(τ, chor.At):
            return self._at(τ.l, τ.t)
        if isinstance(τ, chor.LocalArrow):
            return f"{self._at(τ.l, τ.t)} -> {self._type(τ.result)}"
        if isinstance(τ, chor.GlobalArrow):
            param = self._type(τ.param)
            if isinstance(τ.param, chor.LocalArrow | chor.GlobalArrow):
                param = f"({param})"
            return f"{param} => {self._type(τ.result)}"
        return self._new_form(τ, {name: self._field(τ, name) for name in τ.FIELDS})

    def _label(self, x: Form) -> str:
        fields = {name: self._field(x, name) for name in x.FIELDS}
        if pattern := LABELS.get(type(x)):
            return pattern.format(**fields)
        return self._by_itself(x, fields) or type(x).__name__ + (f"({', '.join(fields.values())})" if fields else "")

    def _field(self, node: Form, name: str) -> str:
        """Any field but a subterm. A local term here is taken to stand alone."""
        sort = node.SORTS[name]
        value = getattr(node, name)
        if sort == EXPR:
            return _atom(self.lang.text(value))
        return self._at("_", value) if sort == LOCAL_TYPE else self.show(frozenset(value) if sort == LOCS else value)

    def _by_itself(self, node: Form, fields: dict[str, str]) -> str | None:
        """What a new form's own `show` makes of the texts of its fields."""
        if not self.readable and (own := getattr(node, "show", None)):
            with suppress(Fault, Hung):  # so that no finding is lost for want of a printer
                return watched(f"{type(node).__name__}.show", lambda: str(own(**fields) or ""), fault=Fault)()
        return None

    def _new_form(self, node: Form, fields: dict[str, str]) -> str:
        return self._by_itself(node, fields) or f"{type(node).__name__}{{{', '.join(fields.values())}}}"

    def _new_term(self, t: Term, scope: Scope) -> str:
        fields = {}
        for name, sort in t.SORTS.items():
            if name in t.BINDS:
                names, inner = self.bind(t, scope, name)
                binders = "".join(f"{x} => " for x in names)
                fields[name] = binders + self._term(getattr(t, name), inner, ANY, " ")
            elif sort == EXPR:
                at = f"{t.local_space()}." if isinstance(t, chor.Chor) else ""
                fields[name] = at + self._local(t, name, scope)
            else:
                fields[name] = (": " if sort in (TYPE, LOCAL_TYPE) else "") + self._field(t, name)
        return self._new_form(t, fields)

    def _local(self, t: Term, name: str, scope: Scope) -> str:
        return _atom(self.lang.show(getattr(t, name), scope.get(t.local_space(), ())))

    def bind(self, t: Term, scope: Scope, name: str = "body") -> tuple[list[str], Scope]:
        """A name for each binder of a subterm, and the scope there. A hint is kept unless it would capture."""
        chosen: list[str] = []
        inner = dict(scope)
        used = binding.free_variables(self.lang)(getattr(t, name))
        still_to_bind = t.bound_in(name)
        hints = list(binder_names(t, name))
        for entry in t.BINDS[name]:
            where = getattr(t, entry, entry)
            spaces = [where] if isinstance(where, str) else sorted(where)
            taken = set(chosen) if entry == GLOBAL else set()
            for space in spaces:
                visible = used.get(space, 0) >> still_to_bind.count(space)
                taken |= {inner[space][n] for n in binding.indices(visible)}
                still_to_bind.remove(space)
            stem = "x" if entry != GLOBAL else "X" if chosen or is_new(type(t)) else "F"
            depth = max([len(inner.get(space, ())) for space in spaces], default=0)
            x = (hints[0] if hints and spaces else "") or f"{stem}{depth}"
            del hints[: len(spaces)]
            if x in taken:
                x = next(fresh for n in count(1) if (fresh := f"{x.rstrip(chr(39))}_{n}") not in taken)
            chosen.append(x)
            inner |= {space: (x, *inner.get(space, ())) for space in spaces}
        return chosen, inner

    def _term(self, t: Term, scope: Scope, level: int, gap: str) -> str:
        """`gap` separates lines: a space, or a newline with the indentation."""
        if is_new(type(t)):
            text = self._new_term(t, scope)
            return f"({text})" if level > ANY and " " in text and text[-1] not in ")}" else text
        text = self._papers_form(t, scope, gap)
        if isinstance(t, binding.Variable | chor.Done | ctrl.Unit | ctrl.Ret):
            return text
        is_call = isinstance(t, chor.AppLocal | chor.AppGlobal | ctrl.AppLocal | ctrl.AppGlobal) and not is_naming(t)
        return text if level <= (APPLICATION if is_call else ANY) else f"({text})"

    def _papers_form(self, t: Term, scope: Scope, gap: str) -> str:
        names, inner = self.bind(t, scope) if t.BINDS.get("body") else ([], scope)
        deeper = gap + "  " if self.indent and len(gap) < 80 else gap

        def sub(name: str, level: int = ANY, gap: str = gap) -> str:
            return self._term(getattr(t, name), inner if name == "body" else scope, level, gap)

        def branch(name: str) -> str:
            return deeper + sub(name, ANY if self.indent else APPLICATION, deeper)

        def typed(τ: chor.Type | None) -> str:
            return "" if τ is None else f" : {self._type(τ)}"

        def function(header: str) -> str:
            return f"fun {header} :={deeper}{sub('body', ANY, deeper)}"

        def let(variable: str, body: str) -> str:
            return f"let {variable} := {sub('arg', APPLICATION, deeper)} in{gap}{body}"

        def located() -> str:
            at = f"{t.local_space()}." if isinstance(t, chor.Chor) else ""
            return at + self._local(t, "e", scope)

        match t:
            case binding.Variable():
                return t.hint.names[0] if t.hint.offset == UNSUBSTITUTED.offset else scope[GLOBAL][t.index]
            case chor.Done():
                return located()
            case chor.Send():
                return f"{located()} ~> {t.l2}.{names[0]};{gap}{sub('body')}"
            case chor.Sync():
                return f"{t.l1}[{t.d}] ~> {t.l2};{gap}{sub('body')}"
            case chor.If() | ctrl.If():
                return f"if {located()} then{branch('then')}{gap}else{branch('orelse')}"
            case chor.DefLocal():
                return let(f"{t.l}.{names[0]}", sub("body"))
            case ctrl.LetRet():
                return let(f"ret({names[0]})", sub("body"))
            case chor.FunLocal():
                param = "" if t.param is None else f" : {self.lang.show_type(t.param)}"
                return function(f"{names[0]}({t.l}.{names[1]}{param}){typed(t.result)}")
            case chor.FunGlobal():
                return function(f"{names[0]}({names[1]}{typed(t.param)}){typed(t.result)}")
            case ctrl.FunLocal() | ctrl.FunGlobal():
                return function(f"{names[0]}({names[1]})")
            case chor.AppLocal() | ctrl.AppLocal():
                return f"{sub('fun', APPLICATION)} @ {located()}"
            case chor.AppGlobal() if is_naming(t):
                (_, X), within = self.bind(t.fun, scope)
                return let(X, self._term(t.fun.subterms()[0], within, ANY, gap))
            case chor.AppGlobal() | ctrl.AppGlobal():
                return f"{sub('fun', APPLICATION)} {sub('arg', SIMPLE, deeper)}"
            case ctrl.Unit():
                return "()"
            case ctrl.Ret():
                return f"ret({self.lang.show(t.e, scope.get(LOCAL, ()))})"
            case ctrl.Send():
                return f"send {located()} to {t.l};{gap}{sub('body')}"
            case ctrl.Recv():
                return f"receive {names[0]} from {t.l};{gap}{sub('body')}"
            case ctrl.Choose():
                return f"choose {t.d} for {t.l};{gap}{sub('body')}"
        assert isinstance(t, ctrl.Allow)
        arms = [f"{gap}| {name[0].upper()} =>{branch(name)}" for name in t.BINDS]
        return f"allow {t.l} choice{''.join(arms)}"
