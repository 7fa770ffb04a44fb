"""Rows are stored and compiled in chunks, and no price or reply may tell."""

import hashlib
import random
from copy import deepcopy
from decimal import Decimal

import pytest
from sqlalchemy import delete, select, update

import cpq
from cpq import exact_json
from cpq.document import row_chunks
from cpq.document.readers import table_rows
from cpq.store.accounts import keys
from cpq.store.db.database import db
from cpq.store.projects import documents, drafts, editions
from cpq.store.projects.model_cache import model_cache
from cpq.store.projects.tables import ChunkRow, ProjectRow, VersionRow
from tests.api_client import Api
from tests.documents import base, option, project, table, variable

PERIODS = [{"key": "month", "factor": 1}, {"key": "year", "factor": 1, "months": 12}]
GRID = "/pricingBlocks/2"


@pytest.fixture(autouse=True)
def _small_chunks(monkeypatch):
    monkeypatch.setattr(row_chunks, "ROWS_PER_CHUNK", 2)


def shop():
    """Its grid charges a tenth of the width, and 100 more for silk."""
    fabrics = {"plain": 0, "silk": 100}
    rows = [(f, w, more + w // 10) for w in range(100, 700, 100) for f, more in fabrics.items()]
    blocks = base(10), variable("Width", 100), table("Grid", ["@fabric", "width"], rows)
    return project(option("Fabric", *fabrics), *blocks, billingPeriods=PERIODS) | {"id": "shop"}


def set_price(row, amount):
    return [{"op": "replace", "path": f"{GRID}/tableRows/{row}/priceAdjustment", "value": amount}]


def compact(exported):
    return exact_json.encode(exact_json.decode(exported))


def stored_chunks(app):
    with app.app_context():
        return set(db.session.scalars(select(ChunkRow.digest)))


def random_edit(chance, document):
    """One operation, often a faulty one, as its verb, its steps, and its value or its source."""
    pick, grid = chance.choice, ["pricingBlocks", 2]
    count = len(document["pricingBlocks"][2]["tableRows"])
    row, gap = ([*grid, "tableRows", chance.randrange(n)] for n in (count, count + 1))
    size = pick([100, 200, Decimal("200.0"), "250", chance.randrange(900), "wide"])
    price = pick(
        [
            {"priceAdjustment": pick([1, Decimal("1.0"), "2.50", chance.randrange(99), "much"])},
            {"priceFormula": pick(["@Base * 2", "width / 0", "width + 1", "@Grid", "@Gone"])},
            {"priceFormula": "@Base", "unavailable": True},
            {"priceAdjustment": 5, "periodPrices": {pick(["year", "week"]): 4}},
            {"priceLabel": "POA"},
        ]
    )
    former = document["pricingBlocks"][2]["tableRows"][row[-1]]
    repriced = "replace", row, {"id": former.get("id"), "cells": former["cells"], **price}
    new = {"cells": {"c0": pick(["plain", "silk", "*"]), "c1": size}, **price}
    column = {"id": "note", "type": pick(["text", "number", "variable-ref"]), "variableKey": "no"}
    return pick(
        [
            *[repriced] * 6,
            *[("add", gap, new)] * 3,
            ("remove", row, None),
            ("move", row, [*row[:-1], chance.randrange(count)]),
            ("add", [*row, "cells", "c1"], size),
            ("add", [*row, "id"], pick(["row_1", "own"])),
            ("replace", [*grid, "name"], pick(["Grid", "Cloth", ""])),
            ("add", [*grid, "tableColumns", 2], column),
            ("move", [*grid, "tableColumns", 0], [*grid, "tableColumns", 1]),
            ("replace", [*grid, "tableColumns", 1, "type"], pick(["text", "variable-ref"])),
            ("replace", ["pricingBlocks", 0, "name"], pick(["Base", "Start"])),
            ("replace", ["pricingBlocks", 0, "enabled"], pick([True, False])),
            ("replace", ["pricingBlocks", 1, "variableKey"], pick(["width", "span"])),
            ("replace", ["optionBlocks", 0, "variants", 1, "value"], pick(["silk", "wool"])),
            ("replace", ["settings", "billingPeriods", 1, "factor"], pick([1, "0.9"])),
            ("replace", ["settings", "billingPeriods", 1, "key"], pick(["year", "week"])),
            ("replace", ["settings", "divisionByZero"], pick(["zero", "error"])),
        ]
    )


def apply_by_hand(document, verb, steps, value):
    """Changes the document, and returns the operation as JSON Patch writes it."""
    owner, key = document, steps[-1]
    for step in steps[:-1]:
        owner = owner[step]
    operation = {"op": verb, "path": "".join(f"/{step}" for step in steps)}
    if verb == "move":
        owner.insert(key, owner.pop(value[-1]))
        return operation | {"from": "".join(f"/{step}" for step in value)}
    if verb == "remove":
        del owner[key]
    elif verb == "add" and isinstance(owner, list):
        owner.insert(key, deepcopy(value))
    else:
        owner[key] = deepcopy(value)
    return operation | {"value": deepcopy(value)}


def compiled_grid(model):
    """Every row and break in its order and spelling, with each formula as it would be run."""

    def shown(row):
        program = getattr(row.price, "program", None)
        return row._replace(price=(program.text, row.price.place)) if program else row

    grid = model.blocks["grid"]
    grids = grid.index.grids.items()
    return repr((grid.reads, [(k, g.breaks, [*map(shown, g.rows.values())]) for k, g in grids]))


def prices(model):
    def outcome(fabric, width, period):
        body = {"dropdownSelections": {"fabric": fabric}}, {model.variables[0].key: width}
        try:
            return cpq.Project({}, model).calculate(*body, billing_period=period).total_price
        except cpq.ConfigurationError as error:
            return error.to_json()

    fabrics, periods = model.options["fabric"].variants, model.settings.billing_periods
    return [outcome(f, w, p) for f in fabrics for w in range(100, 900, 100) for p in periods]


@pytest.mark.parametrize("seed", range(2))
def test_small_edits_give_what_sending_the_whole_document_does(
    api, make_app, tmp_path_factory, seed
):
    chance, elsewhere = random.Random(seed), make_app(tmp_path_factory.mktemp("elsewhere"))
    with elsewhere.app_context():
        whole = Api(elsewhere, keys.create({"name": "tests"})[1])
    workers = [api, api, Api(make_app(), api.key), Api(make_app(model_cache_megabytes=0), api.key)]
    path, statuses, published = api.create(shop()), [], []
    whole.create(shop())
    exported = whole.download(f"{path}/export")
    for _ in range(60):
        document = exact_json.decode(exported)
        count = chance.choice([1, 1, 1, 3])
        patch = [apply_by_hand(document, *random_edit(chance, document)) for _ in range(count)]
        headers = {"Authorization": f"Bearer {whole.key}"}
        put = whole.client.put(f"/api/v1{path}", data=exact_json.encode(document), headers=headers)
        patched = chance.choice(workers).patch(path, patch, expect=put.status_code)
        for fault in patched.body.get("error", {}).get("details", ()):
            del fault["reason"], fault["partId"]  # only a patch's faults have these
        assert patched.body.get("error") == put.json.get("error")
        statuses.append(put.status_code)

        exported, reader = whole.download(f"{path}/export"), chance.choice(workers)
        assert reader.download(f"{path}/export") == exported
        from_scratch = cpq.load(exact_json.decode(exported))
        with reader.app.app_context():
            model, digest = editions.find("shop", "draft").model, drafts.get_row("shop").digest
        assert digest == hashlib.sha256(compact(exported)).hexdigest()
        assert from_scratch.document == exact_json.decode(exported)
        assert compiled_grid(model) == compiled_grid(from_scratch.model)
        assert prices(model) == prices(from_scratch.model)
        if chance.random() < 0.1:
            published.append((reader.post(f"{path}/publish")["version"], from_scratch))
    assert min(statuses.count(200), statuses.count(422)) > 10

    cold = make_app()
    for number, expected in published:
        assert Api(cold, api.key).get(f"{path}/versions/{number}")["project"] == expected.document
        for app in (cold, api.app):
            with app.app_context():
                assert prices(editions.find("shop", number).model) == prices(expected.model)


@pytest.mark.parametrize("change", [{"factor": "0.9"}, {"key": "week"}])
def test_untouched_rows_are_checked_against_a_changed_billing_period(api, change):
    path = api.create(shop())
    api.patch(
        path, [{"op": "add", "path": f"{GRID}/tableRows/5/periodPrices", "value": {"year": 4}}]
    )
    periods = {"billingPeriods": [PERIODS[0], PERIODS[1] | change]}
    reply = api.put(path, {"settings": periods}, expect=422)
    assert reply.paths == ["pricingBlocks[2].tableRows[5].periodPrices.year"]


def test_a_size_that_is_spelt_anew_is_shown_so(api):
    path = api.create(shop())
    cell = f"{GRID}/tableRows/10/cells/c1"
    api.patch(path, [{"op": "replace", "path": cell, "value": "600.0"}])
    body = {"selections": {"dropdownSelections": {"fabric": "plain"}}, "variables": {"width": 700}}
    assert '"nearest":[600.0]' in api.price(path, body, expect=422).text


def test_an_edit_checks_and_writes_only_the_chunk_that_it_touches(api, make_app, monkeypatch):
    path, other = api.create(shop(), publish=True), Api(make_app(), api.key)
    assert other.price(path, {"selections": {"dropdownSelections": {"fabric": "plain"}}})
    first, checked, check = stored_chunks(api.app), [], table_rows._RowReader._row

    def counting(reader, index, row):
        checked.append(index)
        return check(reader, index, row)

    monkeypatch.setattr(table_rows._RowReader, "_row", counting)
    api.put(f"{path}/pricing-blocks/base", {"basePrice": 11})
    other.put(f"{path}/pricing-blocks/grid", {"name": "Cloth"})
    api.patch(path, [{"op": "remove", "path": "/settings/billingPeriods"}])
    other.post(f"{path}/publish")
    assert (checked, stored_chunks(api.app)) == ([], first)

    api.patch(path, set_price(7, 1))
    other.get(path)
    assert checked == [6, 7, 6, 7]
    assert (len(first), len(stored_chunks(api.app) - first)) == (6, 1)


def test_edits_leave_other_projects_and_the_version_on_sale_in_the_cache(api, make_app):
    small = Api(make_app(model_cache_megabytes=1), api.key)
    small.create(project(base(1)) | {"id": "other"})
    path = small.create(shop(), publish=True)
    for amount in range(40):  # each model counts for over 30 kB
        small.patch(path, set_price(0, 100 + amount))
    with small.app.app_context():
        digests = drafts.get_row("other").digest, drafts.get_row("shop").published_digest
        assert all(map(model_cache().get, digests))


def test_a_chunk_is_kept_while_the_draft_or_a_version_has_it(api, make_app):
    path = api.create(shop())
    counts = []
    for amount, is_published in [(1, False), (2, True), (3, False), (4, False), (2, False)]:
        api.patch(path, set_price(0, amount))
        if is_published:
            api.post(f"{path}/publish")
        counts.append(len(stored_chunks(api.app)))
    assert counts == [6, 6, 7, 7, 6]
    api.delete(f"{path}/pricing-blocks/grid")
    restored = Api(make_app(), api.key).post(f"{path}/versions/1/restore")["project"]
    assert restored["pricingBlocks"][2]["tableRows"][0]["priceAdjustment"] == 2
    assert restored["hasUnpublishedChanges"] is False
    api.delete(path)
    assert stored_chunks(api.app) == set()


def test_a_reader_whose_rows_an_edit_removes_prices_the_newer_draft(api, make_app, monkeypatch):
    path, cold, fetch = api.create(shop()), Api(make_app(), api.key), documents._fetch

    def after_an_edit(*arguments):
        monkeypatch.setattr(documents, "_fetch", fetch)
        api.patch(path, set_price(0, 77))
        return fetch(*arguments)

    monkeypatch.setattr(documents, "_fetch", after_an_edit)
    reply = cold.price(path, {"selections": {"dropdownSelections": {"fabric": "plain"}}})
    assert (reply["totalPrice"], reply["revision"]) == (87, 2)


def test_a_draft_with_rows_missing_is_not_priced(api, make_app):
    path = api.create(shop())
    with api.app.app_context():
        db.session.execute(delete(ChunkRow).filter_by(digest=min(stored_chunks(api.app))))
        db.session.commit()
    assert "restore a backup" in Api(make_app(), api.key).price(path, expect=503).message


def test_a_project_stored_with_its_rows_is_as_published_again_after_an_undo(api, make_app):
    path = api.create(shop(), publish=True)
    text = compact(api.download(f"{path}/export"))
    digest = hashlib.sha256(text).hexdigest()
    with api.app.app_context():  # as release 0.1.0 left it
        for rows in (ProjectRow, VersionRow):
            db.session.execute(update(rows).values(document=text.decode(), digest=digest))
        db.session.execute(update(ProjectRow).values(published_digest=digest))
        db.session.execute(delete(ChunkRow))
        db.session.commit()
    upgraded = Api(make_app(), api.key)
    assert upgraded.patch(path, set_price(0, 11))["project"]["hasUnpublishedChanges"] is True
    assert upgraded.patch(path, set_price(0, 10))["project"]["hasUnpublishedChanges"] is False
    assert compact(Api(make_app(), api.key).download(f"{path}/export")) == text


def test_a_rename_respells_the_formulas_of_rows_that_it_does_not_touch(api):
    document = shop()
    row = document["pricingBlocks"][2]["tableRows"][0]
    del row["priceAdjustment"]
    row["priceFormula"] = "@{base}"
    path = api.create(document)

    def stored_formula():
        return api.get(path)["project"]["pricingBlocks"][2]["tableRows"][0]["priceFormula"]

    assert stored_formula() == [{"type": "block", "blockId": "base", "spelling": "id"}]
    # With two blocks called Base, the id is the usual spelling, which is not stored.
    api.put(f"{path}/pricing-blocks/grid", {"name": "Base"})
    assert stored_formula() == [{"type": "block", "blockId": "base"}]
