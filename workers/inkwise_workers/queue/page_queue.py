"""All that Redis holds: two RQ queues of pages, who is working on what, and word of each start and end.

None of it is the truth. The dispatcher rebuilds it from the store.
"""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple, Self

from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry
from rq import Queue
from rq.serializers import JSONSerializer

PRESENCE_SECONDS = 8
SOCKET_SECONDS = 3


class Ticket(NamedTuple):
    job_id: str
    page: int

    @property
    def id(self) -> str:
        """The page's fixed RQ job id."""
        return f"{self.job_id}-{self.page}"

    @classmethod
    def parse(cls, rq_id: str | bytes) -> Self:
        job_id, _, page = (rq_id if isinstance(rq_id, str) else rq_id.decode()).partition("-")
        return cls(job_id, int(page))


class News(NamedTuple):
    ticket: Ticket
    let_go: bool  # false when a worker takes the page up


class Census(NamedTuple):
    workers: int
    tickets: set[Ticket]  # queued, or in a live worker's hands


class PageQueue:
    """The service's keys in Redis. They carry the store's id, so that services can share one Redis."""

    def __init__(self, url: str, store_id: str) -> None:
        self.redis: Any = Redis.from_url(
            url, socket_timeout=SOCKET_SECONDS, socket_connect_timeout=1, retry=Retry(NoBackoff(), 1)
        )
        self._prefix = f"inkwise-{store_id}"
        self._workers, self._news = f"{self._prefix}:workers", f"{self._prefix}:news"
        self.lanes = [
            Queue(f"{self._prefix}-{lane}", connection=self.redis, serializer=JSONSerializer)
            for lane in ("urgent", "pages")
        ]

    def send(self, ticket: Ticket, urgent: bool, at_front: bool = False) -> None:
        lane = self.lanes[0 if urgent else 1]
        with self.redis.pipeline() as pipeline:
            pipeline.multi()
            pipeline.lrem(lane.key, 0, ticket.id)
            # The page process keeps the time limit, and the store keeps the result.
            job = lane.create_job("page", job_id=ticket.id, timeout=-1, result_ttl=0, failure_ttl=60)
            pipeline.delete(job.key)
            lane.enqueue_job(job, pipeline=pipeline, at_front=at_front)
            pipeline.execute()

    def census(self) -> Census:
        queued = [rq_id for lane in self.lanes for rq_id in self.redis.lrange(lane.key, 0, -1)]
        names = [name.decode() for name in self.redis.smembers(self._workers)]
        holdings = self.redis.mget([self._presence(name) for name in names]) if names else []
        if gone := [name for name, held in zip(names, holdings, strict=True) if held is None]:
            self.redis.srem(self._workers, *gone)
        return Census(len(names) - len(gone), set(map(Ticket.parse, filter(None, queued + holdings))))

    def be_present(self, worker: str, holding: Ticket | None) -> None:
        """Marks the worker as alive. The mark expires by Redis's clock, so the hosts' need not agree."""
        with self.redis.pipeline() as pipeline:
            pipeline.set(self._presence(worker), holding.id if holding else "", ex=PRESENCE_SECONDS)
            pipeline.sadd(self._workers, worker)
            pipeline.execute()

    def leave(self, worker: str) -> None:
        self.redis.delete(self._presence(worker))

    def tell(self, news: News) -> None:
        self.redis.publish(self._news, json.dumps([news.ticket.id, news.let_go]))

    def listen(self) -> Iterator[News | None]:
        """Yields the workers' news, and None after each quiet moment, so that the caller can stop."""
        with self.redis.pubsub(ignore_subscribe_messages=True) as channel:
            channel.subscribe(self._news)
            while True:
                if message := channel.get_message(timeout=0.25):
                    rq_id, let_go = json.loads(message["data"])
                    yield News(Ticket.parse(rq_id), let_go)
                else:
                    yield None

    def _presence(self, worker: str) -> str:
        return f"{self._prefix}:worker:{worker}"
