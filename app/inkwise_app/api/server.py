"""Starts the API, its Redis and its workers, and stops them in the right order."""

import gc
import socket
import threading
from contextlib import AbstractContextManager, ExitStack, nullcontext

import uvicorn

from inkwise.model.errors import InkwiseError, OptionError
from inkwise.ocr.tesseract.languages import require_languages
from inkwise.ocr.word_lists import site_words
from inkwise_app.api.app import create_app
from inkwise_app.api.service import Service
from inkwise_app.api.settings import ServerSettings
from inkwise_app.api.webhook_settings import EVERYONE
from inkwise_app.default_options import options_over_defaults
from inkwise_app.http.guard import is_loopback
from inkwise_app.http.limits import BoundedHeads
from inkwise_workers.logs import log, start_logging
from inkwise_workers.processes.capacity import worker_count
from inkwise_workers.processes.shutdown import drain_on_signals
from inkwise_workers.queue.embedded_redis import embedded_redis
from inkwise_workers.queue.page_queue import PageQueue
from inkwise_workers.queue.supervisor import Supervisor
from inkwise_workers.store.job_store import JobStore

REQUEST_GRACE_SECONDS = 60
API_BYTES = 1 << 30


def serve(settings: ServerSettings) -> None:
    if not (is_loopback(settings.host) or settings.api_keys or settings.allow_no_keys):
        raise OptionError(
            f"strangers could reach {settings.host}: set INKWISE_API_KEYS=name:secret, "
            "or INKWISE_ALLOW_NO_KEYS=true if something else keeps them out"
        )
    if strangers := settings.webhooks.keys() - {EVERYONE, *(key.name for key in settings.api_keys)}:
        raise OptionError(f"INKWISE_WEBHOOKS: {min(strangers)} is no name in INKWISE_API_KEYS")
    require_languages(options_over_defaults({}).lang)
    site_words()  # a mistake in these settings shows now, and not on every page
    start_logging()
    stopping = threading.Event()
    drain_on_signals(stopping)
    store = JobStore(settings.data)
    with ExitStack() as stack:
        stack.enter_context(store.owned())
        listener = stack.enter_context(_listener(settings.host, settings.port))
        url = settings.redis or stack.enter_context(embedded_redis(store.folder))
        service = Service(settings, store, PageQueue(url, store.id), stopping)
        count = worker_count(reserved=API_BYTES) if settings.workers is None else settings.workers
        workers = threading.Thread(
            target=Supervisor(settings, store, url).run, args=(count, stopping, API_BYTES)
        )
        stack.enter_context(service.running())
        gc.freeze()  # a collection that walks the whole catalog would stall every request
        workers.start()
        stack.callback(workers.join)
        stack.callback(stopping.set)
        host, port = listener.getsockname()[:2]
        address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
        print(f"Inkwise is at {address} (workers: {count}, data: {store.folder})", flush=True)
        _HttpServer(service).run([listener])
    log("stopped")


class _HttpServer(uvicorn.Server):
    def __init__(self, service: Service) -> None:
        self._stopping = service.stopping
        app = create_app(service.settings)
        app.state.service = service
        super().__init__(
            uvicorn.Config(
                app,
                http=BoundedHeads,
                log_config=None,
                access_log=False,
                timeout_keep_alive=75,  # longer than clients and proxies keep theirs
                timeout_graceful_shutdown=REQUEST_GRACE_SECONDS,
            )
        )

    def capture_signals(self) -> AbstractContextManager[None]:  # type: ignore[override]
        return nullcontext()

    async def on_tick(self, counter: int) -> bool:
        if self._stopping.is_set():
            log("draining", note="pages in hand are finished first; Ctrl-C again stops at once")
            return True
        return await super().on_tick(counter)


def _listener(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0]
        raise InkwiseError(f"can't listen on {host}:{port}: {cause}; change --host or --port") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # connections inherit it
    return listener
