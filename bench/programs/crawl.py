"""Does with Scrapy what crawl.hawk does. Usage: crawl.py URL CONNECTIONS"""
# The peer may not be installed where this is checked.
# mypy: disable-error-code="import,misc"
import sys
from collections.abc import Iterator

from scrapy import Request, Spider
from scrapy.crawler import CrawlerProcess
from scrapy.http import TextResponse

prices: list[int] = []


class Shop(Spider):
    name = "shop"
    start_urls = [sys.argv[1]]

    def parse(self, response: TextResponse) -> Iterator[Request]:
        prices.extend(int(price) for price in response.css(".price::text").getall())
        yield from response.follow_all(css="a.item")


process = CrawlerProcess({
    "CONCURRENT_REQUESTS_PER_DOMAIN": int(sys.argv[2]),
    "LOG_LEVEL": "ERROR",
    "TELNETCONSOLE_ENABLED": False,
    "REQUEST_FINGERPRINTER_IMPLEMENTATION": "2.7",
})
process.crawl(Shop)
process.start()
print(len(prices), sum(prices))
