"""Reading `.chor` text into terms. The local language reads the atoms and the local types."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import islice

from lark import Token

from ..calculus import Variant, chor
from ..calculus.binding import GLOBAL, Hint, Space
from ..calculus.chor import Chor, Type
from ..calculus.language import Expr, LocalType
from ..calculus.machinery.forms import Form, malformed
from ..calculus.machinery.guard import Guarded
from ..calculus.machinery.sorts import CHOR, EXPR, LOC, LOCAL_TYPE, LOCS, NUMBER, SIDE, TYPE, Sort
from ..calculus.machinery.variants import forms_by_name
from ..runtime.caching import per_language
from ..runtime.parsing import MAX_NESTING, Node, spread
from . import slips
from .grammar import TOO_DEEP, parser, syntax_tree
from .lexemes import LocalText, local_text, names_in
from .source import Source, SourceError

TWO_LABELS = (
    "expected `L` or `R`, but found `{}`\n"
    "Pirouette has only these two labels; to choose among more, nest one `if` in another, and announce each"
)
FIELD_EXAMPLES = {
    LOC: "a location, such as `A`",
    LOCS: "a set of locations, such as `{A, B}`",
    SIDE: "`L` or `R`",
    NUMBER: "a number",
    EXPR: "a local term with its location, such as `A.true`",
    LOCAL_TYPE: "a local type, such as `_.bool` in a type or `: _.bool` in a term",
    TYPE: "a type, such as `A.bool` in a type or `: A.bool` in a term",
    CHOR: "a choreography",
}
TYPE_RULES = ("at", "local_arrow", "global_arrow", "new_type")


def _start(node: Node | Token) -> int:
    while not isinstance(node, Token):
        node = node.children[0]
    return node.start_pos or 0


def _between(source: Source, first: Token, last: Token, base: int = 0) -> LocalText:
    """The one token, or what lies between two."""
    start, end = (first.start_pos, first.end_pos) if first is last else (first.end_pos, last.start_pos)
    return local_text(source.text, base + (start or 0), base + (end or 0))


def written_term(source: Source, start: int) -> LocalText:
    """The local text of the l.e that starts here."""
    tokens = parser().lex(source.text[start:])
    first = last = next(islice(tokens, 2, None))
    depth = int(first.type == "LPAR")
    while depth:
        last = next(tokens)
        depth += (last.type == "LPAR") - (last.type == "RPAR")
    return _between(source, first, last, start)


@per_language
def _variable_test(lang: Guarded) -> Callable[[str], bool]:
    @lru_cache(maxsize=1 << 12)
    def is_variable(word: str) -> bool:
        """False for the local language's keywords."""
        try:
            return bool(lang.parse(word, [word]) == lang.var(0))
        except ValueError:
            return False

    return is_variable


class Reader:
    """Turns names into indices. An unbound name becomes a free variable, which `free` records."""

    def __init__(
        self,
        lang: Guarded,
        source: Source,
        variant: Variant | None = None,
        free: Callable[[Space], Sequence[str]] = lambda _: (),
    ) -> None:
        self.lang = lang
        self.source = source
        self.free: dict[Space, list[str]] = {}
        self._given = free
        self._forms = forms_by_name(variant)
        self._bound: dict[Space, tuple[str, ...]] = {}

    def choreography(self) -> Chor:
        return self._chor(syntax_tree(self.source, "chor"), 0)

    def choreography_type(self) -> Type:
        return self._type(syntax_tree(self.source, "type"), 0)

    def _error(self, node: Node | Token, message: str) -> SourceError:
        return self.source.error("syntax", _start(node), message)

    def _scope(self, space: Space, words: Sequence[str] = ()) -> tuple[str, ...]:
        bound = self._bound.get(space, ())
        free = self.free.setdefault(space, list(self._given(space)))
        free += dict.fromkeys(word for word in words if word not in bound and word not in free)
        return (*bound, *free)

    # Local terms and types

    def _local(self, what: str, first: Token, last: Token, read: Callable[[str], object]) -> object:
        text, offsets = _between(self.source, first, last)
        try:
            return read(text)
        except ValueError as error:
            within = getattr(error, "offset", None)
            offset = offsets[min(within, len(text))] if isinstance(within, int) else _start(first)
            advice = slips.advice(self.source.text, offset, slips.ANYWHERE) if isinstance(within, int) else None
            raise self.source.error("syntax", offset, f"in this {self.lang.name} {what}: {advice or error}") from None

    def _expr(self, l: str, atom: Node) -> Expr:
        return self._local("term", atom.children[0], atom.children[-1], lambda text: self._parsed(str(l), text or "()"))

    def _local_type(self, first: Token, last: Token) -> LocalType:
        return self._local("type", first, last, self.lang.parse_type)

    def _parsed(self, l: str, text: str) -> Expr:
        """A word becomes a free variable only if the text cannot be read without it: it may be predefined."""
        while True:
            scope = self._scope(l)
            try:
                return self.lang.parse(text, scope)
            except ValueError as error:
                within = getattr(error, "offset", None)
                words = [word for at, word in names_in(text) if within in (None, at) and word not in scope]
                if not (unknown := [word for word in words if _variable_test(self.lang)(word)]):
                    raise
                self._scope(l, unknown)

    # Types

    def _type(self, node: Node, depth: int) -> Type:
        depth = self._deeper(node, depth)
        match spread(node):
            case "at", l, t:
                return chor.At(str(l), self._local_type(t.children[0], t.children[-1]))
            case "local_arrow", l, t, result:
                return chor.LocalArrow(
                    str(l), self._local_type(t.children[0], t.children[-1]), self._type(result, depth)
                )
            case "global_arrow", param, result:
                return chor.GlobalArrow(self._type(param, depth), self._type(result, depth))
        new = self._new_form(TYPE, node, depth)
        assert isinstance(new, Type)
        return new

    def _annotation(self, node: Node | None, depth: int) -> Type | None:
        return None if node is None else self._type(node, depth)

    # Choreographies

    def _deeper(self, node: Node, depth: int) -> int:
        if depth > MAX_NESTING:
            raise self._error(node, TOO_DEEP)
        return depth + 1

    def _under(self, node: Node, depth: int, *binders: tuple[Space, Token | str]) -> Chor:
        outer = self._bound
        for space, name in binders:
            if space != GLOBAL and isinstance(name, Token) and not _variable_test(self.lang)(str(name)):
                raise self._error(name, f"`{name}` is no variable in {self.lang.name}")
            self._bound = {**self._bound, str(space): (str(name), *self._bound.get(space, ()))}
        body = self._chor(node, depth)
        self._bound = outer
        return body

    def _side(self, d: Token) -> str:
        if d not in ("L", "R"):
            raise self._error(d, TWO_LABELS.format(d))
        return str(d)

    def _chor(self, node: Node, depth: int) -> Chor:
        depth = self._deeper(node, depth)

        def hint(*names: str, local: Token | None = None, marks: tuple[int, ...] = ()) -> Hint:
            return Hint(tuple(map(str, names)), _start(node), local.start_pos if local else None, marks)

        def sub(child: Node, *binders: tuple[Space, Token | str]) -> Chor:
            return self._under(child, depth, *binders)

        match spread(node):
            case "var", X:
                return chor.Var(self._scope(GLOBAL, [str(X)]).index(X), hint=hint(X))
            case "done", l, e:
                return chor.Done(str(l), self._expr(l, e), hint=hint(local=l))
            case "send", l1, e, l2, x, body:
                return chor.Send(str(l1), self._expr(l1, e), str(l2), sub(body, (l2, x)), hint=hint(x, local=l1))
            case "sync", l1, d, l2, body:
                return chor.Sync(str(l1), self._side(d), str(l2), sub(body), hint=hint(marks=(_start(d),)))
            case "if", _, l, e, then_word, then, else_word, orelse:
                marks = then_word.end_pos, else_word.end_pos
                return chor.If(str(l), self._expr(l, e), sub(then), sub(orelse), hint=hint(local=l, marks=marks))
            case "let", _, l, x, arg, body:
                return chor.DefLocal(str(l), sub(arg), sub(body, (l, x)), hint=hint(x))
            case "naming", _, X, arg, body:  # rewriting/naming.py fills in the annotations
                named = sub(arg)
                function = chor.FunGlobal(sub(body, (GLOBAL, ""), (GLOBAL, X)), hint=hint("", X))
                return chor.AppGlobal(function, named, hint=hint())
            case "fun_local", _, F, l, x, colon, _, close, result, body:
                t = self._local_type(colon, close) if colon else None
                τ = self._annotation(result, depth)
                return chor.FunLocal(str(l), sub(body, (GLOBAL, F), (l, x)), t, τ, hint=hint(F, x))
            case "fun_global", _, F, X, param, result, body:
                τ1 = self._annotation(param, depth)
                τ2 = self._annotation(result, depth)
                return chor.FunGlobal(sub(body, (GLOBAL, F), (GLOBAL, X)), τ1, τ2, hint=hint(F, X))
            case "app_local", fun, l, e:
                return chor.AppLocal(str(l), sub(fun), self._expr(l, e), hint=hint(local=l))
            case "app_global", fun, arg:
                return chor.AppGlobal(sub(fun), sub(arg), hint=hint())
        new = self._new_form(CHOR, node, depth)
        assert isinstance(new, Chor)
        return new

    # A variant's new forms

    def _new_form(self, sort: Sort, node: Node, depth: int) -> Form:
        """Name{field, ...}, with the fields in the order of their declaration."""
        name, *written = node.children
        form = self._forms.get((sort, name))
        if form is None:
            raise self._error(name, f"there is no {sort.name} form `{name}`; give the variant that has it as --variant")
        if len(written) != len(form.FIELDS):
            raise self._error(
                name, f"`{name}` has the fields {{{', '.join(form.FIELDS)}}}, but {len(written)} are given"
            )
        given: dict[str, Node] = dict(zip(form.FIELDS, written, strict=True))
        # Locations come first, since they say where the local terms and the binders are.
        fields = {
            field: self._field(form, field, given[field], depth) for field in form.FIELDS if field not in form.BINDS
        }
        local_offset = None
        for field in form.EXPRS:
            l = given[field].children[0]
            local_offset = local_offset or _start(l)
            if form.AT and l != fields[form.AT]:
                raise self._error(l, f"{name}.{field} is at {fields[form.AT]}, but this says {l}")
        names: list[str] = []
        for field, spaces in form.BINDS.items():
            body, binders = self._binders(
                f"{name}.{field}", given[field], [fields.get(space, space) for space in spaces]
            )
            names += [str(x) for _, x in binders]
            fields[field] = self._under(self._checked(form, field, body), depth, *binders)
        if malformed(new := form(**fields)):
            raise self._error(name, f"this `{name}` is not well formed, by its own `well_formed`")
        return new.but(hint=Hint(tuple(names), _start(name), local_offset)) if sort == CHOR else new

    def _binders(self, field: str, node: Node, spaces: list[object]) -> tuple[Node, list[tuple[Space, Token]]]:
        """`x => C` has one name for each entry of the declaration. A set of locations has that name at each."""
        binders = []
        for space in spaces:
            if node.data != "binder":
                raise self._error(node, f"{field} binds {len(spaces)}, so write {'x => ' * len(spaces)}before it")
            x, node = node.children
            binders += [(l, x) for l in (sorted(space) if isinstance(space, frozenset) else [str(space)])]
        return node, binders

    def _checked(self, form: type[Form], field: str, node: Node) -> Node:
        sort = form.SORTS[field]
        rules = {LOC: ["var"], SIDE: ["var"], LOCS: ["set"], NUMBER: ["number"], EXPR: ["done"], LOCAL_TYPE: ["at"]}
        if sort == CHOR:
            fits = node.data not in (*TYPE_RULES, "binder", "set", "number")
        else:
            fits = node.data in rules.get(sort, TYPE_RULES) and (
                sort != NUMBER or bool(re.fullmatch("[0-9]{1,9}", node.children[0]))
            )
        if not fits:
            raise self._error(node, f"{form.__name__}.{field} should be {FIELD_EXAMPLES[sort]}")
        return node

    def _field(self, form: type[Form], field: str, node: Node, depth: int) -> object:
        sort = form.SORTS[field]
        first, *rest = self._checked(form, field, node).children
        if sort == LOCS:
            return frozenset(map(str, rest))
        if sort == SIDE:
            return self._side(first)
        if sort == NUMBER:
            return int(first)
        if sort == EXPR:
            return self._expr(first, rest[0])
        if sort == LOCAL_TYPE:
            return self._local_type(rest[0].children[0], rest[0].children[-1])
        return self._type(node, depth) if sort == TYPE else str(first)
