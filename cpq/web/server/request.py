"""Flask's request, with a body that must be whole and cookies that cannot hide each other."""

from typing import IO

from flask import Request
from werkzeug.datastructures import ImmutableMultiDict
from werkzeug.sansio.http import parse_cookie
from werkzeug.utils import cached_property


class CheckedRequest(Request):
    @cached_property
    def stream(self) -> IO[bytes]:
        """The body. Reading it raises ClientDisconnected if it ends before its Content-Length."""
        if self.content_length is not None:  # Werkzeug counts only for a server that does not
            self.environ.pop("wsgi.input_terminated", None)
        return super().stream

    @cached_property
    def cookies(self) -> ImmutableMultiDict[str, str]:
        """The cookies, each read alone: an open quote in one would swallow those after it."""
        pairs = self.headers.get("Cookie", "").split(";")
        return ImmutableMultiDict([item for pair in pairs for item in parse_cookie(pair).items()])
