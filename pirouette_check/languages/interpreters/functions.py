"""What a call of `interpreter` is given to call."""

from collections.abc import Callable

import attrs

from ...runtime.calls import Exceptions

UserFunction = Callable[..., object]


@attrs.frozen(kw_only=True)
class Functions:
    """The user's own, under the names of the arguments of `interpreter`."""

    type_of: UserFunction
    rejects: Exceptions
    step: UserFunction | None
    stops: Exceptions
    is_value: UserFunction | None
    evaluate: UserFunction | None
    read_back: UserFunction | None
    traps: Exceptions
    fits: UserFunction | None
    show: UserFunction | None
    show_type: UserFunction | None
    parse: UserFunction | None
    parse_type: UserFunction | None
