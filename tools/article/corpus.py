"""Reads the pages of the WCXB benchmark, and labels their blocks by aligning them with its main texts."""
import gzip
import json
import re
import subprocess
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).resolve().parents[2]
SEED_WORDS = 3  # A match of fewer words may be chance.
MAX_SEEDS = 20  # Only so many places of one seed are tried, which keeps the alignment linear.

Terms = list[int]


@dataclass
class Page:
    path: Path
    site: str
    kind: str
    truth: str
    bare: bool = False  # These ask for the variants of vary.go.
    short: bool = False
    lengths: list[int] = field(default_factory=list)  # of each block
    words: list[Terms] = field(default_factory=list)
    shares: list[float] = field(default_factory=list)  # how much of each block is main content
    names: list[tuple[Terms, int, int]] = field(default_factory=list)  # of an element, with its range of blocks
    terms: Terms = field(default_factory=list)  # all the names in the page

    def group(self, groups: int) -> int:
        """Gives a number that is the same for all the pages of a site."""
        return zlib.crc32(self.site.encode()) % groups

    def f1(self, text: str) -> float:
        """Gives the benchmark's score, which compares bags of words."""
        got, want = (Counter(re.findall(r"\w+", t.lower())) for t in (text, self.truth))
        return 2 * (got & want).total() / (got.total() + want.total()) if want else float(not got)


def site_of(url: str) -> str:
    """Gives the name that a site has under all its subdomains and in all its countries."""
    host = re.sub(r"(\.(co|com|org|net|gov|ac|edu))?\.\w+$", "", urlsplit(url).hostname or "")
    return host.rpartition(".")[2]


def ask(output: str, pages: list[Page], models: Sequence[object] = (), picks: Sequence[int] = ()) -> Iterator[bytes]:
    """Yields the answer of main.go for each page, by the model that picks names for it."""
    entries = [{"Path": str(p.path), "Label": p.truth, "Bare": p.bare, "Short": p.short,
                "Model": picks[i] if picks else 0} for i, p in enumerate(pages)]
    job = json.dumps({"Output": output, "Models": models, "Pages": entries}, default=vars)
    with subprocess.Popen(["go", "run", "./tools/article"], cwd=ROOT, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as reader:
        assert reader.stdin and reader.stdout
        reader.stdin.write(job.encode())
        reader.stdin.close()
        while length := reader.stdout.read(4):
            yield reader.stdout.read(int.from_bytes(length, "little"))
    if reader.returncode:
        raise SystemExit("cannot read the pages")


def read(folder: Path) -> list[Page]:
    paths = {path.name.partition(".")[0]: path for path in (folder.resolve() / "html").iterdir()}
    pages = []
    for path in sorted((folder / "ground-truth").iterdir()):
        label = json.loads(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
        kind = (label.get("_internal") or {}).get("page_type", "article")
        pages.append(Page(paths[path.name.partition(".")[0]], site_of(label["url"]),
                          kind["primary"] if isinstance(kind, dict) else kind,
                          label["ground_truth"].get("main_content") or ""))
    return add_blocks(pages)


def variants(pages: list[Page]) -> list[Page]:
    """Gives a bare form of every fourth page, and a short form of about a third of the articles."""
    return add_blocks([Page(p.path, p.site, p.kind, p.truth, bare=i % 4 == 0, short=p.kind == "article" and i % 3 == 0)
                       for i, p in enumerate(pages) if i % 4 == 0 or p.kind == "article" and i % 3 == 0])


def add_blocks(pages: list[Page]) -> list[Page]:
    for i, answer in enumerate(ask("terms", pages)):
        page, (sample, truth) = pages[i], json.loads(answer)
        page.lengths = sample["Lengths"] or []
        page.words = [words or [] for words in sample["Words"] or []]
        page.names = [(n["Terms"], n["Start"], n["End"]) for n in sample["Names"] if n["Terms"]]
        page.terms = sample["Page"]
        page.shares = align(page.words, [line for line in truth["Words"] or [] if line])
    return pages


def common_runs(text: Terms, truth: Terms) -> list[tuple[int, int, int]]:
    """Gives the runs of words that both have, the longest first, as a length and a start in each."""
    seeds = defaultdict(list)
    for j in range(len(truth) - SEED_WORDS + 1):
        seeds[tuple(truth[j:j + SEED_WORDS])].append(j)
    runs = []
    for i in range(len(text)):
        for j in seeds.get(tuple(text[i:i + SEED_WORDS]), [])[:MAX_SEEDS]:
            if i == 0 or j == 0 or text[i - 1] != truth[j - 1]:
                n = SEED_WORDS
                while i + n < len(text) and j + n < len(truth) and text[i + n] == truth[j + n]:
                    n += 1
                runs.append((n, i, j))
    return sorted(runs, key=lambda run: -run[0])


def align(blocks: list[Terms], lines: list[Terms]) -> list[float]:
    """Gives the share of each block's words that are in lines. A word of those is used only once."""
    text, truth = ([word for part in parts for word in part] for parts in (blocks, lines))
    found, used = [False] * len(text), [False] * len(truth)
    for n, i, j in common_runs(text, truth):
        free = [k for k in range(n) if not found[i + k] and not used[j + k]]
        if len(free) >= SEED_WORDS:
            for k in free:
                found[i + k] = used[j + k] = True
    shares, start = [], 0
    for block in blocks:
        shares.append(sum(found[start:start + len(block)]) / max(len(block), 1))
        start += len(block)

    # A short block counts if its words are still unused and it follows or precedes main content.
    left = Counter(word for word, is_used in zip(truth, used) if not is_used)
    for order in (range(len(blocks)), reversed(range(len(blocks)))):
        for i in order:
            is_near = max(shares[max(i - 3, 0):i + 4]) > 0.5
            if shares[i] == 0 and is_near and all(left[word] > 0 for word in blocks[i]):
                left.subtract(blocks[i])
                shares[i] = 1 if blocks[i] else min(shares[max(i - 1, 0)], shares[min(i + 1, len(blocks) - 1)])
    return shares
