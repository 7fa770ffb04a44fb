"""Tries what shoppers can choose, to find wrong prices and to show what a change does."""

from cpq.audit.comparison import impact
from cpq.audit.findings import Finding
from cpq.audit.report import Report, audit

__all__ = ["Finding", "Report", "audit", "impact"]
