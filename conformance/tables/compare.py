#!/usr/bin/python3
"""Compares hawk's rows() with pandas' read_html on every table in a folder of pages.

White space is ignored, since the two space the words of a cell differently, and so are empty rows.
A difference is one of "layout" if the grids differ in size or in which neighbouring cells are
equal, and otherwise one of "text". The status is 1 if any layout differs.

Needs Debian's python3-pandas, python3-bs4 and python3-html5lib.
"""
import argparse
import functools
import io
import json
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas  # type: ignore[import]

Grid = list[list[str]]

PROGRAM = '[@ table @] { emit({"handle": this["handle"], "markup": outer_html(), "rows": rows()}) }'


@dataclass(frozen=True)
class Table:
    handle: str
    markup: str
    rows: Grid


def hawk_tables(hawk: str, page: Path) -> Iterator[Table]:
    done = subprocess.run([hawk, "-e", PROGRAM, str(page)], stdout=subprocess.PIPE, check=True)
    for line in done.stdout.splitlines():
        yield Table(**json.loads(line))


def pandas_rows(markup: str) -> Grid:
    # pandas takes header rows out of the grid and renames them, so it is given one to take.
    start, _, content = markup.partition(">")
    markup = f"{start}><thead><tr><th>decoy</th></tr></thead>{content}"
    read = functools.partial(pandas.read_html, flavor="bs4", header=0, keep_default_na=False, thousands=None)
    as_text = {column: str for column in read(io.StringIO(markup))[0].columns}
    rows: Grid = read(io.StringIO(markup), converters=as_text)[0].values.tolist()
    return rows


def squeeze(rows: Grid) -> Grid:
    squeezed = [["".join(cell.split()) for cell in row] for row in rows]
    return [row for row in squeezed if any(row)]


def layout(rows: Grid) -> list[list[tuple[bool, bool]]]:
    """Tells for each cell whether it repeats the one to its left, and the one above."""
    return [[(x > 0 and cell == row[x - 1], y > 0 and cell == rows[y - 1][x]) for x, cell in enumerate(row)]
            for y, row in enumerate(rows)]


def size(rows: Grid) -> str:
    return f"{len(rows)} x {len(rows[0]) if rows else 0}"


def first_difference(ours: Grid, theirs: Grid) -> str:
    if size(ours) != size(theirs):
        return f"hawk {size(ours)}, pandas {size(theirs)}"
    return next(f"row {y}, column {x}: hawk {a[:60]!r}, pandas {b[:60]!r}"
                for y, pair in enumerate(zip(ours, theirs)) for x, (a, b) in enumerate(zip(*pair)) if a != b)


def compare(table: Table) -> tuple[str, str]:
    """Gives the verdict on a table, and the details of a difference."""
    try:
        theirs = squeeze(pandas_rows(table.markup))
    except ValueError as error:
        return "unread by pandas", str(error)
    ours = squeeze(table.rows)
    if ours == theirs:
        return "same", ""
    return "text" if layout(ours) == layout(theirs) else "layout", first_difference(ours, theirs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="searched for *.html at any depth")
    parser.add_argument("--hawk", default="hawk", help="the binary to run")
    args = parser.parse_args()

    verdicts: Counter[str] = Counter()
    for page in sorted(args.folder.rglob("*.html")):
        for table in hawk_tables(args.hawk, page):
            verdict, details = compare(table)
            verdicts[verdict] += 1
            if details:
                print(f"{page.name}: {table.handle}\n    {verdict}: {details}")
    if not verdicts:
        sys.exit(f"no tables in {args.folder}")
    print(f"{verdicts.total()} tables:", ", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    return 1 if verdicts["layout"] else 0


if __name__ == "__main__":
    sys.exit(main())
