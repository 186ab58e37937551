#!/usr/bin/python3
"""Scores hawk's guesses at undeclared encodings, on the translations that are installed in /usr/share/locale.

Each page is a seeded sample of one language's messages, saved in one of its legacy encodings. A guess is right if it
gives the same text as the true encoding.
"""
import argparse
import codecs
import gettext
import random
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# The family, its languages, and the encodings that each is saved in.
FAMILIES = [
    ("Western", "fr de es pt_BR it ca nl sv fi da nb et is en@quot", "cp1252"),
    ("other Latin", "pl cs sk hu hr sl", "cp1250 iso8859-2"),
    ("other Latin", "tr", "cp1254"),
    ("other Latin", "lt lv", "cp1257"),
    ("Cyrillic", "ru", "cp1251 koi8-r cp866 iso8859-5 mac-cyrillic"),
    ("Cyrillic", "bg sr be", "cp1251"),
    ("Cyrillic", "uk", "cp1251 koi8-u"),
    ("other alphabets", "el", "cp1253 iso8859-7"),
    ("other alphabets", "he", "cp1255"),
    ("other alphabets", "ar", "cp1256 iso8859-6"),
    ("other alphabets", "th", "cp874"),
    ("East Asian", "ja", "shift_jis euc-jp iso-2022-jp"),
    ("East Asian", "ko", "euc-kr"),
    ("East Asian", "zh_CN", "gbk"),
    ("East Asian", "zh_TW", "big5"),
]
MESSAGES_PER_PAGE = [1, 5, 30]
PAGES_OF_EACH_KIND = 50


@dataclass(frozen=True)
class Page:
    family: str
    messages: int
    encoding: str
    body: bytes


def translations(language: str) -> list[str]:
    found: set[str] = set()
    for path in Path("/usr/share/locale", language, "LC_MESSAGES").glob("*.mo"):
        if path.name.startswith(("iso", "xkeyboard")):  # These list foreign names.
            continue
        with path.open("rb") as file:
            try:
                catalog = vars(gettext.GNUTranslations(file))["_catalog"]
            except (OSError, LookupError, ValueError):
                continue
        found.update(text for key, text in catalog.items() if key and not text.isascii() and len(text) < 200)
    return sorted(found)


def pages(seed: int) -> Iterator[Page]:
    chooser = random.Random(seed)
    for family, languages, encodings in FAMILIES:
        for language in languages.split():
            texts = translations(language)
            for encoding in encodings.split():
                fitting = [text for text in texts if text.encode(encoding, "ignore").decode(encoding) == text]
                if len(fitting) < max(MESSAGES_PER_PAGE):
                    raise SystemExit(f"too few translations are installed for {language}")
                for size in MESSAGES_PER_PAGE * PAGES_OF_EACH_KIND:
                    markup = "".join(f"<p>{text}" for text in chooser.sample(fitting, size))
                    yield Page(family, size, encoding, markup.encode(encoding))


def guesses(hawk: str, sample: list[Page]) -> dict[int, str]:
    """Gives the encoding that hawk's warning names for each page, by the page's index."""
    with tempfile.TemporaryDirectory() as folder:
        for index, page in enumerate(sample):
            Path(folder, f"{index}.html").write_bytes(page.body)
        done = subprocess.run([hawk, "-e", "[@ q @]", folder], capture_output=True, text=True, errors="replace")
    return {int(index): name for index, name in re.findall(r"(\d+)\.html: .* read as ([\w-]+)", done.stderr)}


def is_right(page: Page, guess: str) -> bool:
    codec = codecs.lookup(guess.removeprefix("x-").replace("windows-874", "cp874"))
    return page.body.decode(codec.name, "replace") == page.body.decode(page.encoding)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hawk", default="hawk")
    parser.add_argument("--seed", type=int, default=2)
    arguments = parser.parse_args()
    sample = list(pages(arguments.seed))
    guessed = guesses(arguments.hawk, sample)
    total = Counter((page.family, page.messages) for page in sample)
    right = Counter(
        (page.family, page.messages) for index, page in enumerate(sample) if is_right(page, guessed.get(index, "utf-8"))
    )
    for (family, size), count in total.items():
        print(f"{family}, {size} messages: {right[family, size]} of {count}")


if __name__ == "__main__":
    main()
