"""Checks the values that are stored for a customer against the plan that will price them."""

from collections.abc import Iterator, Mapping
from typing import Any

from cpq.errors import Fault
from cpq.pricing.model.model import Model
from cpq.pricing.outcomes import RefusedError
from cpq.pricing.request import Request


def stored_value_faults(
    model: Model, values: Mapping[str, Any], kept: Mapping[str, Any]
) -> list[Fault]:
    """The faults of a customer's values. Each is checked alone, as a request may add others.

    Those that were stored before, which are `kept`, may be unknown to the plan.
    """
    request = _request(model, values)
    excused = {fault.path for fault in _request(model, kept).warnings}
    unknown = [fault for fault in request.warnings if fault.path not in excused]
    return [*request.faults, *unknown, *_value_faults(request)]


def _request(model: Model, values: Mapping[str, Any]) -> Request:
    body = {name: values.get(name) for name in ("selections", "variables")}
    return Request(model, body, for_shopper=False)


def _value_faults(request: Request) -> Iterator[Fault]:
    for block_id, sent in request.sent.items():
        variable = request.model.variables_by_id.get(block_id)
        try:
            if variable is None:
                request.model.options[block_id].read(sent)
            elif variable.formula:
                yield variable.fault(
                    "computed", f"{variable.name} is computed, so it is not stored."
                )
            elif fault := variable.check(variable.read(sent)):
                yield fault
        except RefusedError as error:
            yield from error.faults
