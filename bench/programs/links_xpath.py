"""Prints the href of every link in the files named."""
# The peer may not be installed where this is checked.
# mypy: disable-error-code="import"
import sys

from lxml import etree

parser = etree.HTMLParser()
hrefs = etree.XPath("//a/@href", smart_strings=False)
for path in sys.argv[1:]:
    sys.stdout.write("".join(href + "\n" for href in hrefs(etree.parse(path, parser))))
