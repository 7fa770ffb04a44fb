"""Serves a WSGI application through granian's ASGI interface.

Its WSGI interface loses what cannot be got back: a header with a byte beyond ASCII arrives blank,
and a chunked body that was cut off looks whole.
"""

import asyncio
import io
import sys
from collections.abc import Awaitable, Callable, Coroutine, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from urllib.parse import unquote
from wsgiref.types import WSGIApplication, WSGIEnvironment

from werkzeug.exceptions import ClientDisconnected

Message = dict[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]

# This much of a body is awaited before a thread is taken, so that a slow shopper holds none.
_READ_AHEAD = 256 * 1024


class Gateway:
    """An ASGI application that runs a WSGI one in a pool of threads."""

    def __init__(self, app: WSGIApplication, threads: int) -> None:
        self._app = app
        self._threads = ThreadPoolExecutor(threads)

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        environ, reply = _environ(scope), _Reply(receive, send)
        environ["wsgi.input"] = body = _Body(receive, _stated_length(environ))
        await body.fill()
        loop = asyncio.get_running_loop()
        await reply.send(await loop.run_in_executor(self._threads, reply.make, self._app, environ))


class _Body(io.RawIOBase):
    """A request's body, as a thread reads it. One that was cut off raises at its end."""

    def __init__(self, receive: Receive, length: int | None) -> None:
        self._loop = asyncio.get_running_loop()
        self._receive = receive
        self._length = length
        self._received = 0
        self._unread = bytearray()
        self._is_whole = length == 0
        self._is_cut_off = False

    async def fill(self) -> None:
        while len(self._unread) < _READ_AHEAD and not (self._is_whole or self._is_cut_off):
            message = await self._receive()
            if message["type"] == "http.disconnect":
                self._is_cut_off = True
            else:
                self._unread += message["body"]
                self._received += len(message["body"])
                self._is_whole = self._received == self._length or not message["more_body"]

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._unread and not self._is_whole:
            _wait_for(self.fill(), self._loop)
        if self._is_cut_off:
            raise ClientDisconnected
        size = min(len(buffer), len(self._unread))
        buffer[:size] = self._unread[:size]
        del self._unread[:size]
        return size


class _Reply:
    """What the application answers. A reply of no stated length is sent as it is made."""

    def __init__(self, receive: Receive, send: Send) -> None:
        self._loop = asyncio.get_running_loop()
        self._receive = receive
        self._send = send
        self._head: Message | None = None
        self._has_length = False
        self._hanging_up: asyncio.Task[None] | None = None

    def make(self, app: WSGIApplication, environ: WSGIEnvironment) -> bytes:
        """Run the application, in a thread. Returns what is still to be sent."""
        chunks = app(environ, self._start)
        try:
            return b"".join(chunks) if self._has_length else self._stream(chunks)
        finally:
            if hasattr(chunks, "close"):
                chunks.close()

    async def send(self, chunk: bytes, *, is_last: bool = True) -> None:
        if self._head:
            await self._send(self._head)
            self._head = None
            if not is_last:
                self._hanging_up = asyncio.create_task(self._until_hung_up())
        await self._send({"type": "http.response.body", "body": chunk, "more_body": not is_last})

    def _start(self, status: str, headers: list[tuple[str, str]], _error: Any = None) -> Any:
        encoded = [(name.lower().encode(), value.encode("latin-1")) for name, value in headers]
        self._head = {"type": "http.response.start", "status": int(status[:3]), "headers": encoded}
        self._has_length = any(name == b"content-length" for name, _ in encoded)

    def _stream(self, chunks: Iterable[bytes]) -> bytes:
        for chunk in chunks:
            _wait_for(self.send(chunk, is_last=False), self._loop)
            if self._hanging_up and self._hanging_up.done():
                break
        return b""

    async def _until_hung_up(self) -> None:
        """The server says the same once the reply has ended."""
        while (await self._receive())["type"] != "http.disconnect":
            pass


def _wait_for(work: Coroutine[None, None, None], loop: asyncio.AbstractEventLoop) -> None:
    asyncio.run_coroutine_threadsafe(work, loop).result()


def _environ(scope: Message) -> WSGIEnvironment:
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote(scope["raw_path"].decode("latin-1"), "latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.errors": sys.stderr,
        "wsgi.input_terminated": True,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for name, value in scope["headers"]:
        if b"_" in name:  # X_Forwarded_For would pass for the header that a proxy sets
            continue
        key, text = name.decode().upper().replace("-", "_"), value.decode("latin-1")
        key = key if key in ("CONTENT_TYPE", "CONTENT_LENGTH") else f"HTTP_{key}"
        separator = "; " if key == "HTTP_COOKIE" else ","
        environ[key] = environ[key] + separator + text if key in environ else text
    return environ


def _stated_length(environ: WSGIEnvironment) -> int | None:
    """Return the body's length where it is known, which saves asking whether more will come."""
    if "HTTP_TRANSFER_ENCODING" in environ or environ["SERVER_PROTOCOL"] == "HTTP/2":
        return None
    stated = environ.get("CONTENT_LENGTH", "0")
    return int(stated) if stated.isdecimal() else None
