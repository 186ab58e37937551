#!/usr/bin/python3
"""Records the names under which Chromium saves downloads.

Each line of the table has a URL's path, a Content-Type, a Content-Disposition and Chromium's name, with tabs between
them and \\xNN for a raw byte. This fills in the fourth column, and leaves any fifth, which is hawk's name where it
differs on purpose. The browser reaches only a loopback server.
"""
import argparse
import json
import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

Message = dict[str, Any]


class Handler(BaseHTTPRequestHandler):
    row: list[str] = ["", "", ""]

    def do_GET(self) -> None:
        self.send_response(200)
        for name, text in zip(("Content-Type", "Content-Disposition"), self.row[1:]):
            if text and self.path != "/start":
                self.send_header(name, text.encode().decode("unicode_escape"))
        self.end_headers()
        self.wfile.write(b"<!DOCTYPE html>" if self.path == "/start" else b"\0")

    def log_message(self, *_: object) -> None:
        pass


class Browser:
    """Speaks the DevTools protocol over the descriptors 3 and 4 of a new Chromium."""

    def __init__(self, profile: str) -> None:
        flags = ["--headless", "--remote-debugging-pipe", "--disable-background-networking", "--no-proxy-server",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", f"--user-data-dir={profile}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")
        self.process = subprocess.Popen(["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 >/dev/null 2>&1', "sh", *flags],
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def wait(self, wanted: Callable[[Message], bool]) -> Message:
        assert self.process.stdout
        while True:
            text = b""
            while not text.endswith(b"\0"):
                byte = self.process.stdout.read(1)
                if not byte:
                    raise EOFError("chromium has ended")
                text += byte
            message: Message = json.loads(text[:-1])
            if wanted(message):
                return message

    def send(self, method: str, params: Message, **more: str) -> None:
        assert self.process.stdin
        self.process.stdin.write(json.dumps({"id": 1, "method": method, "params": params, **more}).encode() + b"\0")
        self.process.stdin.flush()

    def call(self, method: str, params: Message, **more: str) -> Message:
        self.send(method, params, **more)
        result: Message = self.wait(lambda message: "id" in message)["result"]
        return result


def saved_name(browser: Browser, session: str, path: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        behavior = {"behavior": "allow", "downloadPath": folder, "eventsEnabled": True}
        browser.call("Browser.setDownloadBehavior", behavior)
        click = f"Object.assign(document.createElement('a'), {{href: {json.dumps(path)}, download: ''}}).click()"
        browser.send("Runtime.evaluate", {"expression": click, "userGesture": True}, sessionId=session)
        browser.wait(lambda message: message.get("params", {}).get("state") in ("completed", "canceled"))
        return " ".join(os.listdir(folder))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="internal/output/files/testdata/names.tsv")
    table = parser.parse_args().table
    rows = [line.split("\t") for line in table.read_text().splitlines()]
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        tab = browser.call("Target.createTarget", {"url": "about:blank"})
        session = browser.call("Target.attachToTarget", {**tab, "flatten": True})["sessionId"]
        browser.call("Page.navigate", {"url": f"http://127.0.0.1:{server.server_port}/start"}, sessionId=session)
        for row in rows:
            time.sleep(0.15)  # A page may start only ten downloads a second.
            Handler.row = row
            row[3:4] = [saved_name(browser, session, row[0])]
        browser.send("Browser.close", {})
        browser.process.wait()
    table.write_text("".join("\t".join(row) + "\n" for row in rows))


if __name__ == "__main__":
    main()
