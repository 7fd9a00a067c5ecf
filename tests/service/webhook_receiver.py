import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple


class Post(NamedTuple):
    path: str
    headers: dict
    body: bytes


class Receiver:
    """On loopback. It gives each of `answers` once, and then `usual`: a status, or "hang"."""

    def __init__(self):
        self.posts, self.answers, self.usual = [], [], 204
        self.retry_after = "2"
        self._port = 0
        self.start()
        self.url = f"http://127.0.0.1:{self._port}/hook"

    def start(self):
        receiver, stopped = self, threading.Event()

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                answer = receiver.answers.pop(0) if receiver.answers else receiver.usual
                receiver.posts.append(Post(self.path, dict(self.headers), body))
                if answer == "hang":
                    stopped.wait()
                    return
                self.send_response(answer)
                self.send_header("Location", "/elsewhere")
                self.send_header("Retry-After", receiver.retry_after)
                self.end_headers()

            do_GET = do_POST

            def log_message(self, *_):
                pass

        self._stopped, self._server = stopped, ThreadingHTTPServer(("127.0.0.1", self._port), Handler)
        self._port = self._server.server_port
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()

    def close(self):
        self._stopped.set()
        self._server.shutdown()
        self._server.server_close()

    def about(self, job_url):
        return [post for post in self.posts if job_url.encode() in post.body]
