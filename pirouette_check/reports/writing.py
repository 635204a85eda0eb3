"""Writing a report's files. No file is ever seen half written."""

import json
import os
import re
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from ..calculus.errors import InputError
from . import terminal
from .diagnosis import Diagnosis, findings
from .report import Report
from .results import Counterexample

UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")  # in XML, or in UTF-8


def _markdown(text: object) -> str:
    """Text that Markdown shows as it is, on one line."""
    escaped = re.sub(r"[\\`*_\[\]|~$#!]", r"\\\g<0>", " ".join(str(text).split()))
    return escaped.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _fenced(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}"


def _marked(text: str) -> Markup:
    return escape(text).replace("«", Markup("<mark>")).replace("»", Markup("</mark>"))


def _sparkline(sizes: Mapping[int, int]) -> str:
    bins = [sum(n for size, n in sizes.items() if min((size - 1) // 3, 9) == i) for i in range(10)]
    return "".join("_▁▂▃▄▅▆▇█"[-(-8 * n // (max(bins) or 1))] for n in bins)


def render(report: Report, name: str) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=not name.endswith(".md"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"md": _markdown, "fenced": _fenced, "marked": _marked, "sparkline": _sparkline}
    environment.filters |= {"cell": terminal.cell, "n": "{:,}".format}
    errata = [(id, found, [r for r in report.errata if r.id == id]) for id, found in report.corrections.items()]
    topics: dict[str, dict[str, Any]] = {}
    for claim, row in report.matrix.items():
        topics.setdefault(report.statements[claim].topic or "Conjectures", {})[claim] = row
    return environment.get_template(f"{name}.jinja").render(
        report=report,
        findings=findings(report),
        diagnoses=[Diagnosis(report, language) for language in report.languages],
        errata=sorted(errata, key=lambda erratum: erratum[1].kind != "substantive"),
        topics=topics,
        legend=terminal.LEGEND,
    )


def saved_text(counterexample: Counterexample) -> str:
    content: dict[str, Any] = counterexample.saved | {"comment": counterexample.text.split("\n")}
    return json.dumps(content, ensure_ascii=False, indent=1) + "\n"


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """A second Ctrl-C must not leave one run's page beside another's audit.json."""
    main = threading.current_thread() is threading.main_thread()
    handlers = {s: signal.signal(s, signal.SIG_IGN) for s in (signal.SIGINT, signal.SIGTERM) if main}
    try:
        yield
    finally:
        for s, handler in handlers.items():
            signal.signal(s, handler)


def write_files(folder: Path, files: Mapping[str, str]) -> None:
    """Write every file under a spare name, and only then move them all into place."""
    spare = {name: folder / f"{name}.{os.getpid()}.tmp" for name in files}
    try:
        for name, text in files.items():
            spare[name].parent.mkdir(parents=True, exist_ok=True)
            spare[name].write_text(UNWRITABLE.sub(lambda c: f"\\u{ord(c[0]):04x}", text), encoding="utf-8")
        for name in files:
            spare[name].replace(folder / name)
    except OSError as error:
        for path in filter(Path.exists, spare.values()):
            path.unlink()
        raise InputError(f"{folder}: cannot write there: {error.strerror}") from None


def write(report: Report, folder: Path) -> None:
    with _uninterrupted():
        found = [r.counterexample for row in report.rows for r in (row, *row.parts) if r.counterexample]
        files = {counterexample.file: saved_text(counterexample) for counterexample in found}
        files |= {name: render(report, name) for name in ("audit.md", "audit.html", "junit.xml")}
        write_files(folder, files | {"audit.json": report.to_json()})
