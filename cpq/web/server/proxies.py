"""Finds a caller's address behind trusted proxies."""

from collections.abc import Iterable
from contextlib import suppress
from ipaddress import IPv6Address, ip_address
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

_FORWARDED = "HTTP_X_FORWARDED_FOR"


def behind_proxies(app: WSGIApplication, count: int) -> WSGIApplication:
    def with_bare_address(environ: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        environ["REMOTE_ADDR"] = _bare(environ.get("REMOTE_ADDR") or "")
        return app(environ, respond)

    fixed = ProxyFix(with_bare_address, count, count, count)

    def without_quotes(environ: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        """Remove quotes from the header, as an open one would hide the address added after it."""
        environ[_FORWARDED] = environ.get(_FORWARDED, "").replace('"', "")
        return fixed(environ, respond)

    return without_quotes


def _bare(forwarded: str) -> str:
    """Strip the port that some proxies add, which is another for each connection."""
    without_port = forwarded.rpartition(":")[0] or forwarded
    for written in (forwarded, without_port):
        with suppress(ValueError):
            address = ip_address(written.removeprefix("[").removesuffix("]"))
            mapped = address.ipv4_mapped if isinstance(address, IPv6Address) else None
            return str(mapped or address)
    return without_port
