import pytest

import cpq
from tests.documents import base, option, price, project, refusal, rejection, table, total

WOOD_PRICES = table("Timber", ["@wood"], [("oak", 10), ("ash", 25)])


def priced(**fields):
    return project(option("Wood", "oak", "ash", **fields), WOOD_PRICES)


@pytest.mark.parametrize("kind", ["dropdown", "select-material", "toggle-switch", "carousel"])
def test_a_single_choice_takes_what_is_sent_else_its_default_else_the_first(kind):
    assert total(priced(type=kind), wood="ash") == 25
    assert total(priced(type=kind, defaultValue="ash")) == 25
    assert total(priced(type=kind)) == 10


def test_a_checkbox_adds_each_ticked_value_once():
    document = priced(type="checkbox", defaultValue=["ash"])
    assert total(document, wood=["oak", "ash", "oak"]) == 35
    assert total(document) == 25
    assert total(document, wood=[]) == 0


def test_a_modular_option_multiplies_by_the_count():
    assert total(priced(type="modular"), wood={"oak": 3, "ash": 0}) == 30
    assert total(priced(type="modular")) == 0


@pytest.mark.parametrize("count", [-1, 1.5, True, "many", None, [1]])
def test_a_count_must_be_a_whole_number(count):
    assert refusal(priced(type="modular"), wood={"oak": count}).code == "invalid-value"


def test_a_count_above_a_variants_maximum_is_refused():
    document = priced(type="modular", variants=[{"value": "oak", "maxCount": 2}, {"value": "ash"}])
    assert total(document, wood={"oak": 2}) == 20
    assert refusal(document, wood={"oak": 3}).code == "out-of-range"


def test_text_is_priced_by_its_letters_however_they_were_composed():
    document = project(option("Text", type="text-input", maxLength=4), formula="LEN(@Text) * 2")
    assert total(document, text="Zoe\u0308") == 6
    assert total(document) == 0
    assert refusal(document, text="12345").code == "too-long"


@pytest.mark.parametrize("kind", ["dropdown", "checkbox", "modular", "text-input"])
def test_a_required_option_is_never_picked_for_the_shopper(kind):
    assert refusal(project(option("Wood", "oak", type=kind, required=True))).code == "required"


def test_a_required_option_takes_its_default():
    assert total(priced(required=True, defaultValue="ash")) == 25


@pytest.mark.parametrize("value", ["elm", "", "Oak", ["oak"], {"oak": 1}])
def test_a_value_that_is_not_offered_is_refused(value):
    (fault,) = refusal(priced(), wood=value).faults
    assert fault.path == "selections.dropdownSelections.wood"


def test_a_default_that_is_not_offered_is_refused_on_saving():
    assert rejection(priced(defaultValue="elm")).path == "optionBlocks[0].defaultValue"


@pytest.mark.parametrize(
    "body",
    [
        {"selections": {"carouselSelections": {"wood": "ash"}}},
        {"selections": {"wood": "ash"}},
        {"selections": {"dropdownSelection": {"wood": "ash"}}},
        {"variables": {"wood": "ash"}},
    ],
)
def test_a_known_option_sent_in_the_wrong_place_is_refused_not_ignored(body):
    with pytest.raises(cpq.ConfigurationError, match="dropdownSelections"):
        cpq.load(priced()).calculate(**body)


def test_unknown_names_are_warnings_unless_strict():
    loaded = cpq.load(project(base(5)))
    body = {"selections": {"dropdownSelections": {"x": "y"}}, "variables": {"z": 1}}
    paths = ["selections.dropdownSelections.x", "variables.z"]
    assert [warning.path for warning in loaded.calculate(**body).warnings] == paths
    with pytest.raises(cpq.ConfigurationError) as caught:
        loaded.calculate(**body, strict=True)
    assert [fault.path for fault in caught.value.faults] == paths


def test_the_resolved_configuration_shows_the_defaults():
    assert price(priced()).configuration["selections"]["dropdownSelections"] == {"wood": "oak"}
