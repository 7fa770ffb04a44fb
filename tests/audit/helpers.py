import cpq
from cpq.audit import audit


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
