"""Keeps other sites' web pages away from a server that has no keys."""

from collections.abc import Collection
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from inkwise_app.http.problems import problem_response


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class SameSiteGuard:
    """Checks Host against DNS rebinding, and Origin and Sec-Fetch-Site against forms and scripts."""

    def __init__(self, app: ASGIApp, names: Collection[str] = (), any_address: bool = False) -> None:
        self._app, self._names, self._any_address = app, names, any_address

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope["method"], Headers(scope=scope)) if scope["type"] == "http" else None
        await (problem_response(403, refusal) if refusal else self._app)(scope, receive, send)

    def _refusal(self, method: str, headers: Headers) -> str | None:
        host = headers.get("host", "localhost").lower()  # every browser sends one
        if not self._is_ours(host):
            return f"this server doesn't answer to {host}: use localhost, or set INKWISE_ALLOWED_HOSTS"
        origin = headers.get("origin")
        other_origin = origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}")
        other_site = headers.get("sec-fetch-site") in ("cross-site", "same-site")
        follows_a_link = method == "GET" and headers.get("sec-fetch-dest") == "document"
        if other_origin or (other_site and not follows_a_link):
            return "another site's page may not use this server"
        return None

    def _is_ours(self, host: str) -> bool:
        try:
            name = urlsplit(f"//{host}").hostname or ""
            if "@" in host:
                return False
            if is_loopback(name) or name in self._names:
                return True
            return ip_address(name).is_unspecified or self._any_address
        except ValueError:
            return False
