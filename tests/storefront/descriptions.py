"""A project's description for shoppers, as a client reads it."""

from cpq import exact_json
from cpq.storefront.description import storefront


def described(model, locale=None):
    return exact_json.decode(exact_json.encode(storefront(model, locale)))
