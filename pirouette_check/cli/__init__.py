"""The `pirouette-check` command."""

import sys

from ..runtime.signals import interrupts


def main(args: list[str] | None = None) -> None:
    with interrupts(sigterm=True):
        # Loading takes a moment. A signal waits for it, so that `audit` can first set older reports aside.
        with interrupts(deferred=True):
            from .commands import dispatch
        try:
            dispatch(args)
        except KeyboardInterrupt:
            sys.exit(130)
