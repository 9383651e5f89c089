"""The running account of how a file was read, and the questions that it leaves open."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial, wraps
from typing import TypeVar, cast

from wearbook.errors import InputError

_Reader = TypeVar("_Reader", bound=Callable[..., object])


class QuestionError(InputError):
    """A file that needs an answer. `settings` are the options that give the likeliest one."""

    def __init__(self, message: str, settings: Mapping[str, object] | None = None) -> None:
        super().__init__(message)
        self.settings = dict(settings or {})


@dataclass
class Account:
    """What the report will say of the reading, at three strengths."""

    file: str
    sheet: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        """Say what was done."""
        self.notes.append(text)

    def warn(self, text: str) -> None:
        """Say that another reading is possible."""
        self.warnings.append(text)

    def doubt(self, text: str) -> None:
        """Say that another reading is likely enough to make the answer provisional."""
        self.doubts.append(text)

    def error(self, cause: str, *place: str, **settings: object) -> InputError:
        """An error that reads "file, sheet, row, column: cause", with the options it suggests."""
        message = f"{', '.join(filter(None, [self.file, self.sheet, *place]))}: {cause}"
        return QuestionError(message, settings) if settings else InputError(message)

    def unreadable(self, cause: str, *example: str) -> InputError:
        """An error for a layout that no option can mend, with three lines of one that is read."""
        return self.error("\n    ".join([f"{cause} A layout that can be read:", *example]))


def asks_all_at_once(read: _Reader) -> _Reader:
    """Let a reader's refusal hold all of a file's open questions, and not only the first.

    The file is read again with the suggested answer, to find what would be asked next. Such a pass
    only adds to the message: a refused file stays refused.
    """

    @wraps(read)
    def reader(path: object, **options: object) -> object:
        try:
            return read(path, **options)
        except QuestionError as question:
            later, settings = _later_questions(partial(read, path), options, question.settings)
            if not later:
                raise
            lines = [str(question), "Once that is settled:", *(f"- {each}" for each in later)]
            raise QuestionError("\n".join(lines), settings) from None

    return cast("_Reader", reader)


def _later_questions(
    read: Callable[..., object], options: dict[str, object], answers: dict[str, object]
) -> tuple[list[InputError], dict[str, object]]:
    """The further errors, and all the suggested answers."""
    try:
        read(**options | answers)
    except InputError as error:
        more = error.settings if isinstance(error, QuestionError) else {}
        if not more.keys() - answers.keys():
            return [error], answers
        later, answers = _later_questions(read, options, answers | more)
        return [error, *later], answers
    return [], answers
