#!/usr/bin/python3
"""Runs examples/cluster on a real Dask scheduler and two workers, all on loopback.

Usage: check_cluster.py PATH_TO_HAWK
"""
import gzip
import html
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parent.parent
PATIENCE = 120  # seconds
SHARDS = [f"crawl/{folder}/part {n}.warc.gz" for folder in "ab" for n in range(4)]
PAGES = 20

# Text that a reader of web pages might take for markup, an encoding, a line end or a file's signature.
SAMPLES = [
    "<b>&amp;</b> <!-- <script>", '<meta charset="shift_jis">é', '<?xml version="1.0"?><rss>', "日本語 🦅",
    'quote " back \\ \\u0041 \\n', "\x1b$B \x01\x02\x03\x04 \x7f", "%PDF-1.7", "WARC/1.1", "// /* */ ]]> \ufeff",
    "MIME-Version: 1.0 Content-Type: multipart/related; boundary=x",
]

# Stands in for hawk. It logs each try of a shard. A file beside the shard makes the next try go wrong halfway.
WRAPPER = r"""#!/bin/bash
shard=${!#}
[[ $shard == *.warc.gz ]] || exec hawk "$@"
echo "$shard" >> "${0%/*}/tries"
if [[ -e $shard.fail ]]; then
    rm "$shard.fail"
    hawk "$@" | head -c 100
    exit 1
elif [[ -e $shard.stall ]]; then
    rm "$shard.stall"
    hawk "$@" | head -c 100
    echo $PPID > "$shard.worker"
    exec sleep 300
fi
exec hawk "$@"
"""


def warc(shard: int) -> bytes:
    """Each page links to every sample's host, and to its shard's host once more than the last shard did."""
    links = "".join(f'<a href="https://{i}.example/">{html.escape(text)}</a>' for i, text in enumerate(SAMPLES))
    links += '<a href="/next">home</a>' * (shard + 1)
    response = f"HTTP/1.1 200 OK\r\nContent-Type: text/html; charset=utf-8\r\n\r\n<html>{links}".encode()
    heads = (f"WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: http://shard{shard}.example/{page}\r\n"
             f"Content-Type: application/http; msgtype=response\r\nContent-Length: {len(response)}\r\n\r\n"
             for page in range(PAGES))
    return b"".join(gzip.compress(head.encode() + response + b"\r\n\r\n") for head in heads)


def wait_until(what: str, condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting until {what}")
        time.sleep(0.05)


def has_line(path: Path) -> bool:
    return path.exists() and path.read_text().endswith("\n")


def kill_group(process: "subprocess.Popen[str]") -> None:
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.communicate()


class ClusterCheck(unittest.TestCase):
    def setUp(self) -> None:
        self.dir = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        shutil.copytree(ROOT / "examples/cluster", self.dir, dirs_exist_ok=True)
        for n, shard in enumerate(SHARDS):
            (self.dir / shard).parent.mkdir(parents=True, exist_ok=True)
            (self.dir / shard).write_bytes(warc(n))
        (self.dir / "wrapper").write_text(WRAPPER)
        (self.dir / "wrapper").chmod(0o755)
        (self.dir / "bin").mkdir()
        (self.dir / "bin/hawk").symlink_to(Path(sys.argv[1]).resolve(strict=True))
        self.env = os.environ | {"PATH": f"{self.dir}/bin:{os.environ['PATH']}", "TMPDIR": str(self.dir),
                                 "PARALLEL_HOME": str(self.dir), "DASK_LOGGING__DISTRIBUTED": "error"}
        self.single = self.shell("hawk links.hawk crawl/*/*.warc.gz")
        self.want = self.shell("hawk links.hawk crawl/*/*.warc.gz | hawk merge.hawk")

    def start(self, *command: str, output: int | None = subprocess.PIPE) -> "subprocess.Popen[str]":
        process = subprocess.Popen(command, cwd=self.dir, env=self.env, start_new_session=True, encoding="utf-8",
                                   stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        self.addCleanup(kill_group, process)
        return process

    def finish(self, process: "subprocess.Popen[str]", status: int = 0) -> tuple[str, str]:
        out, err = process.communicate(timeout=PATIENCE)
        self.assertEqual(process.returncode, status, err)
        return out, err

    def shell(self, script: str) -> str:
        return self.finish(self.start("bash", "-eo", "pipefail", "-c", script))[0]

    def driver(self, *options: str) -> "subprocess.Popen[str]":
        return self.start("./driver.py", "links.hawk", *SHARDS, "--out=out", "--hawk=./wrapper", *options)

    def merge(self, parts: str) -> str:
        return self.finish(self.start("hawk", "merge.hawk", *parts.splitlines()))[0]

    def take_tries(self) -> Counter[str]:
        log = self.dir / "tries"
        lines = log.read_text().splitlines()
        log.write_text("")
        return Counter(os.path.relpath(line, self.dir) for line in lines)

    def start_cluster(self) -> tuple[str, list["subprocess.Popen[str]"]]:
        private = ("--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0")
        contact = self.dir / "scheduler.json"
        self.start(sys.executable, "-m", "distributed.cli.dask_scheduler", *private, "--port=0",
                   f"--scheduler-file={contact}", output=None)
        wait_until("the scheduler is up", lambda: contact.exists() and contact.read_text().endswith("}"))
        address: str = json.loads(contact.read_text())["address"]
        return address, [self.start(sys.executable, "-m", "distributed.cli.dask_worker", address, *private,
                                    "--no-nanny", "--nthreads=1", output=None) for _ in range(2)]

    def stall(self, shard: str) -> Callable[[], int]:
        """Returns a function that waits until the shard has stalled, and gives the process id of its worker."""
        (self.dir / f"{shard}.stall").touch()
        note = self.dir / f"{shard}.worker"

        def worker() -> int:
            wait_until(f"{shard} has stalled", lambda: has_line(note))
            return int(note.read_text())
        return worker

    def test_merge_reads_json_lines_exactly(self) -> None:
        want = [{"host": f"{i}.example", "links": PAGES * len(SHARDS), "sample": s} for i, s in enumerate(SAMPLES)]
        want += [{"host": f"shard{n}.example", "links": PAGES * (n + 1), "sample": "home"} for n in range(len(SHARDS))]
        self.assertCountEqual([json.loads(line) for line in self.want.splitlines()], want)
        self.assertCountEqual(self.want.splitlines(), self.single.splitlines())
        for text in ["", *SAMPLES, "a\u2028b\x85c\u00a0 \r\n\0", "é" * 100_000]:
            with self.subTest(text=text[:40]):
                record = {"host": text, "links": 2**40, "sample": text}
                (self.dir / "one.jsonl").write_bytes(json.dumps(record, ensure_ascii=False).encode() + b"\n")
                self.assertEqual(json.loads(self.merge("one.jsonl")), record)

    def test_killed_worker_then_second_runs(self) -> None:
        address, workers = self.start_cluster()
        scheduler = f"--scheduler={address}"
        stalled, flaky = SHARDS[3], SHARDS[5]
        stalled_worker = self.stall(stalled)
        (self.dir / f"{flaky}.fail").touch()
        driver = self.driver(scheduler)

        victim = {worker.pid: worker for worker in workers}[stalled_worker()]
        wait_until("some shard is finished", lambda: list(self.dir.glob("out/*/*.jsonl")))
        half = [p for p in self.dir.glob("out/*/partial/part_3*") if p.stat().st_size == 100]
        self.assertEqual(len(half), 1, "the worker should be halfway through an output")
        self.assertFalse((half[0].parent.parent / half[0].stem).exists())
        self.assertIsNone(driver.poll())
        kill_group(victim)

        parts, err = self.finish(driver)
        self.assertIn("8 done, 0 skipped, 0 failed", err)
        self.assertEqual(self.merge(parts), self.want)
        self.assertEqual(self.take_tries(), Counter([*SHARDS, stalled, flaky]))
        self.assertEqual(list(self.dir.glob("out/*/partial/*")), [])

        with self.subTest("finished shards are skipped"):
            self.assertEqual(self.finish(self.driver(scheduler)), (parts, "0 done, 8 skipped, 0 failed\n"))
            self.assertEqual(self.take_tries(), Counter())

        with self.subTest("a changed shard is run again"):
            (self.dir / SHARDS[0]).write_bytes(warc(9))
            self.assertIn("shard9.example", self.merge(self.finish(self.driver(scheduler))[0]))
            self.assertEqual(self.take_tries(), Counter(SHARDS[:1]))

        with self.subTest("a changed program reuses nothing, and a damaged shard stops no other"):
            self.shell("sed -i 's/+= 1.0/+= 2.0/' links.hawk")
            (self.dir / SHARDS[0]).write_bytes(warc(0)[:-100])
            parts, err = self.finish(self.driver(scheduler), status=1)
            self.assertIn(f"failed: {self.dir / SHARDS[0]}: status 1", err)
            self.assertEqual(self.take_tries(), Counter(SHARDS + SHARDS[:1] * 2))
            rest = self.finish(self.start("hawk", "links.hawk", *SHARDS[1:]))[0]
            self.assertCountEqual(self.merge(parts).splitlines(), rest.splitlines())

    def test_bad_records_cost_only_themselves(self) -> None:
        block = b"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n%PDF-1.4"
        head = ("WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: http://pdf.example/\r\n"
                f"Content-Length: {len(block)}\r\n\r\n")
        no_page = gzip.compress(head.encode() + block + b"\r\n\r\n")
        damaged = no_page[:30] + b"damage" + no_page[36:]
        (self.dir / SHARDS[0]).write_bytes(warc(0) + no_page * 25)
        (self.dir / SHARDS[1]).write_bytes(damaged + warc(1))
        for summary in "8 done, 0 skipped", "0 done, 8 skipped":
            parts, err = self.finish(self.driver())
            self.assertEqual(self.merge(parts), self.want)
            self.assertIn(f"{summary}, 0 failed; 2 with warnings", err)
            self.assertIn("http://pdf.example/", err)
            self.assertIn(f"{SHARDS[1]}: record at offset 0", err)
        self.assertEqual(self.take_tries(), Counter(SHARDS))
        log = Path(parts.splitlines()[0]).with_suffix(".log")
        self.assertIn(f"5 more lines are in {log}", err)
        self.assertEqual(log.read_text().count("http://pdf.example/"), 25)

        with self.subTest("bad records hide neither a cut end nor a run-time error"):
            (self.dir / SHARDS[0]).write_bytes(no_page + warc(0)[:-100])
            self.assertIn("0 done, 7 skipped, 1 failed", self.finish(self.driver("--retries=0"), status=1)[1])
            (self.dir / "links.hawk").write_text("END { zero = 0; print(1 % zero) }")
            self.assertIn("0 done, 0 skipped, 8 failed", self.finish(self.driver("--retries=0"), status=1)[1])

    def test_local_cluster_listens_on_loopback_only(self) -> None:
        stalled_worker = self.stall(SHARDS[0])
        driver = self.driver()
        self.assertEqual(stalled_worker(), driver.pid)
        sockets = psutil.Process(driver.pid).connections()
        self.assertEqual({s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN}, {"127.0.0.1"})

    def test_documented_scripts(self) -> None:
        scripts = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/cluster.md").read_text(), re.DOTALL)
        self.assertEqual(len(scripts), 2)
        for script in scripts:
            with self.subTest(script):
                self.assertEqual(self.shell(script), self.want)
                written = {path: path.stat().st_mtime_ns for path in self.dir.glob("out/*/*.jsonl")}
                self.assertEqual(self.shell(script), self.want)
                self.assertEqual({path: path.stat().st_mtime_ns for path in written}, written)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    unittest.main(argv=[sys.argv[0], *sys.argv[2:]], verbosity=2)
