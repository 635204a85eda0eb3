"""The checker and the steps of languages/rich.py, given to `interpreter`, to compare what the two cost."""

from pirouette_check import interpreter
from pirouette_check.languages.choices import Seeded
from planted.languages import rich

SUBCLASS = rich.Rich()
_choose = Seeded(0)
INTERPRETER = interpreter(
    "rich-interpreter",
    terms=rich.Term,
    types=["bool", "int", rich.Type],
    variable=rich.Var,
    true=SUBCLASS.true,
    false=SUBCLASS.false,
    binders={cls: {field: n for (other, field), n in rich.BINDS.items() if other is cls} for cls, _ in rich.BINDS},
    examples=[SUBCLASS.generate(_choose, (), SUBCLASS.generate_type(_choose), 9) for _ in range(40)],  # no annotations
    type_of=lambda e, env: SUBCLASS.type_of(tuple(env), e),
    step=lambda e: next(iter(SUBCLASS.steps(e)), None),
    is_value=SUBCLASS.is_value,
)
