"""Runs an audit of a project, and gathers what the detectors found into a report."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Annotated, TypedDict, cast

from msgspec import Meta

from cpq.audit.budget import Budget, Progress, default_budget
from cpq.audit.checks import CheckResult, run_check
from cpq.audit.detectors.below_cost import BelowCost
from cpq.audit.detectors.dead_options import DeadOptions
from cpq.audit.detectors.detector import Detector
from cpq.audit.detectors.discounts import has_order
from cpq.audit.detectors.failures import Failures
from cpq.audit.detectors.falls import Falls
from cpq.audit.detectors.hidden_prices import HiddenPrices
from cpq.audit.detectors.outliers import Outliers
from cpq.audit.detectors.table_holes import Holes
from cpq.audit.detectors.table_keys import TableKeys
from cpq.audit.detectors.unavailable_cells import Blanks
from cpq.audit.detectors.unused_blocks import UnusedBlocks
from cpq.audit.detectors.zero_prices import ZeroPrices
from cpq.audit.dismissals import Dismissals
from cpq.audit.findings import Code, Example, Finding
from cpq.audit.grids.tables import TableGrids
from cpq.audit.walk.trial_runner import Trial
from cpq.audit.walk.walk import Walk
from cpq.audit.wording import money
from cpq.dataclass_json import fields_to_json, json_type_of
from cpq.document.project import Project
from cpq.errors import counted, listed, quoted
from cpq.formula.numbers import WIDE

_MOST_LISTED = 500
"""Open findings with one code."""


class Extreme(TypedDict):
    """The lowest or the highest price, and a configuration that has it."""

    formatted: str
    example: Example


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """The results of an audit. A field here is also one of the API's reply."""

    configurations: Annotated[
        int, Meta(description="Valid combinations of options. Unless exhaustive, those it met.")
    ]
    exhaustive: bool
    calculations: int
    coverage: Annotated[str, Meta(description="What was tried, in words.")]
    min_price: Decimal | None
    max_price: Decimal | None
    cheapest: Extreme | None
    dearest: Extreme | None
    findings: Sequence[Finding]
    dismissed: Sequence[Finding]
    checks: Sequence[CheckResult]

    @property
    def passed(self) -> bool:
        return not self.findings and all(check["passed"] for check in self.checks)

    def to_json(self) -> "Audit":
        return cast(Audit, {"passed": self.passed, **fields_to_json(self)})


class Audit(json_type_of(Report)):  # type: ignore[misc]
    passed: Annotated[bool, Meta(description="No finding or failed check.")]


def audit(
    project: Project, *, budget: int | None = None, progress: Progress | None = None
) -> Report:
    """Try what a shopper can choose. Past `budget` calculations, a sample is tried instead."""
    model, document = project.model, project.document
    with localcontext(WIDE):
        walk = Walk(model, Budget(budget or default_budget(model), progress))
        dismissals = Dismissals(entry["id"] for entry in document.get("dismissedFindings", ()))
        detectors = _detectors(walk, document.get("costBlockId"), dismissals)
        walk.run()
        found = [finding for detector in detectors for finding in detector.findings()]
        found.sort(key=lambda finding: list(Code).index(finding.code))
        caveats = [caveat for detector in detectors for caveat in detector.caveats()]
        still_open, dismissed = dismissals.sort(found)
        findings, unlisted = _first_of_each_code(still_open)
        if unlisted:
            caveats.append(f"Mend some findings to see the rest: {unlisted:,} more are not listed.")
        return Report(
            configurations=walk.count,
            exhaustive=walk.is_exhaustive,
            calculations=walk.runner.count,
            coverage=" ".join([_coverage(walk), *caveats]),
            min_price=walk.cheapest.total if walk.cheapest else None,
            max_price=walk.dearest.total if walk.dearest else None,
            cheapest=_extreme(walk, walk.cheapest),
            dearest=_extreme(walk, walk.dearest),
            findings=findings,
            dismissed=dismissed,
            checks=[run_check(model, check) for check in document.get("savedChecks", ())],
        )


def _detectors(walk: Walk, cost_id: str | None, dismissals: Dismissals) -> list[Detector]:
    unordered = {variable.id for variable in walk.model.variables if not has_order(variable)}
    tables = {table.id: TableGrids(table, unordered) for table in walk.outline.tables}
    holes, outliers = Holes(walk, dismissals), Outliers(walk, tables)
    return [
        Failures(walk),
        holes,
        Blanks(walk, tables),
        TableKeys(walk),
        HiddenPrices(walk),
        *([BelowCost(walk, holes, cost_id)] if cost_id else []),
        ZeroPrices(walk, holes, dismissals),
        Falls(walk, holes, outliers, dismissals),
        outliers,
        DeadOptions(walk),
        UnusedBlocks(walk, cost_id),
    ]


def _first_of_each_code(findings: Iterable[Finding]) -> tuple[list[Finding], int]:
    """Return the findings to list, and how many are left out."""
    counts, kept = Counter[Code](), []
    for finding in findings:
        counts[finding.code] += 1
        if counts[finding.code] <= _MOST_LISTED:
            kept.append(finding)
    return kept, counts.total() - len(kept)


def _extreme(walk: Walk, trial: Trial | None) -> Extreme | None:
    if trial is None or trial.total is None:
        return None
    return {"formatted": money(walk.model, trial.total), "example": walk.runner.body(trial)}


def _coverage(walk: Walk) -> str:
    done = counted(walk.runner.count, "calculation")
    if unknown := listed(quoted(block.name) for block in walk.outline.with_unknown_breaks):
        return (
            f"The thresholds of {unknown} are not known, so this is a sample of {done}. "
            "There may be more prices and faults."
        )
    if not walk.is_exhaustive:
        how = "aimed first at" if walk.is_covered else "too few for"
        return (
            f"There is too much to try it all, so this is a sample of {done}, {how} every table "
            "row and every pair of values. There may be more configurations, prices and faults."
        )
    has_sizes = any(axis.reach[1:] for axis in walk.runner.axes)
    sizes = ", at every limit and on both sides of every break" if has_sizes else ""
    sentences = [f"Every valid combination of options was tried{sizes}: {done}."]
    unbounded = listed(
        (axis.name for axis in walk.runner.axes if axis.high is None and axis.reach[1:]), most=3
    )
    if unbounded:
        sentences.append(f"The price range leaves out large values of {unbounded} (no maximum).")
    if tied := listed((walk.runner.axes[index].name for index in walk.edges.indexes), most=4):
        sentences.append(
            f"A rule ties {tied} together. Its edge was searched for extremes, not tried whole."
        )
    if not walk.is_whole:
        rest = ["those"] if unbounded else []
        rest += ["the other billing periods"] if walk.runner.periods[1:] else []
        sentences.append(f"A sample of the combinations was tried with {listed(rest)}.")
    if rounded := listed((walk.runner.axes[index].name for index in walk.steps_left_out), most=4):
        sentences.append(
            f"The rounding of {rounded} has too many steps to try them all, "
            "so there may be more prices and faults."
        )
    return " ".join(sentences)
