"""The end of a job reaches its owner's receiver, whatever that receiver or the service goes through."""

import base64
import json
import subprocess
import time
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta

import anyio
import pytest
from standardwebhooks import Webhook, WebhookVerificationError

from benchmarks.live_service import INKWISE, Server, eventually
from inkwise.model.errors import OptionError
from inkwise_app.api import webhook_receiver
from inkwise_app.api.settings import ServerSettings
from inkwise_app.api.webhook_receiver import TRIES_AT_ONCE, Refusal
from inkwise_app.api.webhooks import Webhooks
from inkwise_workers.store.catalog import Catalog
from inkwise_workers.store.job_store import JobStore
from inkwise_workers.store.records import Announcement
from tests.service.scans import QUICK, assert_problem, scan
from tests.service.webhook_receiver import Receiver

SECRET, NEXT_SECRET, WRONG_SECRET = ("whsec_" + base64.b64encode(c * 32).decode() for c in (b"a", b"b", b"c"))
AS_BOB = {"Authorization": "Bearer b"}


@pytest.fixture(scope="module")
def receivers():
    with closing(Receiver()) as anns, closing(Receiver()) as others:
        yield anns, others


@pytest.fixture(scope="module")
def hooked(tmp_path_factory, receivers):
    anns, others = receivers
    server = Server(
        tmp_path_factory.mktemp("hooked"),
        api_keys="ann:a,bob:b",
        webhooks=f"ann={anns.url}?token=hush,{others.url}",
        webhook_secret=f"{SECRET},{NEXT_SECRET}",
    )
    server.http.headers["Authorization"] = "Bearer a"
    with server:
        yield server


def verified(post, secret=SECRET):
    return Webhook(secret).verify(post.body, post.headers)


def nothing_waits(server):
    return not JobStore(server.data).outbox.job_ids()


def test_each_kind_of_end_is_signed_and_goes_to_its_owners_url(hooked, receivers):
    anns, others = receivers
    reference = '"}\r\nwebhook-id: é <b>'
    done = hooked.submit(scan(), reference=reference, **QUICK)
    failed = hooked.submit(scan(), ("empty.png", b""), **QUICK)
    cancelled = hooked.submit(*[scan()] * 30, effort="fast")
    hooked.http.post(f"{cancelled}/cancel")
    for url, kind in ((done, "job.done"), (failed, "job.failed"), (cancelled, "job.cancelled")):
        [post] = eventually(lambda url=url: anns.about(url))
        job = hooked.job(url)
        assert verified(post) == {"type": kind, "timestamp": job["ended_at"], "data": job}
    [post] = anns.about(done)
    assert verified(post, NEXT_SECRET)["data"]["reference"] == reference
    assert (post.path, post.headers["Content-Type"]) == ("/hook?token=hush", "application/json")
    with pytest.raises(WebhookVerificationError):
        verified(post, WRONG_SECRET)

    assert hooked.post(scan(), route="/v1/binarize", **QUICK).status_code == 200
    bobs = hooked.submit(scan(), headers=AS_BOB, **QUICK)
    eventually(lambda: others.about(bobs) and nothing_waits(hooked))
    assert (len(anns.posts), len(others.posts)) == (3, 1)


def test_a_client_cannot_supply_a_url(hooked, receivers):
    for field in ("webhook", "webhooks"):
        assert_problem(hooked.post(scan(), **{field: receivers[1].url}), 422, "no such field")


def test_failures_and_redirects_are_retried_with_one_id_even_for_an_erased_job(hooked, receivers):
    anns, _ = receivers
    anns.answers += [500, 307]
    url = hooked.submit(scan(), **QUICK)
    eventually(lambda: anns.about(url))
    hooked.http.delete(url)
    eventually(lambda: len(anns.about(url)) == 3 and nothing_waits(hooked))
    posts = anns.about(url)
    assert len({(post.path, post.headers["webhook-id"], post.body) for post in posts}) == 1
    assert len({post.headers["webhook-timestamp"] for post in posts}) == 3
    assert all(verified(post) for post in posts)
    assert "redirects are not followed" in hooked.log
    assert "hush" not in hooked.log


def test_a_hanging_receiver_holds_up_nothing_and_restarts_lose_nothing(hooked, receivers):
    anns, others = receivers
    anns.usual, before = "hang", len(anns.posts)
    urls = [hooked.submit(scan(), **QUICK) for _ in range(TRIES_AT_ONCE + 1)]
    bobs = hooked.submit(scan(), headers=AS_BOB, **QUICK)
    eventually(lambda: others.about(bobs) and len(anns.posts) >= before + TRIES_AT_ONCE)
    assert [hooked.ended(url)["status"] for url in urls] == ["done"] * len(urls)
    eventually(lambda: f"inkwise_webhooks_pending {len(urls)}.0" in hooked.http.get("/metrics").text)
    first_id = anns.about(urls[0])[0].headers["webhook-id"]

    hooked.kill()
    anns.close()
    cut, unwritten = (url.rpartition("/")[2] for url in urls[1:3])
    (hooked.data / f"outbox/{cut}.json").write_text("{")
    for path in (f"outbox/{unwritten}.json", f"jobs/{unwritten}/end.json"):  # as if killed just before these
        (hooked.data / path).unlink()
    stale = Announcement(job_id="f" * 32, owner="ann", body="{}", at=datetime.now(UTC) - timedelta(hours=25))
    JobStore(hooked.data).outbox.put(stale)
    hooked.start()
    eventually(lambda: "ConnectError" in hooked.log and "webhook_given_up" in hooked.log)

    anns.usual, anns.posts = 200, []
    anns.start()
    eventually(lambda: nothing_waits(hooked), 300)
    assert sorted(verified(post)["data"]["links"]["self"] for post in anns.posts) == sorted(urls)
    assert anns.about(urls[0])[0].headers["webhook-id"] == first_id
    [given_up] = (json.loads(line) for line in hooked.log.splitlines() if "webhook_given_up" in line)
    assert given_up["job"] == stale.job_id

    anns.usual = "hang"
    last = hooked.submit(scan(), **QUICK)
    eventually(lambda: anns.about(last))
    assert hooked.stop() == 0
    assert "Traceback" not in hooked.log
    assert not nothing_waits(hooked)


def test_a_try_ends_at_its_time_limit_and_hears_retry_after(monkeypatch):
    message = Announcement(job_id="a", owner="", body="{}")
    with closing(Receiver()) as receiver:
        receiver.answers += [429, "hang"]
        assert anyio.run(webhook_receiver.Receiver(receiver.url, [b"k"]).post, message).retry_after == 2
        monkeypatch.setattr(webhook_receiver, "TRY_SECONDS", 0.2)
        assert "no answer" in anyio.run(webhook_receiver.Receiver(receiver.url, [b"k"]).post, message).cause


def test_pauses_double_from_a_second_to_an_hour():
    age, pauses = 0, []
    while age < 86_400:
        pauses.append(Refusal("").pause(age))
        age += pauses[-1]
    assert (pauses[0], pauses[-1]) == (1, 3600)
    assert 33 <= len(pauses) <= 40
    assert [Refusal("", retry_after=asked).pause(0) for asked in (90, 7200)] == [90, 7200]


@contextmanager
def announcing(store, url):
    """A start of the service's webhooks alone, which send what the outbox holds."""
    settings = ServerSettings(webhooks=url, webhook_secret=SECRET)
    webhooks = Webhooks(settings, store.outbox)
    with webhooks.running():
        webhooks.resume(Catalog(store, print, print))
        yield webhooks


@pytest.fixture
def store(tmp_path):
    store = JobStore(tmp_path)
    store.outbox.put(Announcement(job_id="a", owner="", body="{}"))
    return store


@pytest.mark.parametrize(("status", "retry_after"), [(410, "2"), (503, "9" * 400)])
def test_a_receiver_that_is_gone_or_asks_for_over_a_day_is_not_tried_again(
    store, caplog, status, retry_after
):
    with closing(Receiver()) as receiver:
        receiver.usual, receiver.retry_after = status, retry_after
        with announcing(store, receiver.url) as webhooks:
            eventually(lambda: not webhooks.pending)
    assert (len(receiver.posts), store.outbox.job_ids(), caplog.messages) == (1, [], ["webhook_given_up"])


def test_a_long_retry_after_outlasts_a_restart_but_not_a_change_of_url(store):
    with closing(Receiver()) as receiver:
        receiver.answers, receiver.retry_after = [429], "7200"
        with announcing(store, receiver.url):
            not_before = eventually(lambda: store.outbox.read("a").not_before)
        assert not_before - datetime.now(UTC) > timedelta(minutes=115)
        with announcing(store, receiver.url):
            time.sleep(0.5)
        assert len(receiver.posts) == 1
        with announcing(store, f"{receiver.url}/mended") as webhooks:
            eventually(lambda: not webhooks.pending)
    assert [post.path for post in receiver.posts] == ["/hook", "/hook/mended"]


@pytest.mark.parametrize(
    ("webhooks", "secret", "saying"),
    [
        ("http://localhost/hush", "", "INKWISE_WEBHOOK_SECRET: .* need a secret"),
        ("http://localhost/hush", "hush", "INKWISE_WEBHOOK_SECRET: .*openssl rand"),
        ("ftp://localhost/hush", SECRET, "INKWISE_WEBHOOKS: write URL"),
        ("http:///hush", SECRET, "INKWISE_WEBHOOKS: write URL"),
        ("http://localhost:99999/hush", SECRET, "INKWISE_WEBHOOKS: write URL"),
        ("a=http://localhost/hush,a=http://localhost/", SECRET, "a has two URLs"),
    ],
)
def test_a_wrong_setting_is_named_and_not_quoted(monkeypatch, webhooks, secret, saying):
    monkeypatch.setenv("INKWISE_WEBHOOKS", webhooks)
    monkeypatch.setenv("INKWISE_WEBHOOK_SECRET", secret)
    with pytest.raises(OptionError, match=saying) as raised:
        ServerSettings.load()
    assert "hush" not in str(raised.value)


def test_a_name_that_has_no_key_is_refused_at_the_start(monkeypatch, tmp_path):
    monkeypatch.setenv("INKWISE_WEBHOOKS", "anne=http://localhost/")
    monkeypatch.setenv("INKWISE_WEBHOOK_SECRET", SECRET)
    command = [INKWISE, "serve", "--port", "0", "--data", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 2
    assert "anne is no name in INKWISE_API_KEYS" in done.stderr
