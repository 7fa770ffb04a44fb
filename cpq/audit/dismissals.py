"""Tells which findings are dismissed, also those that were part of another finding then.

An id is a hash of its causes, so a stored id can only be recognised by trying the sets of causes
that it may have stood for.
"""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence, Set
from dataclasses import replace
from functools import cache
from itertools import combinations

from cpq.audit.findings import Code, Finding, id_of, spelled
from cpq.errors import counted

Causes = Set[Hashable]

_MOST_HASHED = 500_000
"""Causes, in one search."""


class Dismissals:
    def __init__(self, ids: Iterable[str]) -> None:
        self._ids = set(ids)
        self._by_cause: dict[tuple[Code, Hashable], str] = {}

    def has(self, code: Code, causes: Iterable[Hashable]) -> bool:
        return id_of(code, map(spelled, causes)) in self._ids

    def recognise(self, code: Code, candidates: Iterable[Causes]) -> None:
        """Note the causes of each candidate that was dismissed. Put the likeliest first."""
        sought = {key for key in self._ids if key.startswith(code)} - {*self._by_cause.values()}
        spell, work = cache(spelled), 0
        for causes in candidates if sought else ():
            if (key := id_of(code, map(spell, causes))) in sought:
                sought.remove(key)
                self._by_cause.update(((code, cause), key) for cause in causes)
            work += len(causes) + 5
            if not sought or work > _MOST_HASHED:
                return

    def recognise_among(self, code: Code, groups: Collection[Sequence[Hashable]]) -> None:
        """Recognise dismissals of whole groups of causes, which release 0.1.0 told as one."""
        self.recognise(code, each(cause for group in groups for cause in group))
        self.recognise(code, in_turn(variations({*group}, each(group)) for group in groups))

    def id_for(self, code: Code, causes: Collection[Hashable]) -> str | None:
        """Return a dismissed id that covers these causes, if all of them were recognised."""
        ids = {self._by_cause.get((code, cause), "") for cause in causes}
        return min(ids, default=None) or None

    def sort(self, findings: Iterable[Finding]) -> tuple[list[Finding], list[Finding]]:
        """Split findings into open and dismissed. Those dismissed under one id are told as one."""
        still_open, dismissed = [], dict[str, list[Finding]]()
        for finding in findings:
            is_listed = finding.id in self._ids
            if key := finding.id if is_listed else self.id_for(finding.code, finding.causes):
                dismissed.setdefault(key, []).append(finding)
            else:
                still_open.append(finding)
        return still_open, [_as_one(key, group) for key, group in dismissed.items()]


def each(causes: Iterable[Hashable]) -> list[Causes]:
    return [{cause} for cause in causes]


def variations(causes: Causes, parts: Sequence[Causes]) -> Iterator[Causes]:
    """Yield the causes as they are, then with one part taken out or put in, then two, and so on."""
    for count in range(len(parts) + 1):
        for changed in combinations(parts, count):
            yield causes ^ set().union(*changed)


def in_turn(searches: Iterable[Iterator[Causes]]) -> Iterator[Causes]:
    """Take one item from each search in turn, so that none uses up the others' share."""
    going = list(searches)
    while going:
        found = [(search, next(search, None)) for search in going]
        going = [search for search, causes in found if causes is not None]
        yield from (causes for _, causes in found if causes)


def _as_one(key: str, group: Sequence[Finding]) -> Finding:
    more = f" It is dismissed with {counted(len(group) - 1, 'other finding')}." if group[1:] else ""
    return replace(group[0], message=group[0].message + more, dismissed_as=key)
