"""A block type that cpq has never seen is priced, explained, audited and exported."""

from dataclasses import dataclass
from decimal import Decimal

import pytest
import yaml

import cpq
from cpq.document import edits
from cpq.document.blocks.block import BlockSchema, BlockType, common_fields
from cpq.document.blocks.registry import BLOCK_TYPES
from cpq.document.fields import Id, MapOf, Number, Text
from cpq.errors import ConflictError, Fault
from cpq.exchange.pricing2yaml.exporter import export
from cpq.pricing.blocks.block import Block, Breaks
from tests.audit.helpers import audited, only
from tests.documents import base, lines, option, price, project, rejection, rule, total, variable


@dataclass(frozen=True, kw_only=True)
class Delivery(Block):
    """A fee for each choice in an option, which is waived from some quantity on."""

    option_id: str
    quantity_id: str
    fees: dict
    free_from: Decimal

    @property
    def reads(self):
        return self.option_id, self.quantity_id

    def evaluate(self, values):
        if values[self.quantity_id] >= self.free_from:
            return Decimal(0)
        if not self.fees.keys() >= values[self.option_id].keys():
            raise values.refusal(Fault("no-price", "selections", "No delivery there."))
        return sum((self.fees[zone] for zone in values[self.option_id]), Decimal(0))


class DeliveryWithBreaks(Delivery):
    @property
    def breaks(self):
        return [Breaks("free", self.quantity_id, [self.free_from])]


class DeliverySchema(BlockSchema):
    optionId = Id(required=True)
    quantityId = Id(required=True)
    fees = MapOf(Text(), Number(), required=True)
    freeFrom = Number(required=True)


@pytest.fixture(autouse=True)
def register(monkeypatch):
    def register(block_class):
        def read(context, path, block):
            ids = {"option_id": block["optionId"], "quantity_id": block["quantityId"]}
            fees, free_from = dict(block["fees"]), Decimal(block["freeFrom"])
            return block, block_class(**common_fields(block), **ids, fees=fees, free_from=free_from)

        block_type = BlockType("delivery", block_class, DeliverySchema(), read)
        monkeypatch.setitem(BLOCK_TYPES, "delivery", block_type)

    register(DeliveryWithBreaks)
    return register


def shop(free_from=5000, formula="@Base * quantity + @Delivery", rules=(), **fees):
    delivery = {
        "id": "delivery",
        "type": "delivery",
        "name": "Delivery",
        "optionId": "zone",
        "quantityId": "quantity",
        "fees": {"home": 5, "near": 8, "far": 30} | fees,
        "freeFrom": free_from,
    }
    quantity = variable("Quantity", 1, min=1, max=1000, step=1)
    zone = option("Zone", "home", "near", "far")
    return project(zone, base(10), quantity, delivery, formula=formula, rules=rules)


def test_it_is_checked_stored_priced_and_explained():
    assert rejection(shop(far="dear")).path == "pricingBlocks[2].fees.far"
    stored = cpq.load(shop(free_from=4)).document
    assert total(stored, zone="far", quantity=3) == 3 * 10 + 30
    assert total(stored, zone="far", quantity=4) == 4 * 10
    assert lines(price(shop(formula=None), zone="near")) == [("Delivery", 8)]


def test_what_it_reads_cannot_be_deleted():
    with pytest.raises(ConflictError, match='used by "Delivery"'):
        edits.delete_part(cpq.load(shop()), "optionBlocks", "zone")


def test_the_audit_tries_every_choice_that_it_reads():
    report = audited(shop())
    assert (report.findings, report.exhaustive) == ([], True)
    assert (report.min_price, report.max_price) == (10 + 5, 1000 * 10 + 30)


def test_the_audit_finds_the_fall_at_its_break():
    # 376 cost 3,790 with delivery far away, and 377 cost 3,770.
    finding = only(shop(free_from=377), "larger-costs-less")
    assert "delivery" in finding.block_ids
    assert all(amount in finding.message for amount in ("3,790.00", "3,770.00"))


def test_the_audit_says_so_where_a_type_does_not_name_its_breaks(register):
    register(Delivery)
    report = audited(shop(free_from=377))
    assert not report.exhaustive
    assert 'The thresholds of "Delivery" are not known' in report.coverage


def test_the_audit_finds_its_missing_zero_and_hidden_prices():
    without_far = shop()
    del without_far["pricingBlocks"][2]["fees"]["far"]
    assert 'Zone "far"' in only(without_far, "table-hole").message
    free = only(shop(formula="@Base * @Delivery", near=0), "zero-price")
    assert 'where "Delivery" is 0' in free.message
    hiding = rule("quantity > 900", "hide", "zone")
    hidden = only(shop(formula="@Base + @Delivery * quantity", rules=[hiding]), "hidden-price")
    assert hidden.block_ids[:2] == ["delivery", "zone"]


def test_an_export_has_its_prices_and_names_what_it_leaves_out():
    exported = export(cpq.load(shop()))
    plans = yaml.safe_load(exported.text)["plans"]
    assert {name: plan["price"] for name, plan in plans.items()} == {
        "home": 15,
        "near": 18,
        "far": 40,
    }
    assert any('the variable "Quantity"' in warning.message for warning in exported.warnings)
