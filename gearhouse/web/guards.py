"""What stands between the server and any web page that its user happens to have open."""

import secrets
import socket
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

TOKEN_HEADER = "X-Gearhouse-Token"
MOST_BODY_BYTES, MOST_UPLOAD_BYTES = 2_000_000, 500_000_000
_ALWAYS = {"X-Content-Type-Options": "nosniff", "X-Frame-Options": "DENY", "Referrer-Policy": "same-origin"}


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


class Guard:
    def __init__(self, app: ASGIApp, host: str, token: str, read_only: bool) -> None:
        self._app, self._host, self._token, self._read_only = app, host, token, read_only

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        limit = MOST_UPLOAD_BYTES if scope["path"] == "/upload" else MOST_BODY_BYTES
        too_long, received = HTTPException(413, f"the request is longer than {limit // 1_000_000} MB"), 0

        async def receive_within_limit() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > limit:
                raise too_long
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_ALWAYS)
            await send(message)

        headers = Headers(scope=scope)
        refusal = self._refusal(scope, headers) or (too_long if int(headers.get("content-length", 0)) > limit else None)
        answer = JSONResponse({"detail": refusal.detail}, refusal.status_code) if refusal else self._app
        return await answer(scope, receive_within_limit, send_with_headers)

    def _refusal(self, scope: Scope, headers: Headers) -> HTTPException | None:
        host, origin = headers.get("host", ""), headers.get("origin")
        if not self._is_ours(host):
            return HTTPException(400, "this server does not answer to that Host")
        if origin is not None and origin not in (f"http://{host}", f"https://{host}"):
            return HTTPException(403, "requests from pages of another origin are refused")
        if scope["method"] in ("GET", "HEAD") or scope["path"].startswith("/api/"):
            return None
        if self._read_only:
            return HTTPException(403, "this server is read-only")
        if not secrets.compare_digest(headers.get(TOKEN_HEADER, "").encode(), self._token.encode()):
            return HTTPException(403, "this page is from an earlier run of the server. Reload it.")
        return None

    def _is_ours(self, host: str) -> bool:
        """A stranger can point a name of their own at this machine, but not a bare address."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            if is_loopback(name) or is_loopback(self._host):
                return is_loopback(name)
            return name in (self._host.lower(), socket.gethostname().lower()) or bool(ip_address(name))
        except ValueError:
            return False
