"""The error that the formula language raises."""

from cpq.errors import CpqError, Facts, Fault


class FormulaError(CpqError):
    """A formula that cannot be read or computed, with the place of the fault.

    `token_index` counts tokens and `position` characters of the text, both from 0.
    """

    def __init__(
        self,
        code: str,
        message: str,
        token_index: int = 0,
        position: int = 0,
        suggestion: str | None = None,
    ) -> None:
        super().__init__(code, f"{message} Did you mean {suggestion}?" if suggestion else message)
        self.token_index = token_index
        self.position = position
        self.suggestion = suggestion

    def __str__(self) -> str:
        place = f"at character {self.position + 1}"
        return self.message if place in self.message else f"{self.message} ({place})"

    def at(self, token_index: int, position: int) -> "FormulaError":
        """Place an error that was raised by code that sees only one token."""
        self.token_index, self.position = token_index, position
        return self

    def as_fault(self, path: str, place: str = "") -> Fault:
        facts: Facts = {"tokenIndex": self.token_index, "position": self.position}
        if self.suggestion:
            facts["suggestion"] = self.suggestion
        return Fault(self.code, path, place + self.message, facts, place)
