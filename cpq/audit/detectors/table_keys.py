"""`table-keys`: a table whose key columns cannot find the price that was meant."""

from collections.abc import Iterator

from cpq.audit.detectors.detector import Detector
from cpq.audit.findings import Code, Finding
from cpq.errors import quoted
from cpq.pricing.blocks.price_table import PriceTable
from cpq.pricing.model.options import OptionType


class TableKeys(Detector):
    def findings(self) -> Iterator[Finding]:
        for table in self.walk.outline.tables:
            yield from self._repeated_variables(table)
            yield from self._empty_options(table)

    def _repeated_variables(self, table: PriceTable) -> Iterator[Finding]:
        """Report two columns that match one variable alike. Unlike ones are a band's ends."""
        for (variable_id, match), count in table.column_counts.items():
            if count > 1:
                message = (
                    f"{quoted(table.name)} has {count} columns that read "
                    f"{self.model.name_of(variable_id)} in the same way, so one size picks the row "
                    "for all of them. Give each column its own variable."
                )
                yield self._finding(table, (variable_id, match.value), message)

    def _empty_options(self, table: PriceTable) -> Iterator[Finding]:
        for option in (column.option for column in table.option_columns):
            if option and not option.variants and option.type is not OptionType.TEXT_INPUT:
                message = (
                    f"{quoted(table.name)} is always worth 0, as it is keyed by {option.name}, "
                    f"which has no choices. Add choices to {option.name}, or remove its column."
                )
                yield self._finding(table, (option.id,), message)

    def _finding(self, table: PriceTable, cause: tuple[str, ...], message: str) -> Finding:
        causes, block_ids = [(table.id, *cause)], [table.id, cause[0]]
        return Finding(Code.TABLE_KEYS, causes, message, self.usual_body(), block_ids)
