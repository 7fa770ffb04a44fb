"""Signs and reads a project's two kinds of JWT: price tokens and customer tokens.

Their `aud`s differ, so that neither passes for the other.
"""

import secrets
import time
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypedDict

import jwt

from cpq import exact_json
from cpq.errors import Fault, InvalidInputError
from cpq.formula.numbers import WIDE
from cpq.pricing.configuration import ConfigurationJson
from cpq.pricing.money.amounts import Amounts, AmountsJson, minor_unit_places
from cpq.selling.summary import Choice

PRICE_AUDIENCE = "cpq:price"
CUSTOMER_AUDIENCE = "cpq:customer"
LONGEST_CUSTOMER_SECONDS = 24 * 3600
_ALGORITHM = "HS256"
_CLOCK_LEEWAY_SECONDS = 60


class MinorUnits(TypedDict):
    net: int
    tax: int
    gross: int
    exponent: int


class PriceClaims(TypedDict):
    """What a price token says of the price."""

    project: str
    version: int
    name: str
    configuration: ConfigurationJson
    summary: str
    choices: list[Choice]
    currency: str
    taxRegion: str | None
    taxRate: Decimal
    customerId: str | None
    billingPeriod: str | None
    months: int | None
    amounts: AmountsJson
    minorUnits: MinorUnits | None
    formatted: str
    calculationId: str


class SignedClaims(PriceClaims):
    aud: str
    jti: str
    iat: int
    exp: int


def sign_price(claims: PriceClaims, secret: str, seconds: int) -> tuple[str, int]:
    """The token, and when it expires in seconds since 1970."""
    issued = int(time.time())
    standard = {"aud": PRICE_AUDIENCE, "jti": secrets.token_hex(16), "iat": issued}
    payload = exact_json.encode({**standard, "exp": issued + seconds, **claims})
    return jwt.api_jws.encode(payload, secret, _ALGORITHM), issued + seconds


def read_price(token: str, secret_of: Callable[[str], str | None]) -> SignedClaims:
    """The claims of a genuine price token that has not expired, with their numbers exact."""
    try:
        project_id = jwt.decode(token, options={"verify_signature": False}).get("project")
        secret = secret_of(project_id) if isinstance(project_id, str) else None
        if secret is None:
            raise jwt.InvalidSignatureError
        _verified(token, secret, PRICE_AUDIENCE, "jti")
    except jwt.InvalidTokenError as error:
        code = "token-expired" if isinstance(error, jwt.ExpiredSignatureError) else "invalid-token"
        message = f"The price token {_why(error, PRICE_AUDIENCE)}."
        raise InvalidInputError(Fault(code, "token", message)) from None
    claims: SignedClaims = exact_json.decode(jwt.api_jws.decode(token, secret, [_ALGORITHM]))
    return claims


def read_customer(token: object, secret: str | None) -> str:
    """The id of the customer that a shop vouches for."""
    try:
        if not isinstance(token, str) or not token.isascii():
            raise jwt.DecodeError
        if secret is None:
            raise jwt.InvalidSignatureError
        claims = _verified(token, secret, CUSTOMER_AUDIENCE, "sub")
    except jwt.InvalidTokenError as error:
        raise invalid_customer_token(_why(error, CUSTOMER_AUDIENCE)) from None
    if int(claims["exp"]) > time.time() + LONGEST_CUSTOMER_SECONDS + _CLOCK_LEEWAY_SECONDS:
        raise invalid_customer_token("must expire within 24 hours")
    return str(claims["sub"])


def invalid_customer_token(why: str) -> InvalidInputError:
    message = f"The customer token {why}."
    return InvalidInputError(Fault("invalid-customer-token", "customerToken", message))


def minor_units(amounts: Amounts, currency: str) -> MinorUnits | None:
    """Amounts in cents or the like. None where that would round, or the currency has no cent."""
    exponent = minor_unit_places(currency)
    if exponent is None:
        return None
    net, tax = amounts.net.scaleb(exponent, WIDE), amounts.tax.scaleb(exponent, WIDE)
    if net != int(net) or tax != int(tax):
        return None
    return MinorUnits(net=int(net), tax=int(tax), gross=int(net) + int(tax), exponent=exponent)


def _verified(token: str, secret: str, audience: str, needed: str) -> dict[str, Any]:
    claims = jwt.decode(
        token,
        secret,
        [_ALGORITHM],
        audience=audience,
        leeway=_CLOCK_LEEWAY_SECONDS,
        options={"require": ["exp", "aud", needed], "verify_iat": False},
    )
    if int(claims["exp"]) <= time.time():  # the leeway is for a token's start, not its end
        raise jwt.ExpiredSignatureError
    if isinstance(claims["aud"], list) and {PRICE_AUDIENCE, CUSTOMER_AUDIENCE} <= {*claims["aud"]}:
        raise jwt.InvalidTokenError("its aud names both kinds of token")
    return claims


def _why(error: jwt.InvalidTokenError, audience: str) -> str:
    if isinstance(error, jwt.ExpiredSignatureError):
        return "has expired"
    if isinstance(error, jwt.ImmatureSignatureError):
        return 'is not valid yet, by its "nbf". Check the clock of the server that signs it'
    if isinstance(error, jwt.InvalidSignatureError | jwt.InvalidAlgorithmError):
        return f"is not signed with the project's current secret, by {_ALGORITHM}"
    if isinstance(error, jwt.InvalidAudienceError):
        return f'must have the aud "{audience}"'
    if isinstance(error, jwt.MissingRequiredClaimError):
        return f'has no "{error.claim}"'
    return (
        "is not a well-formed JWT" if isinstance(error, jwt.DecodeError) else f"is refused: {error}"
    )
