"""How the well-typed generator leans. The weights are drawn afresh for each program.

One fixed mixture makes every feature common and every combination rare. Here some programs are all messages, some
all calls, and some use each variable again and again.
"""

from typing import NamedTuple

from pirouette_check.calculus.language import Choices

WIDTHS = (2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 6)  # three give an onlooker, and two messages need four to overtake
SIZES = (1, 2, 3, 4, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 12, 13, 15, 18)  # announcements come on top

# The ways to make a term round a hole, and the others, with their usual weights. Each is multiplied by an EMPHASIS.
FRAMES = {"send": 5, "sync": 1, "let body": 2, "let bound": 1, "local call": 2, "callee": 1, "argument": 1, "arm": 1}
OTHERS = {"if": 6, "written": 5, "signals": 5}
EMPHASIS = (0, 1, 1, 1, 4)


class Weights(NamedTuple):
    """A number is a percentage. A tuple is picked from evenly."""

    frames: tuple[str, ...]
    ways: tuple[str, ...]  # the frames, and the others
    arrows: int  # of types
    reuse: int  # of the choices that can be made so that a variable in scope gets used
    alike: int  # of the arms of an `if` begin alike, so that IfI, the swaps out of an `if` and deep merges occur
    local_sizes: tuple[int, ...]
    reversed: int  # of `if`s announce R in their first arm


def drawn_weights(choose: Choices) -> Weights:
    def mixture(usual: dict[str, int]) -> tuple[str, ...]:
        repeats = {way: weight * choose.pick(EMPHASIS) for way, weight in usual.items()}
        return tuple([way for way in usual for _ in range(repeats[way])])

    frames = mixture(FRAMES) or tuple(FRAMES)
    return Weights(
        frames=frames,
        ways=frames + mixture(OTHERS),
        arrows=choose.pick((5, 20, 20, 45)),
        reuse=choose.pick((30, 60, 90)),
        alike=choose.pick((20, 50, 80)),
        local_sizes=choose.pick([(1,), (1, 1, 1, 3), (1, 1, 3, 3, 5), (1, 3, 3, 3)]),
        reversed=choose.pick((0, 20, 50)),
    )
