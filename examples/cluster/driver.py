#!/usr/bin/python3
"""Runs a HAWK program over many shards on Dask, and prints the paths of the outputs in shard order.

An output's path is a digest of all that decides its content, and it appears only by a rename once
hawk has succeeded. So a file that exists is whole and current, and a second run skips its shard.

hawk runs with --skip-bad-records, so its status alone says whether a shard was read to its end.
Its warnings, which name the bad records, are kept in a log beside the output.
"""
import argparse
import hashlib
import json
import logging
import os
import re
import subprocess
import sys
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from distributed import Client, Scheduler, SpecCluster, Worker, as_completed

SHOWN_WARNINGS = 20  # lines for each shard


def digest(*facts: object) -> str:
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]


def output_name(shard: str) -> str:
    version = None
    with suppress(OSError):  # hawk will report a missing file
        stat = os.stat(shard)
        version = (stat.st_size, stat.st_mtime_ns)
    label = re.sub(r"[^A-Za-z0-9_-]", "_", os.path.basename(shard))[:100]
    return f"{label}-{digest(shard, version)}.jsonl"


@contextmanager
def atomic(path: Path) -> Iterator[BinaryIO]:
    """Yields a file that becomes path if the block succeeds."""
    drafts = path.parent / "partial"
    draft = drafts / f"{path.name}.{uuid.uuid4().hex}"  # a worker that is presumed dead may still be writing
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    for abandoned in drafts.glob(f"{path.name}.*"):
        abandoned.unlink(missing_ok=True)


def log_of(output: Path) -> Path:
    return output.with_suffix(".log")


def report_warnings(shard: str, output: Path) -> bool:
    """Shows the start of a finished shard's log, and returns whether it has one."""
    log = log_of(output)
    if not log.exists():
        return False
    lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
    for line in lines[:SHOWN_WARNINGS]:
        print(f"{shard}: {line}", file=sys.stderr)
    if len(lines) > SHOWN_WARNINGS:
        print(f"{shard}: {len(lines) - SHOWN_WARNINGS} more lines are in {log}", file=sys.stderr)
    return True


def run_shard(command: list[str], shard: str, output: Path) -> None:
    """Runs on a worker."""
    if output.exists():  # Dask repeats the finished tasks of a worker that dies
        return
    with atomic(output) as file:
        hawk = subprocess.run([*command, shard], stdin=subprocess.DEVNULL, stdout=file, stderr=subprocess.PIPE)
        messages = hawk.stderr.decode(errors="replace").strip()
        if hawk.returncode != 0:
            raise RuntimeError(f"status {hawk.returncode}\n{messages}".strip())
        if messages:  # before the output appears, so that no output is ever without its log
            with atomic(log_of(output)) as log:
                log.write(hawk.stderr)


def prepare(args: argparse.Namespace) -> tuple[Path, list[str]]:
    """Returns the job's folder, and the workers' command, which reads a copy of the program that no edit reaches."""
    variables = [f"--var={v}" for v in args.var]
    program = args.program.read_bytes()
    subprocess.run([args.hawk, "--check", "-f", args.program, *variables], check=True)
    version = subprocess.run([args.hawk, "--version"], check=True, stdout=subprocess.PIPE, text=True).stdout
    folder = args.out.resolve() / digest(program.hex(), variables, version)
    (folder / "partial").mkdir(parents=True, exist_ok=True)
    with atomic(folder / "program.hawk") as file:
        file.write(program)
    return folder, [args.hawk, "--jobs=1", "--skip-bad-records", "-f", str(folder / "program.hawk"), *variables]


@contextmanager
def connect(address: str | None, jobs: int) -> Iterator[Client]:
    if address:
        with Client(address) as client:
            yield client
        return
    # LocalCluster would serve HTTP on every interface, even with its dashboard off.
    # One worker is enough, since each of its threads only waits for a hawk.
    private = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    scheduler = {"cls": Scheduler, "options": private}
    worker = {"cls": Worker, "options": private | {"nthreads": jobs, "memory_limit": 0}}
    with SpecCluster({0: worker}, scheduler, silence_logs=logging.ERROR) as cluster, Client(cluster) as client:
        yield client


def run_shards(client: Client, command: list[str], outputs: dict[str, Path], retries: int) -> set[str]:
    """Returns the shards that failed."""
    shards = {client.submit(run_shard, command, shard, output, retries=retries, pure=False): shard
              for shard, output in outputs.items()}
    failed = set()
    for future in as_completed(shards):
        shard = shards.pop(future)
        try:
            future.result()
        except (Exception, CancelledError) as error:
            failed.add(shard)
            cause = "the scheduler was lost" if isinstance(error, CancelledError) else error
            print(f"failed: {shard}: {cause}", file=sys.stderr)
    return failed


def parse_args() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the HAWK program's file")
    parser.add_argument("shards", nargs="*", help="WARC files")
    parser.add_argument("--shards-from", type=Path, metavar="FILE", help="more shards, one a line")
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER", help="where the outputs go")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="as tcp://HOST:8786; by default, start a local cluster")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), metavar="N", help="shards at once, if local")
    parser.add_argument("--retries", type=int, default=2, metavar="N", help="further tries of a failing shard (2)")
    parser.add_argument("--hawk", default="hawk", metavar="PATH", help="the hawk command, here and on the workers")
    parser.add_argument("-v", "--var", action="append", default=[], metavar="NAME=VALUE", help="set a global")
    args = parser.parse_intermixed_args()
    if args.shards_from:
        args.shards += [os.fsdecode(line) for line in args.shards_from.read_bytes().splitlines() if line.strip()]
    if not args.shards:
        parser.error("no shards")
    if args.jobs < 1 or args.retries < 0:
        parser.error("--jobs must be 1 or more, and --retries 0 or more")
    # Workers have working directories of their own.
    args.shards = [os.path.abspath(shard) for shard in args.shards]
    if os.sep in args.hawk:
        args.hawk = os.path.abspath(args.hawk)
    return args


def main() -> int:
    args = parse_args()
    folder, command = prepare(args)
    outputs = {shard: folder / output_name(shard) for shard in args.shards}
    todo = {shard: output for shard, output in outputs.items() if not output.exists()}
    failed: set[str] = set()
    if todo:
        with connect(args.scheduler, args.jobs) as client:
            failed = run_shards(client, command, todo, args.retries)
    warned = 0
    for shard, output in outputs.items():
        if shard not in failed:
            warned += report_warnings(shard, output)
            print(output)
    summary = f"{len(todo) - len(failed)} done, {len(outputs) - len(todo)} skipped, {len(failed)} failed"
    print(f"{summary}; {warned} with warnings" if warned else summary, file=sys.stderr)
    return 1 if failed else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError:
        sys.exit(2)  # hawk has said why
    except (OSError, ValueError) as error:  # a file, or the scheduler's address
        print(f"driver.py: {error}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
