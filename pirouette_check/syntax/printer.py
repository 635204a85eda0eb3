"""Everything as text, with names. Choreographies come out in the syntax that the parser reads."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from ..calculus import binding, chor, ctrl
from ..calculus import label as labels
from ..calculus.binding import GLOBAL, LOCAL, Hint, Space, Term
from ..calculus.guard import Guarded, guard
from ..calculus.language import Language, LocalType
from ..calculus.redex import Redex
from ..runtime.trees import Tree

Scope = Mapping[Space, tuple[str, ...]]  # the name of each variable, innermost first
ATOM = re.compile(r"""[^\W\d]\w*'*|[0-9]+|\*|\(\)|"(?:[^"\\\n]|\\.)*\"""")
KEYWORDS = frozenset({"if", "then", "else", "let", "in", "fun"})
ANY, APPLICATION, SIMPLE = range(3)  # what may stand in a position without parentheses
UNSUBSTITUTED = Hint(("F",), -1)  # this offset marks a variable that a misprinted rule leaves free
LABELS = {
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


def show(language: Language | Guarded, x: Any) -> str:
    """A choreography, control program, system, type, redex or label, as text."""
    return Printer(guard(language)).show(x)


class Printer:
    """`names` are those of the free variables. In a system, a location's are its program's local ones."""

    def __init__(self, lang: Guarded, names: Scope | None = None, indent: bool = False) -> None:
        self.lang, self.names, self.indent = lang, names or {}, indent

    def at(self, l: str) -> Printer:
        """A printer for l's control program."""
        return Printer(self.lang, {**self.names, LOCAL: self.names.get(l, ())}, self.indent)

    def show(self, x: Any) -> str:
        """A term, type, redex, label or system; None is what is undefined, and a string stands as it is."""
        if isinstance(x, Term):
            scope = dict(self.names)
            for space, mask in binding.free_variables(self.lang)(x).items():
                known = scope.get(space, ())
                scope[space] = known + free_names(space, len(known), mask.bit_length())
            return self._term(x, scope, ANY, "\n" if self.indent else " ")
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
        if isinstance(τ, chor.LocalArrow):
            return f"{self._at(τ.l, τ.t)} -> {self._type(τ.result)}"
        if isinstance(τ, chor.GlobalArrow):
            param = self._type(τ.param)
            return f"{param if isinstance(τ.param, chor.At) else f'({param})'} => {self._type(τ.result)}"
        assert isinstance(τ, chor.At)
        return self._at(τ.l, τ.t)

    def _label(self, x: Tree) -> str:
        fields = {}
        for name in x.FIELDS:
            value = getattr(x, name)
            if name in ("v", "e1", "e2"):
                value = _atom(self.lang.text(value))
            fields[name] = self._label(value) if name == "inner" else value
        if pattern := LABELS.get(type(x)):
            return pattern.format(**fields)
        return type(x).__name__ + (f"({', '.join(fields.values())})" if fields else "")

    def bind(self, t: Any, scope: Scope) -> tuple[Sequence[str], Scope]:
        """Names for the variables that t binds in its body. A hint is kept unless it would capture."""
        chosen: list[str] = []
        inner = dict(scope)
        spaces, used = t.bound_in("body"), binding.free_variables(self.lang)(t.body)
        for i, space in enumerate(spaces):
            outer = inner.get(space, ())
            visible = used.get(space, 0) >> spaces[i:].count(space)
            taken = {outer[n] for n in binding.indices(visible)}
            taken |= {*chosen} if space == GLOBAL else set()
            stem = "x" if space != GLOBAL else "X" if i else "F"
            name = "".join(t.hint.names[i : i + 1]) or f"{stem}{len(outer)}"
            if name in taken:
                name = next(fresh for n in count(1) if (fresh := f"{name.rstrip(chr(39))}_{n}") not in taken)
            chosen.append(name)
            inner[space] = (name, *outer)
        return chosen, inner

    def _term(self, t: Any, scope: Scope, level: int, gap: str) -> str:
        """`gap` separates lines: a space, or a newline with the indentation."""
        names, inner = self.bind(t, scope) if t.BINDS.get("body") else ((), scope)
        deeper = gap + "  " if self.indent and len(gap) < 80 else gap

        def sub(name: str, level: int = ANY, gap: str = gap) -> str:
            return self._term(getattr(t, name), inner if name == "body" else scope, level, gap)

        def branch(name: str) -> str:
            return deeper + sub(name, ANY if self.indent else APPLICATION, deeper)

        def typed(annotation: Any, show: Any = self._type) -> str:
            return "" if annotation is None else f" : {show(annotation)}"

        e = self.lang.show(t.e, scope.get(t.local_space(), ())) if t.AT else ""
        own = ANY
        match t:
            case binding.Variable():
                own, text = SIMPLE, scope[GLOBAL][t.index]
                if t.hint.offset == UNSUBSTITUTED.offset:
                    text = t.hint.names[0]
            case chor.Done():
                own, text = SIMPLE, f"{t.l}.{_atom(e)}"
            case chor.Send():
                text = f"{t.l1}.{_atom(e)} ~> {t.l2}.{names[0]};{gap}{sub('body')}"
            case chor.Sync():
                text = f"{t.l1}[{t.d}] ~> {t.l2};{gap}{sub('body')}"
            case chor.If() | ctrl.If():
                test = f"{t.l}.{_atom(e)}" if isinstance(t, chor.If) else _atom(e)
                text = f"if {test} then{branch('then')}{gap}else{branch('orelse')}"
            case chor.DefLocal() | ctrl.LetRet():
                x = f"{t.l}.{names[0]}" if isinstance(t, chor.DefLocal) else f"ret({names[0]})"
                text = f"let {x} := {sub('arg', APPLICATION, deeper)} in{gap}{sub('body')}"
            case chor.FunLocal():
                header = f"{names[0]}({t.l}.{names[1]}{typed(t.param, self.lang.show_type)}){typed(t.result)}"
                text = f"fun {header} :={deeper}{sub('body', ANY, deeper)}"
            case chor.FunGlobal():
                header = f"{names[0]}({names[1]}{typed(t.param)}){typed(t.result)}"
                text = f"fun {header} :={deeper}{sub('body', ANY, deeper)}"
            case ctrl.FunLocal() | ctrl.FunGlobal():
                text = f"fun {names[0]}({names[1]}) :={deeper}{sub('body', ANY, deeper)}"
            case chor.AppLocal() | ctrl.AppLocal():
                at = f"{t.l}." if isinstance(t, chor.AppLocal) else ""
                own, text = APPLICATION, f"{sub('fun', APPLICATION)} @ {at}{_atom(e)}"
            case chor.AppGlobal() if is_naming(t):
                (_, X), inner = self.bind(t.fun, scope)
                body = self._term(t.fun.subterms()[0], inner, ANY, gap)
                text = f"let {X} := {sub('arg', APPLICATION, deeper)} in{gap}{body}"
            case chor.AppGlobal() | ctrl.AppGlobal():
                own, text = APPLICATION, f"{sub('fun', APPLICATION)} {sub('arg', SIMPLE, deeper)}"
            case ctrl.Unit():
                own, text = SIMPLE, "()"
            case ctrl.Ret():
                own, text = SIMPLE, f"ret({e})"
            case ctrl.Send():
                text = f"send {_atom(e)} to {t.l};{gap}{sub('body')}"
            case ctrl.Recv():
                text = f"receive {names[0]} from {t.l};{gap}{sub('body')}"
            case ctrl.Choose():
                text = f"choose {t.d} for {t.l};{gap}{sub('body')}"
            case _:
                arms = [f"{gap}| {name[0].upper()} =>{branch(name)}" for name in t.BINDS]
                text = f"allow {t.l} choice{''.join(arms)}"
        return f"({text})" if own < level else text
