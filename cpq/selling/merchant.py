"""The details of the business that runs this instance."""

from cpq.records import Record


class Letterhead(Record):
    """Who a quote is from."""

    name: str
    address: str
    logo_url: str


class Merchant(Letterhead):
    quote_valid_days: int
    quote_terms: str
