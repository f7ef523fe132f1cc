"""Serve the workbench to one user's browser, on loopback, under a path that cannot be guessed."""

from __future__ import annotations

import json
import os
import secrets
import socketserver
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any

from .assets import assets
from .bench import Workbench

_LOOPBACK = "127.0.0.1"
_MOST_REQUEST_BYTES = 1 << 26  # an upload is among them
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src data:; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Server(socketserver.ThreadingTCPServer):
    """A server on a free port. Only `url` leads to the page."""

    daemon_threads = True

    def __init__(self, bench: Workbench) -> None:
        super().__init__((_LOOPBACK, 0), _Handler)
        self.bench = bench
        self.files = assets()
        self.token = secrets.token_urlsafe(24)
        self.host = f"{_LOOPBACK}:{self.server_address[1]}"
        self.url = f"http://{self.host}/{self.token}/"


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 30  # seconds, for a request that never ends

    def do_GET(self) -> None:
        name = self._admitted()
        if name is None:
            return
        name = name or "index.html"
        if name == "version":
            self._reply(str(self.server.bench.version), "application/json")
        elif name in self.server.files:
            self._reply(self.server.files[name], _TYPES[os.path.splitext(name)[1]])
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        name = self._admitted()
        if name is None:
            return
        length = self.headers.get("Content-Length", "")
        if name != "action":
            self.send_error(HTTPStatus.NOT_FOUND)
        elif not length.isdecimal():
            self.send_error(HTTPStatus.LENGTH_REQUIRED)
        elif float(length) > _MOST_REQUEST_BYTES:
            self.send_error(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        else:
            self._act(self.rfile.read(int(length)))

    def _act(self, body: bytes) -> None:
        try:
            request = json.loads(body)
        except (ValueError, RecursionError):
            self.send_error(HTTPStatus.BAD_REQUEST)
        else:
            self._reply(json.dumps(self.server.bench.answer(request)), "application/json")

    def _admitted(self) -> str | None:
        """Return the path after the token, or refuse a request that is not from our own page."""
        server = self.server
        token, slash, name = self.path.removeprefix("/").partition("/")
        host = self.headers.get("Host")
        origin = f"http://{host}"
        if (
            host in (server.host, f"localhost:{server.server_address[1]}")
            and self.headers.get("Origin", origin) == origin
            and secrets.compare_digest(token.encode(), server.token.encode())
            and slash
        ):
            return name
        self.send_error(HTTPStatus.FORBIDDEN)
        return None

    def _reply(self, text: str, content_type: str) -> None:
        body = text.encode()
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", f"{content_type}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Log nothing, since every path holds the token."""
