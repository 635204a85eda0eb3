"""The plain data that claims give to the reports."""

import json
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt

Kind = Literal["substantive", "typo", "convention"]


class Record(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class Event(Record):
    at: list[str] = Field(max_length=2)
    text: str


class Counterexample(Record):
    text: str
    size: int
    file: str = Field(pattern=r"^counterexamples/[\w.-]+\.json$")  # so it stays in the output folder
    locations: list[str]
    events: list[Event]
    saved: dict[str, object]

    @property
    def file_text(self) -> str:
        return json.dumps(self.saved | {"comment": self.text.split("\n")}, ensure_ascii=False, indent=1) + "\n"


class Uses(Record):
    generated: NonNegativeInt = 0
    stepped: NonNegativeInt = 0


class Correction(Record):
    """An erratum. In `wrong` and `right`, a line is a rule or a claim: // ends its premises, and «» mark the change."""

    kind: Kind
    place: str
    line: int
    printed: str
    repair: str
    wrong: str
    right: str
    setting: str = ""  # what else a reader needs, to follow the counterexamples


class Guarantee(Record):
    """What a language inherits if `claims` hold, and none of `rests_on` fails."""

    claims: list[str]
    rests_on: list[str] = []
    restated: dict[str, list[str]] = {}  # the paper's claims that it needed, and the conjectures in their place
    withdrawn: list[str] = []  # those that it needs, and that were withdrawn

    @property
    def restatement(self) -> str:
        return ", ".join(f"{' and '.join(new)} for {old}" for old, new in self.restated.items())


class Misprint(Record):
    """A slip that has one sensible reading, and so no counterexample."""

    place: str
    line: int = 0
    reading: str
