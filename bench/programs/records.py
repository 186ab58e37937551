"""Writes a CSV record for each function, class, method and so on in the files named."""
# The peer may not be installed where this is checked.
# mypy: disable-error-code="import"
import csv
import sys
from pathlib import Path

from parsel import Selector

out = csv.writer(sys.stdout, lineterminator="\n")
out.writerow(["id", "kind", "name", "parameters", "link", "summary"])
for path in sys.argv[1:]:
    for item in Selector(text=Path(path).read_text(encoding="utf-8")).css("dl.py"):
        term = item.xpath("dt[1]")[0]
        out.writerow([
            term.attrib.get("id", ""),
            item.attrib["class"],
            term.css(".sig-name").xpath("normalize-space()").get(""),
            len(term.css(".sig-param")),
            term.css("a.headerlink::attr(href)").get(""),
            " ".join(item.xpath("string(dd/p)").get("").split()),
        ])
