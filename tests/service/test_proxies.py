"""`--server` and webhooks behind a proxy. The proxies are stand-ins on loopback, and pass nothing on."""

import os
import socketserver
import threading
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import anyio
import httpx
import pytest

from inkwise.model.errors import DependencyError, OptionError
from inkwise_app.api import webhook_receiver
from inkwise_app.batch.remote.connection import Connection
from inkwise_app.outbound import proxy_for, retry_after
from inkwise_workers.store.records import Announcement
from tests.service.webhook_receiver import Receiver

RANGES = "10.0.0.0/8, fd00::/8,[2001:db8::1],.inner.invalid,*.wild.invalid,one.invalid:8000"


@pytest.fixture(autouse=True)
def only_our_proxies(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("NO_PROXY", RANGES)
    monkeypatch.setattr(Connection, "_pause", lambda *_: None)


def statuses_from(url):
    """As `--server` gets it, and why a webhook is refused."""
    with closing(Connection(url)) as connection:
        status = connection.request("GET", "/", patience=0).status_code
    return status, anyio.run(webhook_receiver.Receiver(url, [b"k"]).post, message())


def message():
    return Announcement(job_id="a", owner="", body="{}")


@contextmanager
def socks_proxy(greeting=b"\5\0"):
    """Yields its address, and the hosts that it was asked for. It answers in their place."""
    hosts = []

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            self.request.recv(99)
            self.request.sendall(greeting)
            if wish := self.request.recv(999):
                hosts.append(wish[5:-2].decode())
                self.request.sendall(b"\5\0\0\1" + bytes(6))
                self.request.recv(9999)
                self.request.sendall(b"HTTP/1.1 204 No Content\r\n\r\n")
                while self.request.recv(9999):
                    pass

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield f"127.0.0.1:{server.server_address[1]}", hosts
        finally:
            server.shutdown()


@pytest.mark.parametrize(
    ("host", "is_direct"),
    [
        *[(host, True) for host in ("localhost:8000", "127.0.0.2", "[::1]", "[::ffff:127.0.0.1]", "0.0.0.0")],
        *[(host, True) for host in ("10.1.2.3", "[fd12::3]:8000", "[2001:db8::1]", "a.inner.invalid")],
        *[(host, True) for host in ("a.wild.invalid", "one.invalid:8000")],
        *[(host, False) for host in ("192.0.2.1", "[2001:db8::2]", "winner.invalid", "one.invalid:9000")],
        ("localhost.invalid", False),
    ],
)
def test_which_hosts_are_reached_directly(monkeypatch, host, is_direct):
    """Nothing is sent."""
    monkeypatch.setenv("http_proxy", "127.0.0.1:3128")
    assert (proxy_for(httpx.URL(f"http://{host}")) is None) == is_direct


def test_the_key_for_this_machine_never_goes_to_a_proxy(monkeypatch):
    with closing(Receiver()) as proxy, closing(Receiver()) as service:
        monkeypatch.setenv("http_proxy", proxy.url.removesuffix("/hook"))
        monkeypatch.setenv("INKWISE_API_KEY", "hush")
        assert statuses_from(service.url) == (204, None)
        assert (proxy.posts, service.posts[0].headers["Authorization"]) == ([], "Bearer hush")
        assert statuses_from("http://far.invalid") == (204, None)
        assert [post.path.rstrip("/") for post in proxy.posts] == ["http://far.invalid"] * 2


@pytest.mark.parametrize("scheme", ["socks5", "socks5h", "socks"])
def test_a_socks_proxy_is_used(monkeypatch, scheme):
    with socks_proxy() as (address, hosts):
        monkeypatch.setenv("ALL_PROXY", f"{scheme}://{address}/")
        assert statuses_from("http://far.invalid") == (204, None)
    assert hosts == ["far.invalid"] * 2


def test_a_proxy_that_speaks_no_socks_is_a_failed_connection(monkeypatch):
    with socks_proxy(b"HTTP/1.1 400\r\n\r\n") as (address, _):
        monkeypatch.setenv("ALL_PROXY", f"socks5://{address}")
        with pytest.raises(DependencyError, match="can't be reached"):
            statuses_from("http://far.invalid")
        refusal = anyio.run(webhook_receiver.Receiver("http://far.invalid", [b"k"]).post, message())
    assert "Malformed" in refusal.cause


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("ALL_PROXY", "socks4://ann:hush@127.0.0.1"),
        ("HTTP_PROXY", "127.0.0.1:hush"),
        ("SSL_CERT_FILE", "hush"),
    ],
)
def test_a_variable_that_cannot_be_used_is_named_and_not_quoted(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    for client in (Connection, lambda url: webhook_receiver.Receiver(url, [b"k"])):
        with pytest.raises(OptionError, match=f"^{name} ") as raised:
            client("http://far.invalid")
        assert "hush" not in str(raised.value)


def test_retry_after_is_a_number_or_a_date():
    def asked(text):
        return retry_after(httpx.Response(503, headers={"Retry-After": text}))

    in_two_hours = format_datetime(datetime.now(UTC) + timedelta(hours=2), usegmt=True)
    assert 7000 < asked(in_two_hours) <= asked("7200") == 7200
    assert [asked(text) for text in ("", "soon", "-5", "Sun, 06 Nov 1994 08:49:37 GMT")] == [0] * 4
