#!/usr/bin/python3
"""Opens what hawk writes with sqlite3, psql and openpyxl, and compares it with the records that went in.

The names and cells are chosen to break a careless writer. The status is 1 if anything differs.

Needs Debian's sqlite3, postgresql and python3-openpyxl. It starts a PostgreSQL cluster of its own, on a Unix
socket in a temporary folder, and stops it again.
"""
import argparse
import contextlib
import io
import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import openpyxl  # type: ignore[import]

Cell = str | int | float | None
Rows = list[list[Cell]]

TABLE = 'my "table"; \\q'
TEXTS = [
    "007", "1e3", "", " padded ", "NULL", "x'); DROP TABLE records; --", "\\", "\\'; SELECT 1; --", "表\\'é😀",
    "a\n\\q\n.quit\ngo\n/\n\\.\n\nb", ":USER :'USER' :\"USER\"", "$$ /* */ */ --", "a\r\nb\r.c\r\r\n", "\r", "\t",
    "=1+1", "@a", "+44 20", "#N/A", "_x000D_", "_x005F_x0041_", "_x000D\x01", "\x1b[2J\uffff", "a\0b",
    "</t></is>&amp;]]>",
]
# Each key, its column in SQL, and its values from the first record on.
COLUMNS: list[tuple[str, str, list[Cell]]] = [
    ("text", "text", list(TEXTS)),
    ("TEXT", "TEXT_2", ["other"]),
    ('a"b\n\\q :USER', 'a"b \\q :USER', ["name"]),
    ("é" * 40 + "1", "é" * 31, [1]),
    ("é" * 40 + "2", "é" * 30 + "_2", [2]),
    ("", "column_6", ["blank"]),
    ("xmin", "xmin_2", [-1]),
    ("=id", "=id", [1234567890123456789, -9007199254740993, 123456789012, 4]),
    ("huge", "huge", [123456789012345678901234567890]),
    ("real", "real", [1, 2.5, 1e21, -1e-7]),
    ("id or real", "id or real", [1234567890123456789, 0.5]),
    ("flag", "flag", [True, False]),
    ("mixed", "mixed", [2, "007", 0.5, None, "2"]),
    ("null first", "null first", [None, "007"]),
    ("null then number", "null then number", [None, 7]),
]
# The values that one column gets in two runs, and whether SQLite must refuse the second.
APPENDS: list[tuple[Cell, Cell, bool]] = [
    (20, 14.95, False), (1234567890123456789, 0.5, False), (1, 1e21, False), (1, "n/a", False), ("a", 0.5, False),
    (None, 0.30000000000000004, False), (1, 1234567890123456789, False), (1, "007", True), (1, 10**30 + 1, True),
    (0.30000000000000004, 1234567890123456789, True), ("a", 0.30000000000000004, True),
]
PROGRAM = 'BEGIN { print("note\\r\\n\\\\q"); for (i, r in parse_json(read_file(path))) emit(r) }'


def expected_rows() -> Rows:
    return [[values[i] if i < len(values) else None for _, _, values in COLUMNS] for i in range(len(TEXTS))]


def emit(hawk: str, folder: Path, *flags: str) -> bytes:
    records = [{key: values[i] for key, _, values in COLUMNS if i < len(values)} for i in range(len(TEXTS))]
    records[-1]["late"] = "007"
    path = folder / "records.json"
    path.write_text(json.dumps(records))
    return subprocess.run([hawk, *flags, "-v", f"path={path}", PROGRAM], check=True, capture_output=True).stdout


def expected_table(names: list[str], rows: Rows) -> Rows:
    """Adds the header, and the column that only the last record has."""
    return [[*names, "late"], *([*row, None] for row in rows[:-1]), [*rows[-1], "007"]]


def in_sql(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return cell.replace("\0", "\ufffd")
    return str(cell) if isinstance(cell, int) and abs(cell) >= 2**63 else cell


def check_sqlite(script: bytes, folder: Path) -> bool:
    database = folder / "records.db"
    subprocess.run(["sqlite3", "-bail", database], input=script, check=True)
    with contextlib.closing(sqlite3.connect(database)) as connection:
        cursor = connection.execute(f"SELECT * FROM {quoted(TABLE)}")
        got: Rows = [[column[0] for column in cursor.description], *(list(row) for row in cursor)]
    rows = [[in_sql(cell) for cell in row] for row in expected_rows()]
    return compare("sqlite3", expected_table([name for _, name, _ in COLUMNS], rows), got)


@contextlib.contextmanager
def postgres(folder: Path) -> Iterator[list[str]]:
    """Runs a cluster in folder, and yields the command that connects to it."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    folder.mkdir()
    user = None
    if os.geteuid() == 0:  # The server refuses to run as root.
        user = "postgres"
        folder.parent.chmod(0o711)
        shutil.chown(folder, user)

    def run(program: str, *arguments: str) -> None:
        command = [str(programs / program), "-D", "data", *arguments]
        subprocess.run(command, check=True, user=user, cwd=folder, stdout=subprocess.DEVNULL)

    run("initdb", "--no-sync", "--auth=trust", "--username=hawk", "--encoding=UTF8", "--locale=C")
    run("pg_ctl", "start", "-l", "log", "-o", f"-c listen_addresses= -k {folder}")
    try:
        yield ["psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-h", str(folder), "-U", "hawk", "postgres"]
    finally:
        run("pg_ctl", "stop", "-m", "immediate")


def check_postgres(script: bytes, folder: Path) -> bool:
    unkind = {**os.environ, "PGOPTIONS": "-c standard_conforming_strings=off", "PGCLIENTENCODING": "SJIS"}
    query = f"SELECT row_to_json(t) FROM {quoted(TABLE)} t"
    with postgres(folder / "cluster") as psql:
        subprocess.run(psql, input=script, check=True, env=unkind)
        lines = subprocess.run([*psql, "-c", query], check=True, capture_output=True).stdout.splitlines()
    records = [json.loads(line) for line in lines]
    got = [list(records[0]), *(list(record.values()) for record in records)]
    names = [name for _, name, _ in COLUMNS]
    rows = [[in_sql(cell) for cell in row] for row in expected_rows()]
    mixed = names.index("mixed")
    for row in rows:
        row[mixed] = None if row[mixed] is None else str(row[mixed])  # A column has one type here.
    return compare("psql", expected_table(names, rows), got)


def check_appends(hawk: str, folder: Path) -> bool:
    key = "*/ it's /* $$ %"
    want: Rows = []
    got: Rows = []
    with postgres(folder / "appends") as psql:
        for i, (first, second, refused) in enumerate(APPENDS):
            table = f"{key} {i}"
            values = [first, second]
            for client in psql, ["sqlite3", str(folder / "a.db")]:
                for cell in values:
                    record = f"record={json.dumps({key: cell})}"
                    command = [hawk, "-o", "sql", "--table", table, "-v", record, "BEGIN { emit(parse_json(record)) }"]
                    subprocess.run(client, input=subprocess.check_output(command), capture_output=True)
            query = f"SELECT * FROM {quoted(table)}"
            lines = subprocess.check_output([*psql, "-c", query], text=True).splitlines()
            got.append([float(line) if isinstance(cell, float) else line for cell, line in zip(values, lines)])
            want.append([cell if isinstance(cell, float) else str(cell or "") for cell in values])
            with contextlib.closing(sqlite3.connect(folder / "a.db")) as connection:
                got.append([str(row[0]) for row in connection.execute(query)])
            want.append([str(cell) for cell in values[:1 if refused else 2]])
    return compare("appending", want, got)


def in_sheet(cell: Cell) -> Cell:
    if isinstance(cell, str):  # openpyxl leaves the escapes of the characters that XML lacks.
        return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\uffff]", lambda m: f"_x{ord(m[0]):04X}_", cell)
    return str(cell) if isinstance(cell, int) and abs(cell) >= 10**15 else cell


def check_workbook(content: bytes) -> bool:
    cells = list(openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows())
    got = [[f"formula {c.value}" if c.data_type in "fe" else c.value for c in row] for row in cells]
    rows = [[in_sheet(cell) for cell in row] for row in expected_rows()]
    return compare("openpyxl", expected_table([key for key, _, _ in COLUMNS], rows), got)


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def compare(reader: str, want: Rows, got: Rows) -> bool:
    for want_row, got_row in zip(want, got):
        if want_row != got_row:
            print(f"{reader}:\n  want {want_row}\n  got  {got_row}")
    print(f"{reader}: {len(got)} rows of {len(want)}, {'the same' if want == got else 'DIFFERENT'}")
    return want == got


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("hawk", help="the binary to check")
    hawk = parser.parse_args().hawk
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        script = emit(hawk, folder, "-o", "sql", "--table", TABLE)
        workbook = emit(hawk, folder, "-o", "xlsx")
        results = [check_sqlite(script, folder), check_postgres(script, folder), check_workbook(workbook)]
        results.append(check_appends(hawk, folder))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
