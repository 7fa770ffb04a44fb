import cpq
from cpq.audit import audit
from tests.documents import project, table, variable


def audited(document, **options):
    return audit(cpq.load(document), **options)


def findings(document, **options):
    return audited(document, **options).findings


def codes(document, **options):
    return [finding.code for finding in findings(document, **options)]


def only(document, code, **options):
    found = findings(document, **options)
    assert [finding.code for finding in found] == [code], [finding.message for finding in found]
    return found[0]


def grid(widths, drops, *first):
    """Rows whose price rises both ways."""
    return [(*first, w, d, 10 + w // 10 + d // 10) for w in widths for d in drops]


def cell_of(finding):
    """The keys of the cell that it names, with sizes as numbers."""
    return tuple(int(key) if key.isdigit() else key for key in finding.cell["keys"].values())


def priced_by(prices, *, match="up-to", formula=None, dismissed=(), **fields):
    """A project with one table, from its prices by width, or by width and drop."""
    lines = [sorted(set(sizes)) for sizes in zip(*prices, strict=True)]
    names = ["Width", "Drop"][: len(lines)]
    sizes = [
        variable(name, line[0], min=line[0], max=line[-1], step=1)
        for name, line in zip(names, lines, strict=True)
    ]
    rows = [(*keys, price) for keys, price in prices.items() if price is not None]
    grid = table("Grid", [f"{name.lower()}:{match}" for name in names], rows, **fields)
    dismissals = [{"id": key} for key in dismissed]
    return {**project(*sizes, grid, formula=formula), "dismissedFindings": dismissals}
