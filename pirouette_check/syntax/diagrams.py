"""Runs as sequence diagrams (Mermaid), and state graphs (DOT)."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..calculus import label as labels
from ..calculus import redex
from ..calculus.ctrl import System
from .printer import Printer, brief


class Event(NamedTuple):
    at: list[str]  # the sender and receiver of a message, the one location of a local step, or none for a joint step
    text: str


def _event(printer: Printer, label: object, before: object, after: object) -> Event:
    step = redex.core(label) if isinstance(label, redex.Redex) else label
    if isinstance(step, redex.SendV | labels.Comm):
        return Event([step.l1, step.l2], printer.lang.text(step.v))
    if isinstance(step, redex.Sync | labels.Choice):
        return Event([step.l1, step.l2], f"[{step.d}]")
    if isinstance(step, labels.Iota) and isinstance(before, System) and isinstance(after, System):
        return Event([l for l in before if before[l] is not after.get(l)][:1], "internal step")
    if isinstance(step, redex.Done | redex.IfE | redex.SendE | redex.AppLocalE):
        return Event(redex.locations(step)[:1], f"{printer.lang.text(step.e1)} → {printer.lang.text(step.e2)}")
    if isinstance(step, redex.IfT | redex.IfF):
        return Event([step.l], "then" if isinstance(step, redex.IfT) else "else")
    return Event([], printer.show(step))


def events(
    printer: Printer, steps: list[tuple[object, object, object]], last: object = None, end: object = None
) -> list[Event]:
    """Some steps, each a label with the states before and after; then the step `last`, or the stuck system `end`."""
    steps = [*steps, (last, None, None)]
    found = [_event(printer, *step) for step in steps if isinstance(step[0], redex.Redex | labels.Label)]
    if isinstance(end, System) and last is None:
        found += [Event([l], printer.show(E)) for l, E in end.items()]
    return found


def _entities(text: str) -> str:
    """Mermaid has no quoting, only numeric entities."""
    return re.sub(r"[^\w .,+*/=()\[\]→-]", lambda found: f"#{ord(found[0])};", text)


def mermaid(locations: Sequence[str], run: Iterable[Event]) -> str:
    # Aliases, since a location may be called `end` or `loop`.
    alias = {l: f"p{i}" for i, l in enumerate(locations or ["anywhere"])}
    lines = ["sequenceDiagram", *(f"  participant {p} as {_entities(l)}" for l, p in alias.items())]
    for event in run:
        at = [alias[l] for l in event.at if l in alias]  # a system may have entries that are no locations
        text = _entities(event.text)
        over = at[0] if at else ",".join(dict.fromkeys(["p0", f"p{len(alias) - 1}"]))
        lines.append(f"  {at[0]}->>{at[1]}: {text}" if len(at) == 2 else f"  Note over {over}: {text}")
    return "\n".join(lines)


def _quoted(text: str) -> str:
    escaped = brief(text, 600).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"' + escaped.replace("\n", "\\l") + '\\l"'


def dot(states: Sequence[tuple[str, str]], edges: Iterable[tuple[int, str, int]], title: str) -> str:
    """A graph of (text, colour) states and (source, label, target) edges."""
    lines = ["digraph states {", f"  label={_quoted(title)};", '  node [shape=box, fontname="monospace"];']
    lines += [f"  s{i} [label={_quoted(text)}, color={colour}];" for i, (text, colour) in enumerate(states)]
    lines += [f"  s{source} -> s{target} [label={_quoted(label)}];" for source, label, target in edges]
    return "\n".join([*lines, "}"])
