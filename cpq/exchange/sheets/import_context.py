"""The state of one import: the answers given, and its questions, warnings and faults."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar, Unpack

from cpq.document.fields import MAX_FAULTS
from cpq.errors import AnswerChoice, Facts, Fault, InvalidInputError, QuestionJson, listed, quoted
from cpq.exchange.sheets.cells import Place

Item = TypeVar("Item")
Progress = Callable[[str, float], None]
"""Is told the stage, and how much of that is done, from 0 to 1. CancelledError stops it."""

REPORT_EVERY = 4096


@dataclass(frozen=True, slots=True)
class Question:
    id: str
    text: str
    choices: Mapping[str, str]
    """The label of each possible answer."""

    def to_json(self) -> QuestionJson:
        choices = [AnswerChoice(value=value, label=label) for value, label in self.choices.items()]
        return {"id": self.id, "text": self.text, "choices": choices}


def question(topic: str, text: str, choices: Mapping[str, str], *about: str) -> Question:
    """Its id has no "=", so that it can be answered as id=value."""
    return Question(":".join((topic, *about)).replace("=", "_"), text, choices)


def fault_at(place: Place | None, code: str, message: str, **facts: Unpack[Facts]) -> Fault:
    if place is None:
        return Fault(code, "", message, facts)
    where = str(place)
    facts |= {"sheet": place.sheet or None, "row": place.row, "column": place.column}
    return Fault(code, place.reference, f"{where[0].upper()}{where[1:]}: {message}", facts)


class ImportContext:
    def __init__(self, answers: Mapping[str, str], progress: Progress | None = None) -> None:
        self.answers = answers
        self.report: Progress = progress or (lambda _stage, _done: None)
        self.decisions: dict[str, tuple[Question, str]] = {}
        """What was answered or assumed, by the question's id."""
        self.warnings: dict[str, Fault] = {}
        self._faults: dict[object, Fault] = {}

    def ask(self, asked: Question, place: Place | None = None) -> str | None:
        """The answer. With none yet, the reading will stop at its next `stop_if_faulty`."""
        answer = self.answers.get(asked.id)
        if answer is not None and answer in asked.choices:
            self.decisions.setdefault(asked.id, (asked, answer))
            return answer
        message = asked.text
        if answer is not None:
            message += f" Answer {listed(map(quoted, asked.choices), 'or')}, not {quoted(answer)}."
        self._add(asked.id, fault_at(place, "ambiguous", message, question=asked.to_json()))
        return None

    def insist(self, asked: Question, place: Place | None = None) -> str:
        """The answer to a question that the reading cannot go on without."""
        answer = self.ask(asked, place)
        if answer is None:
            raise InvalidInputError(*self._faults.values())
        return answer

    def assume(self, asked: Question, likely: str) -> str:
        """Take the likely answer unless another was given. The report shows which."""
        if asked.id in self.answers:
            return self.insist(asked)
        self.decisions.setdefault(asked.id, (asked, likely))
        return likely

    def warn(self, code: str, message: str) -> None:
        if len(self.warnings) < MAX_FAULTS:
            self.warnings[message] = Fault(code, "", message)

    def refuse(self, place: Place, message: str, code: str = "bad-cell") -> None:
        self._add(place, fault_at(place, code, message))

    def stop_if_faulty(self) -> None:
        """Stop if anything is wrong or unanswered so far."""
        if self._faults:
            raise InvalidInputError(*self._faults.values())

    def tracked(self, stage: str, items: Sequence[Item]) -> Iterator[Item]:
        for start in range(0, len(items), REPORT_EVERY):
            self.report(stage, start / len(items))
            yield from items[start : start + REPORT_EVERY]

    def _add(self, subject: object, fault: Fault) -> None:
        self._faults.setdefault(subject, fault)
        if len(self._faults) >= MAX_FAULTS:
            self.stop_if_faulty()


def refusal(code: str, message: str) -> InvalidInputError:
    return InvalidInputError(Fault(code, "", message))


def some(places: Iterable[object]) -> str:
    return listed(map(str, places), most=3)
