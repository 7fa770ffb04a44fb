"""`Formula.evaluate` on Decimals, beside zen-engine's and simpleeval's prepared expressions."""

import ast
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

import zen
from simpleeval import SimpleEval

from benchmarks.measuring import in_turns, microseconds, verdict
from cpq import Formula


class Case(NamedTuple):
    ours: str
    values: dict[str, str]
    for_zen: str = ""
    for_python: str = ""
    """Both only where that engine spells it otherwise."""


CASES = {
    "margin": Case("price * n * (1 + margin/100)", {"price": "150", "n": "3", "margin": "25"}),
    "blocks": Case("base + wood + width * 2.5", {"base": "499.99", "wood": "120", "width": "160"}),
    "linear": Case("6*x + 2", {"x": "4"}),
    "per unit": Case("0.8 * quota", {"quota": "25"}),
    "tiers": Case(
        "price * (n < 10 ? 1 : n < 50 ? 0.9 : n < 100 ? 0.8 : 0.7)",
        {"price": "19.99", "n": "60"},
        for_python="price * (1 if n < 10 else 0.9 if n < 50 else 0.8 if n < 100 else 0.7)",
    ),
    "volume": Case(
        "(price * n - max(0, (n - 10) * off)) * (1 + tax/100)",
        {"price": "19.99", "n": "15", "off": "2", "tax": "20"},
        for_zen="(price * n - max([0, (n - 10) * off])) * (1 + tax/100)",
    ),
    "service": Case(
        "rate * hours * (1 + urgency/100) * (weekend ? 1.5 : 1)",
        {"rate": "80", "hours": "3.5", "urgency": "25", "weekend": "1"},
        "rate * hours * (1 + urgency/100) * (weekend == 1 ? 1.5 : 1)",
        "rate * hours * (1 + urgency/100) * (1.5 if weekend else 1)",
    ),
    "lookup": Case(
        "IF(quota = 5, 20, 0) + IF(quota = 10, 28, 0) + IF(quota = 15, 34, 0)",
        {"quota": "10"},
        "(quota == 5 ? 20 : 0) + (quota == 10 ? 28 : 0) + (quota == 15 ? 34 : 0)",
        "(20 if quota == 5 else 0) + (28 if quota == 10 else 0) + (34 if quota == 15 else 0)",
    ),
    "steps": Case(
        "20 + min(10, quota)*1.50 + max(quota - 10, 0)*0.50",
        {"quota": "25"},
        for_zen="20 + min([10, quota])*1.50 + max([quota - 10, 0])*0.50",
    ),
    "segment": Case(
        "20 + SEGMENT(quota, 1.5, 10, 0.5)",
        {"quota": "25"},
        "20 + min([10, quota])*1.5 + max([quota - 10, 0])*0.5",
        "20 + min(10, quota)*1.5 + max(quota - 10, 0)*0.5",
    ),
}


def prepared(case: Case) -> dict[str, Callable[[], object]]:
    """zen-engine takes no Decimals, so it is timed with their conversion and without."""
    exact = {name: Decimal(text) for name, text in case.values.items()}
    floats = {name: float(text) for name, text in case.values.items()}
    python = case.for_python or case.ours
    tree = SimpleEval.parse(python)
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant):
            node.value = Decimal(repr(node.value))
    simple = SimpleEval(names=exact, functions={"min": min, "max": max})
    by_zen = zen.compile_expression(case.for_zen or case.ours).evaluate

    def by_zen_on_decimals() -> Decimal:
        return Decimal(repr(by_zen({name: float(value) for name, value in exact.items()})))

    return {
        "cpq": partial(Formula(case.ours).evaluate, exact),
        "zen-engine": by_zen_on_decimals,
        "zen-engine on floats": partial(by_zen, floats),
        "simpleeval": partial(simple.eval, python, tree),
    }


def main() -> None:
    rows = []
    for name, case in CASES.items():
        engines = prepared(case)
        results = {Decimal(str(run())) for run in engines.values()}
        assert len(results) == 1, f"The engines disagree on {name}: {results}"
        rows.append(in_turns({n: microseconds(run, 3000) for n, run in engines.items()}, 9))
        print(f"  {name:<10}" + "".join(f"  {n} {time:5.2f} µs" for n, time in rows[-1].items()))
    for peer, target in (("zen-engine", 1.2), ("zen-engine on floats", 1.2), ("simpleeval", 2.5)):
        ratio = geometric_mean(row[peer] / row["cpq"] for row in rows)
        verdict(f"Speed against {peer}", f"{ratio:.2f}x", f"at least {target}x", ratio >= target)


if __name__ == "__main__":
    main()
