"""The `pirouette-check` command."""

import sys

from ..runtime.signals import interrupts


def main(args: list[str] | None = None) -> None:
    # A signal waits until a command is ready for it, so that `audit` can first set older reports aside.
    with interrupts(sigterm=True, deferred=True):
        from .commands import dispatch

        try:
            dispatch(args)
        except KeyboardInterrupt:
            sys.exit(130)
