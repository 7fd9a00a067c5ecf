"""What one request may cost: its head and its body are bounded, and its work ends when its client leaves."""

import asyncio
from collections.abc import Collection

from anyio import CancelScope
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from inkwise_app.http.problems import Problem

MAX_HEAD_BYTES = 128_000
MAX_BODY_BYTES = 1_000_000


class BoundedHeads(HttpToolsProtocol):
    """Limits a request's headers, which Uvicorn would keep in memory however long they grow."""

    _head_bytes: int | None = None  # None outside a request's head

    def data_received(self, data: bytes) -> None:
        continues_a_head = self._head_bytes is not None
        super().data_received(data)
        if continues_a_head and self._head_bytes is not None and not self.transport.is_closing():
            self._head_bytes += len(data)
            if self._head_bytes > MAX_HEAD_BYTES:
                self.send_400_response(f"The headers are past their limit of {MAX_HEAD_BYTES // 1000} kB.")

    def on_message_begin(self) -> None:
        self._head_bytes = 0
        super().on_message_begin()

    def on_headers_complete(self) -> None:
        self._head_bytes = None
        super().on_headers_complete()


class RequestLimits:
    """Limits request bodies, and cancels a GET whose client has left. A change always runs to its end."""

    def __init__(self, app: ASGIApp, uploads: Collection[str] = ()) -> None:
        """`uploads` are the paths whose routes bound their bodies themselves."""
        self._app, self._uploads = app, uploads

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["method"] == "GET":
            await self._while_awaited(scope, receive, send)
        elif scope["type"] == "http" and scope["path"] not in self._uploads:
            await self._app(scope, _bounded(receive), send)
        else:
            await self._app(scope, receive, send)

    async def _while_awaited(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def watch() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass
            work.cancel()

        async def answer(message: Message) -> None:
            watcher.cancel()  # the end of an answer looks like a disconnection too
            await send(message)

        with CancelScope() as work:
            watcher = asyncio.create_task(watch())
            try:
                await self._app(scope, receive, answer)
            finally:
                watcher.cancel()


def _bounded(receive: Receive) -> Receive:
    """Limits the body. FastAPI's `max_body_size` would answer in plain text, not with a problem."""
    received = 0

    async def counted() -> Message:
        nonlocal received
        message = await receive()
        if (received := received + len(message.get("body", b""))) > MAX_BODY_BYTES:
            raise Problem(413, f"the body is past this route's limit of {MAX_BODY_BYTES // 1_000_000} MB")
        return message

    return counted
