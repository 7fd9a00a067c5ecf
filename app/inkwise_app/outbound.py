"""What `--server` and webhooks share as HTTP clients: the way to a URL, and when to ask again."""

import ssl
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from urllib.request import getproxies, proxy_bypass_environment  # type: ignore[attr-defined]

import httpx
from socksio import SOCKSError

from inkwise.model.errors import OptionError

NETWORK_ERRORS = (httpx.RequestError, SOCKSError)


def proxy_for(url: httpx.URL) -> httpx.Proxy | None:
    """The proxy for a URL, by `HTTP(S)_PROXY`, `ALL_PROXY` and `NO_PROXY`. None for this machine.

    httpx's own reading of these fails on ranges of addresses, and sends loopback requests to the proxy.
    """
    proxies = getproxies()
    scheme = url.scheme if url.scheme in proxies else "all"
    if scheme not in proxies or _is_this_machine(url.host) or _is_exempt(url, proxies.get("no", "")):
        return None
    kind, _, rest = proxies[scheme].strip().rpartition("://")
    try:
        return httpx.Proxy(f"{({'': 'http', 'socks': 'socks5'}).get(kind, kind)}://{rest}")
    except (ValueError, httpx.InvalidURL):  # their messages would quote a password
        raise OptionError(
            f"{scheme.upper()}_PROXY must be an http://, https:// or socks5:// address: "
            f"correct it, or add {url.host} to NO_PROXY"
        ) from None


def trusted_authorities() -> ssl.SSLContext:
    try:
        return httpx.create_ssl_context()
    except OSError as error:
        raise OptionError(f"SSL_CERT_FILE can't be used ({error.strerror}): correct it or unset it") from None


def retry_after(answer: httpx.Response) -> float:
    """The seconds that its `Retry-After` asks for, as a number or as a date; 0 if it asks for none."""
    text = answer.headers.get("Retry-After", "")
    with suppress(ValueError, OverflowError):
        if text.isdecimal():
            return float(text)
        date = parsedate_to_datetime(text)
        return max(0, (date.replace(tzinfo=date.tzinfo or UTC) - datetime.now(UTC)).total_seconds())
    return 0


def _is_this_machine(host: str) -> bool:
    if address := _address(host):
        return address.is_loopback or address.is_unspecified
    return f".{host}".removesuffix(".").endswith(".localhost")


def _is_exempt(url: httpx.URL, no_proxy: str) -> bool:
    entries = [entry.rpartition("://")[2] for entry in no_proxy.replace(",", " ").split()]
    address = _address(url.host)
    for entry in entries:
        with suppress(ValueError):  # a name
            if address and address in ip_network(entry.replace("[", "").replace("]", ""), strict=False):
                return True
    names = ",".join(entry.removeprefix("*") for entry in entries)
    return "*" in entries or bool(proxy_bypass_environment(url.netloc.decode(), {"no": names}))


def _address(host: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(host)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
