#!/usr/bin/python3
"""Compares hawk's XPath with lxml's on generated expressions, over every page in a folder.

hawk and lxml repair HTML differently, so lxml's tree of each page is written out as XML, and both
read that. The expressions use the page's own tags, attributes and values. A node is told by its
place in the tree. Each difference is printed, and the status is 1 if there is one.

The generator avoids the three places where libxml2 departs from XPath 1.0: it reads numbers with an
exponent, writes numbers to 15 digits, and leaves an element's children off the following axis of
its attributes.

Needs Debian's python3-lxml.
"""
import argparse
import json
import math
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from lxml import etree  # type: ignore[import]

Element = Any  # lxml has no type stubs in Debian

AXES = [
    "child", "descendant", "descendant-or-self", "following", "following-sibling", "self",
    "parent", "ancestor", "ancestor-or-self", "preceding", "preceding-sibling",
]
PLAIN_NAME = re.compile(r"(?!xml)[a-z][a-z0-9-]*")

# The place of a node: its depth, the nodes before it, and its name, which tells attributes apart.
PLACE = "concat(count(ancestor::node()), ' ', count(preceding::node()), ' ', name())"
PROGRAM = """
[@ / @] {
  for (i, x in parse_json(read_file(expressions))) {
    places = {}
    if (x["nodes"]) for (j, n in select(x["source"])) places[j] = xpath(n, "%s")
    emit({"value": xpath(x["source"]), "places": places})
  }
}
""" % PLACE


def plain_tree(page: Path, limit: int) -> Element:
    """Returns the start of a page's body, without what XML cannot hold or needs namespaces for."""
    def text(value: str | None) -> str | None:
        return re.sub(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]", "", value or "")[:200] or None

    def copy(source: Element, target: Element) -> None:
        nonlocal limit
        target.text = text(source.text)
        for name, value in source.items():
            if PLAIN_NAME.fullmatch(name):
                target.set(name, text(value) or "")
        for child in source:
            limit -= 1
            if limit < 0:
                return
            if child.tag is etree.Comment:
                target.append(etree.Comment("note"))
            elif isinstance(child.tag, str) and PLAIN_NAME.fullmatch(child.tag):
                copy(child, etree.SubElement(target, child.tag))
            else:
                continue
            target[-1].tail = text(child.tail)

    parsed = etree.fromstring(page.read_bytes(), etree.HTMLParser())
    root = etree.Element("page")
    copy(next(parsed.iter("body"), parsed), root)
    return root


class Generator:
    """Makes expressions that are likely to select something in one tree."""

    def __init__(self, root: Element, seed: str) -> None:
        self.random = random.Random(seed)
        self.elements: list[Element] = list(root.iter(etree.Element))
        self.attributes: list[tuple[str, str]] = [a for e in self.elements for a in e.items()] or [("id", "")]

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def tag(self) -> str:
        return str(self.random.choice(self.elements).tag)

    def attribute(self) -> str:
        return "@" + self.random.choice(self.attributes)[0]

    def literal(self) -> str:
        value = self.pick(self.random.choice(self.attributes)[1], self.random.choice(self.elements).text or "")
        return "'" + self.pick(value, value[:3], value[1:2]).replace("'", "") + "'"

    def predicates(self, depth: int) -> str:
        return "".join(f"[{self.condition(depth)}]" for _ in range(self.random.choice([0, 0, 0, 1, 1, 2])))

    def step(self, depth: int) -> str:
        if self.random.random() < 0.1:
            return self.pick(".", "..")
        axis = self.pick("", self.pick(*AXES) + "::")
        return axis + self.pick(self.tag(), self.tag(), "*", "*", "node()", "text()") + self.predicates(depth)

    def steps(self, depth: int) -> str:
        middle = "".join(self.pick("/", "/", "/", "//") + self.step(depth) for _ in range(self.random.randrange(3)))
        return middle + self.pick("", "", "", "", "/@*", "/" + self.attribute(), f"/{self.attribute()}/..")

    def path(self, depth: int) -> str:
        start = f"//{self.tag()}{self.predicates(depth)}"
        if self.random.random() < 0.25:
            start = f"({start} | //{self.pick(self.tag(), 'comment()')}){self.predicates(depth)}"
        return start + self.steps(depth)

    def relative(self, depth: int) -> str:
        return self.pick(self.attribute(), ".", self.step(depth), f"{self.step(0)}/{self.tag()}")

    def condition(self, depth: int) -> str:
        comparison = self.pick("=", "!=", "<", "<=", ">", ">=")
        place = self.pick("1", "1", "2", "3", "last()", "last() - 1")
        if depth == 0 or self.random.random() < 0.4:
            return self.pick(place, f"position() {comparison} {place}", "position() mod 2 = 0", self.attribute())
        operand = self.relative(depth - 1)
        return self.pick(
            operand,
            f"not({operand})",
            f"{operand} {self.pick('=', '!=')} {self.pick(self.literal(), self.relative(0), 'true()')}",
            f"{self.number(operand)} {comparison} {self.random.randrange(4)}",
            f"{self.pick('contains', 'starts-with')}({self.string(operand)}, {self.literal()})",
            f"{self.condition(depth - 1)} {self.pick('and', 'or')} {self.condition(depth - 1)}",
        )

    def number(self, path: str) -> str:
        count = self.pick(f"count({path})", f"string-length({path})")
        rounded = f"{self.pick('round', 'floor', 'ceiling')}({count} div {self.pick('2', '-2', '3', '0')})"
        return self.pick(count, rounded, f"{count} mod 3", f"-{count} + 2 * 3", f"sum(({path})/@width)")

    def string(self, path: str) -> str:
        return self.pick(
            f"{self.pick('string', 'name', 'local-name', 'normalize-space')}({path})",
            f"{self.pick('substring-before', 'substring-after', 'concat')}({path}, {self.literal()})",
            f"substring({path}, {self.pick('0', '2', '1.5', '-1')}{self.pick('', ', 3', ', 2.5', ', 0 div 0')})",
            f"translate({path}, 'aeio /', 'AE')",
        )

    def expression(self) -> str:
        path = self.path(2)
        return self.pick(path, path, path, self.string(path), self.number(path), f"{path} = {self.path(0)}")


def places_in(root: Element) -> dict[tuple[Element, str], str]:
    """Returns PLACE for each node, keyed by an element or comment and "", "text", "tail" or "@name"."""
    places = {}
    finished = 0  # the nodes that precede the next one

    def visit(node: Element, depth: int) -> None:
        nonlocal finished
        is_element = isinstance(node.tag, str)
        places[node, ""] = f"{depth} {finished} {node.tag if is_element else ''}"
        for name in node.keys():
            places[node, "@" + name] = f"{depth + 1} {finished} {name}"
        if is_element and node.text:
            places[node, "text"] = f"{depth + 1} {finished} "
            finished += 1
        for child in node:
            visit(child, depth + 1)
        finished += 1
        if node.tail:
            places[node, "tail"] = f"{depth} {finished} "
            finished += 1

    visit(root, 1)
    return places


def key_of(node: Any) -> tuple[Element, str]:
    if not isinstance(node, str):
        return node, ""
    result: Any = node  # a string that knows where it came from
    if result.is_attribute:
        return result.getparent(), "@" + result.attrname
    return result.getparent(), "tail" if result.is_tail else "text"


def agree(theirs: Any, ours: dict[str, Any], places: dict[tuple[Element, str], str]) -> bool:
    if isinstance(theirs, list):  # lxml leaves the document node out of its lists
        return [places[key_of(node)] for node in theirs] == [p for p in ours["places"] if p != "0 0 "]
    if isinstance(theirs, bool):
        return bool(ours["value"] == str(theirs).lower())
    if isinstance(theirs, float):
        number = float(ours["value"])
        return math.isclose(number, theirs) or math.isnan(number) and math.isnan(theirs)
    return bool(ours["value"] == theirs)


def compare(page: Path, args: argparse.Namespace) -> tuple[int, int]:
    """Returns how many expressions differed, and how many had a value that was not empty."""
    xml = etree.tostring(plain_tree(page, args.elements), encoding="utf-8", xml_declaration=True)
    root = etree.fromstring(xml)
    generator = Generator(root, f"{args.seed} {page.name}")
    sources = [generator.expression() for _ in range(args.n)]
    theirs = [root.xpath(source) for source in sources]
    with tempfile.TemporaryDirectory() as folder:
        listing = Path(folder, "expressions.json")
        listing.write_text(json.dumps([{"source": s, "nodes": isinstance(v, list)} for s, v in zip(sources, theirs)]))
        command = [args.hawk, "-v", f"expressions={listing}", "-e", PROGRAM]
        output = subprocess.run(command, input=xml, stdout=subprocess.PIPE, check=True).stdout
    places = places_in(root)
    differing = 0
    for source, value, line in zip(sources, theirs, output.splitlines(), strict=True):
        if not agree(value, json.loads(line), places):
            differing += 1
            print(f"{page.name}: {source}\n  lxml: {value!r:.200}\n  hawk: {line.decode():.200}")
    return differing, sum(1 for value in theirs if value)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--hawk", default="hawk", help="the binary to test")
    parser.add_argument("-n", type=int, default=300, help="expressions for each page")
    parser.add_argument("--elements", type=int, default=150, help="how much of a page to keep, since lxml can be cubic")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    results = [compare(page, args) for page in sorted(args.folder.rglob("*.html"))]
    if not results:
        parser.error(f"{args.folder} has no .html file")
    differing = sum(count for count, _ in results)
    print(f"{differing} of {args.n * len(results)} expressions differ, over {len(results)} pages;",
          f"{sum(count for _, count in results)} had a value that was not empty, zero or false")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
