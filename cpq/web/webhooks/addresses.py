"""Checks a webhook's address, so that none reaches into the server's own network."""

import socket
from collections.abc import Sequence
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address

from urllib3.exceptions import LocationParseError
from urllib3.util import Url, parse_url

from cpq.errors import quoted

Networks = Sequence[IPv4Network | IPv6Network]

_GLOBAL_UNICAST = IPv6Network("2000::/3")
_NAT64 = IPv6Network("64:ff9b::/96")


class TargetError(ValueError):
    """An address that no webhook may have."""


def read_url(text: str) -> Url:
    try:
        url = parse_url(text.strip())
    except LocationParseError:
        url = Url()
    if url.scheme not in ("http", "https") or not url.host or url.auth or url.port == 0:
        raise TargetError(
            f"{quoted(text)} must look like https://example.com/hook, with no user or password."
        )
    return url


def is_allowed(address: IPv4Address | IPv6Address, allowed: Networks) -> bool:
    if isinstance(address, IPv6Address):
        translated = IPv4Address(address.packed[-4:]) if address in _NAT64 else None
        address = address.ipv4_mapped or address.sixtofour or translated or address
    if any(address in network for network in allowed):
        return True
    is_routed = address.version == 4 or address in _GLOBAL_UNICAST
    return is_routed and address.is_global and not address.is_multicast


def resolve(url: Url, allowed: Networks) -> list[str]:
    """Return the host's addresses, if all are allowed. Raises OSError where it has none."""
    try:
        found = socket.getaddrinfo((url.host or "").strip("[]"), None, type=socket.SOCK_STREAM)
    except UnicodeError:
        raise TargetError(f"{quoted(url.host)} is not a host's name.") from None
    addresses = list(dict.fromkeys(str(entry[4][0]) for entry in found))
    for address in addresses:
        if not is_allowed(ip_address(address), allowed):
            raise TargetError(
                f"{quoted(url.host)} is at {address}, a private or loopback address. To allow "
                "it, add it to webhook_allowed_networks in the instance's configuration."
            )
    return addresses
