"""Prints the href of every link in the files named, with the selector that hawk is given."""
# The peer may not be installed where this is checked.
# mypy: disable-error-code="import"
import sys

from lxml import html
from lxml.cssselect import CSSSelector

links = CSSSelector("a[href]")
for path in sys.argv[1:]:
    for link in links(html.parse(path)):
        print(link.get("href"))
