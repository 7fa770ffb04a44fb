"""Reads the body of a calculation, and sorts its values by the option or variable they set."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import takewhile

from cpq.errors import Fault, did_you_mean, listed, quoted
from cpq.formula.names import fold
from cpq.formula.numbers import read_number
from cpq.pricing.customers.buyer import ANYONE, Buyer
from cpq.pricing.customers.codes import CODE_RULE, can_be_code, code_id
from cpq.pricing.model.model import Model
from cpq.pricing.model.options import TYPES_BY_MAP, Choice, OptionType, read_choice
from cpq.pricing.money.formatting import LocaleError, read_locale
from cpq.pricing.outcomes import WITHHELD

SHOPPERS_FIELDS = ("selections", "variables", "locale", "taxRegion", "billingPeriod", "strict")
FIELDS = (*SHOPPERS_FIELDS, "prices")
_MAX_SUGGESTIONS = 20
_MAX_FAULTS = 100
_MORE_UNKNOWN = Fault("more-warnings", "", "More names than these are unknown.")
_STORED_UNKNOWN = Fault(
    "unknown-stored-value", "", "A value that is stored for this customer has no use in this plan."
)


class Request:
    """Reads a calculate body. Faults are collected, not raised, to be reported with all others."""

    def __init__(
        self, model: Model, body: Mapping[str, object], for_shopper: bool, buyer: Buyer = ANYONE
    ) -> None:
        self.model = model
        self.buyer = buyer
        self.sent: dict[str, object] = {}
        """By block id, each value as it was sent."""
        self.undeclared: dict[str, Choice] = {}
        self.faults: list[Fault] = []
        self.warnings: list[Fault] = []
        self.locale = model.settings.locale
        self.tax = model.settings.tax
        self.tax_region: str | None = None
        self.period = next(iter(model.settings.billing_periods.values()), None)
        self.prices: list[tuple[str, Decimal]] = []
        """The candidates that were sent, each with its code."""

        # What is stored for a customer is the merchant's word, so it may be private.
        self.for_shopper = self._strict = False
        if buyer.selections or buyer.variables:
            self._read_configuration(buyer.selections, buyer.variables)
            if for_shopper:
                self.faults = [WITHHELD] if self.faults else []
                self.warnings = [_STORED_UNKNOWN] if self.warnings else []
        stored, self.sent = self.sent, {}

        self.for_shopper, self._strict = for_shopper, body.get("strict") is True
        self._check_fields(body)
        self._read_configuration(body.get("selections"), body.get("variables"))
        self.sent = stored | self.sent
        self._read_locale(body.get("locale"))
        self._read_tax_region(body.get("taxRegion"))
        self._read_period(body.get("billingPeriod"))
        for code, prices in self._entries(None if for_shopper else body.get("prices"), "prices"):
            self._read_prices(code, prices)
        if buyer.tax_exempt:
            self.tax = replace(self.tax, exempt=True)

    def _read_configuration(self, selections: object, variables: object) -> None:
        for map_name, chosen in self._entries(selections, "selections"):
            self._read_selections(map_name, chosen)
        for key, value in self._entries(variables, "variables"):
            self._read_variable(key, value)

    def _refuse(self, code: str, path: str, message: str) -> None:
        self.faults.append(Fault(code, path, message))

    def _hint(self, name: str, known: Iterable[str]) -> str:
        """A "Did you mean" for an unknown name. It is slow, so a request gets only a few."""
        is_few = len(self.faults) + len(self.warnings) < _MAX_SUGGESTIONS
        return did_you_mean(name, known) if is_few else ""

    def _check_fields(self, body: Mapping[str, object]) -> None:
        known = SHOPPERS_FIELDS if self.for_shopper else FIELDS
        for name in body:
            if name not in known and len(self.faults) < _MAX_FAULTS:
                message = f"{quoted(name)} cannot be sent here.{self._hint(name, known)}"
                self._refuse("unknown-field", name, message)
        if not isinstance(body.get("strict"), bool | None):
            self._refuse("invalid-value", "strict", '"strict" must be true or false.')

    def _entries(self, value: object, path: str) -> Iterator[tuple[str, object]]:
        if value is None or value == []:  # PHP writes an empty object as []
            return iter(())
        if isinstance(value, Mapping):
            entries = takewhile(lambda _: len(self.faults) < _MAX_FAULTS, value.items())
            return ((str(key), item) for key, item in entries if item is not None)
        self._refuse("invalid-value", path, f"{quoted(path)} must be an object.")
        return iter(())

    def _read_selections(self, map_name: str, selections: object) -> None:
        map_path = f"selections.{map_name}"
        option_type = TYPES_BY_MAP.get(map_name)
        if option_type is None:
            option = self.model.options.get(map_name)
            hint = f" Send it as {option.path}." if option else self._hint(map_name, TYPES_BY_MAP)
            message = f"There is no kind of selection called {quoted(map_name)}.{hint}"
            self._refuse("unknown-field", map_path, message)
            return
        for block_id, value in self._entries(selections, map_path):
            path = f"{map_path}.{block_id}"
            option = self.model.options.get(block_id)
            if option and option.type is option_type:
                self.sent[block_id] = value
            elif option:
                message = f"{option.name} is a {option.type}. Send it as {option.path}."
                self._refuse("wrong-map", path, message)
            elif block_id in self.model.blocks and not self.for_shopper:
                message = f"{self.model.name_of(block_id)} is a pricing block, not an option."
                self._refuse("wrong-map", path, message)
            else:
                self._read_undeclared(block_id, option_type, value, path)

    def _read_undeclared(self, key: str, kind: OptionType, value: object, path: str) -> None:
        hint = self._hint(key, self.model.options)
        self._unknown("unknown-option", path, f"This project has no option {quoted(key)}.{hint}")
        if not self.for_shopper and kind is not OptionType.TEXT_INPUT:
            try:
                self.undeclared[key] = read_choice(kind, value)
            except ValueError as error:
                if self.model.reads_undeclared:
                    self._refuse("invalid-value", path, f"{key}: {error}")

    def _read_variable(self, key: str, value: object) -> None:
        path = f"variables.{key}"
        variable = self.model.variables_by_key.get(fold(key))
        secret_ids = self.model.plan.secret_ids if self.for_shopper else frozenset()
        if variable is None and (option := self.model.options.get(key)):
            self._refuse(
                "wrong-map", path, f"{option.name} is an option. Send it as {option.path}."
            )
        elif variable is None:
            hint = self._hint(key, (v.key for v in self.model.variables if v.id not in secret_ids))
            message = f"This project has no variable {quoted(key)}.{hint}"
            self._unknown("unknown-variable", path, message)
        elif variable.id in secret_ids:
            self._refuse("not-allowed", path, f"{quoted(key)} cannot be sent here.")
        elif self.sent.setdefault(variable.id, value) != value:
            message = f"{variable.name} was sent twice, with different values."
            self._refuse("sent-twice", path, message)

    def _unknown(self, code: str, path: str, message: str) -> None:
        if self._strict:
            self._refuse(code, path, message)
        elif len(self.warnings) < _MAX_FAULTS:
            self.warnings.append(Fault(code, path, message))
        elif self.warnings[-1] is not _MORE_UNKNOWN:
            self.warnings.append(_MORE_UNKNOWN)

    def _read_locale(self, name: object) -> None:
        try:
            self.locale = self.locale if name is None else read_locale(name)
        except LocaleError as error:
            self._refuse("unknown-locale", "locale", str(error))

    def _read_tax_region(self, region: object) -> None:
        regions = self.model.settings.tax_regions
        if isinstance(region, str) and region.upper() in regions:
            self.tax_region, self.tax = region.upper(), regions[region.upper()]
        elif region is not None:
            known = f"Choose {listed(regions, 'or')}." if regions else "This project has none."
            message = f"There is no tax region {quoted(region)}. {known}"
            self._refuse("unknown-tax-region", "taxRegion", message)

    def _read_period(self, key: object) -> None:
        periods = self.model.settings.billing_periods
        if isinstance(key, str) and key in periods:
            self.period = periods[key]
        elif key is not None:
            known = f"Choose {listed(periods, 'or')}." if periods else "This project has none."
            message = f"There is no billing period {quoted(key)}. {known}"
            self._refuse("unknown-billing-period", "billingPeriod", message)

    def _read_prices(self, code: str, prices: object) -> None:
        path, known = f"prices.{code}", self.model.policy.codes
        if not can_be_code(code):
            self._refuse("invalid-value", path, CODE_RULE.format(quoted(code)))
            return
        if code_id(code) not in known and (hint := self._hint(code, known.values())):
            message = f"{quoted(code)} is not one of this project's price codes.{hint}"
            self.warnings.append(Fault("unknown-code", path, message))
        try:
            given = prices if isinstance(prices, list | tuple) else [prices]
            self.prices += [(code, read_number(price)) for price in given if price is not None]
        except ValueError as error:
            self._refuse("invalid-value", path, f"{code}: {error}")
