#!/usr/bin/python3
"""Trains the model of package article, prints its cross-validated scores, and writes trained.go.

usage: tools/article/train.py FOLDER
FOLDER holds html/ and ground-truth/ of the WCXB benchmark. The same folder gives the same model.

Each step of the model learns from the results of the one before. Those results must be as poor as they will be on a
new site, so there is a model for each fold of the sites, which is fitted without that fold and then reads its pages.
One more model is fitted to all the sites, and that is the one written.
"""
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from statistics import mean
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.linear_model import LogisticRegression
from threadpoolctl import threadpool_limits

import corpus
from corpus import Page, Terms

FOLDS = 5
STAGES = ((90, 24), (50, 16))  # how many trees, and how many leaves in each
LEARNING_RATE = 0.1
DRAWS = 50  # A block with less than one part in this many of its page's weight is only sometimes an example.
MIN_SITES = 15  # A term on fewer sites, such as a site's own name, stays out of the vocabulary.
SLOTS = 1 << 14
MAX_TERMS = 5000
KINDS = (("article",), ("forum",), ("listing", "collection"))
WORDLESS = 5  # The trees see one page in this many without the words' scores, as they will see other languages.

Floats: TypeAlias = NDArray[np.float64]
Example = tuple[Page, Terms, bool, float]  # with its label and its weight


# These mirror the types in Go.
@dataclass
class Entry:
    Term: int = 0
    Weights: tuple[int, ...] = (0,) * 7


@dataclass
class Node:
    Feature: int
    Right: int
    Value: float


@dataclass
class Forest:
    Features: int
    Roots: list[int] = field(default_factory=list)
    Nodes: list[Node] = field(default_factory=list)


@dataclass
class Model:
    Vocabulary: list[Entry]
    Stages: list[Forest]

    def without_words(self) -> "Model":
        return Model([Entry(e.Term, (0, e.Weights[1], 0, *e.Weights[3:])) for e in self.Vocabulary], self.Stages)


def draw(page: Page, sizes: Floats) -> Iterator[tuple[int, float]]:
    """Yields a sample of the parts of a page, with weights by which each page counts about alike, as in the score."""
    main = float(np.dot(page.lengths, page.shares))
    if main == 0 or main < len(page.truth) / 4 and not page.short:
        return  # The label is of text that the page does not have.
    weights = np.minimum(sizes / (main + 600), 0.5) * DRAWS
    chances = np.random.default_rng(len(sizes)).random(len(sizes))
    for i in np.flatnonzero(chances < weights):
        yield int(i), max(float(weights[i]), 1) / DRAWS


def draw_blocks(page: Page) -> list[tuple[int, float]]:
    return list(draw(page, np.array(page.lengths) + 5.0))


def word_examples(page: Page) -> Iterator[Example]:
    for i, weight in draw_blocks(page):
        yield page, page.words[i], page.shares[i] > 0.5, weight


def name_examples(page: Page) -> Iterator[Example]:
    total = [0, *accumulate(page.lengths)]
    main = [0, *accumulate(length * share for length, share in zip(page.lengths, page.shares))]
    sizes = np.array([total[end] - total[start] for _, start, end in page.names])
    for i, weight in draw(page, 3 * np.sqrt(sizes)):
        terms, start, end = page.names[i]
        yield page, terms, main[end] - main[start] > 0.3 * sizes[i], weight


def fit_linear(examples: list[Example], columns: dict[int, int], c: float, scale: float) -> list[list[int]]:
    """Gives each model's weights for the terms, times scale, as bytes."""
    indexes: list[int] = []
    values: list[float] = []
    ends = [0]
    for _, terms, _, _ in examples:
        known = [columns[term] for term in terms if term in columns]
        indexes += known
        values += [max(len(terms), 1) ** -0.5] * len(known)
        ends.append(len(indexes))
    x = csr_matrix((values, indexes, ends), (len(examples), len(columns)))
    x.sum_duplicates()
    folds, y, weights = map(np.array, zip(*((p.group(FOLDS), label, weight) for p, _, label, weight in examples)))
    fitted = []
    for fold in range(FOLDS + 1):
        rows = folds != fold
        linear = LogisticRegression(C=c, solver="liblinear", tol=1e-3).fit(x[rows], y[rows], weights[rows])
        fitted.append(np.clip(np.rint(linear.coef_[0] * scale), -127, 127).astype(int).tolist())
    return fitted


def fit_vocabularies(pages: list[Page]) -> list[Model]:
    of_site: dict[str, set[int]] = defaultdict(set)
    for page in pages:
        of_site[page.site].update(page.terms, *page.words)
    sites = Counter(term for terms in of_site.values() for term in terms)
    columns = {term: i for i, term in enumerate(sorted(term for term, n in sites.items() if n >= MIN_SITES))}
    linears = [fit_linear([e for page in pages for e in word_examples(page)], columns, 10, 16),
               fit_linear([e for page in pages for e in name_examples(page)], columns, 5, 16)]
    others = [page for page in pages if page.kind != "article"]
    linears += [fit_linear([e for page in others for e in word_examples(page)], columns, 10, 16),
                fit_linear([e for page in others for e in name_examples(page)], columns, 5, 16)]
    for kinds in KINDS:
        examples = [(page, [t for t in page.terms if t in columns], page.kind in kinds, 1.0) for page in pages]
        linears.append(fit_linear(examples, columns, 30, 8))
    return [Model(hash_table([Entry(term, tuple(w[fold][i] for w in linears)) for term, i in columns.items()]), [])
            for fold in range(FOLDS + 1)]


def hash_table(entries: list[Entry]) -> list[Entry]:
    table = [Entry()] * SLOTS
    for entry in sorted(entries, key=lambda entry: -sum(abs(weight) for weight in entry.Weights))[:MAX_TERMS]:
        slot = (entry.Term >> 8) % SLOTS
        while table[slot].Term:
            slot = (slot + 1) % SLOTS
        table[slot] = entry
    return table


def forest_of(boosted: HistGradientBoostingClassifier) -> Forest:
    """Reads the trees, for which scikit-learn has no public way. Their nodes are in preorder."""
    forest = Forest(boosted.n_features_in_)
    bias = boosted._baseline_prediction.item()
    for (tree,) in boosted._predictors:
        root = len(forest.Nodes)
        forest.Roots.append(root)
        for n in tree.nodes:
            if n["is_leaf"]:
                forest.Nodes.append(Node(0, 0, round(float(n["value"]) + bias, 3)))
            else:
                threshold = float(f"{n['num_threshold']:.5g}")
                forest.Nodes.append(Node(int(n["feature_idx"]), root + int(n["right"]), threshold))
        bias = 0
    return forest


def examples_for_stage(pages: list[Page], models: list[Model]) -> tuple[Floats, Floats, Floats, Floats]:
    """Gives rows, with their folds, labels and weights."""
    pages = [page for page in pages if draw_blocks(page)]
    picks = [p.group(FOLDS) + len(models) * (i % (2 if p.bare else WORDLESS) == 0) for i, p in enumerate(pages)]
    rows, facts = [], []
    for i, answer in enumerate(corpus.ask("rows", pages, models + [m.without_words() for m in models], picks)):
        page, drawn = pages[i], draw_blocks(pages[i])
        rows.append(np.frombuffer(answer, "<f4").reshape(len(page.lengths), -1)[[block for block, _ in drawn]])
        facts += [(page.group(FOLDS), page.shares[block] > 0.5, weight) for block, weight in drawn]
    folds, y, weights = np.array(facts).T
    return np.concatenate(rows), folds, y, weights


def add_stage(pages: list[Page], models: list[Model], trees: int, leaves: int) -> None:
    x, folds, y, weights = examples_for_stage(pages, models)
    for fold, model in enumerate(models):
        boosted = HistGradientBoostingClassifier(
            max_iter=trees, max_leaf_nodes=leaves, learning_rate=LEARNING_RATE, min_samples_leaf=40,
            l2_regularization=5, max_bins=63, early_stopping=False, random_state=0)
        rows = folds != fold
        model.Stages.append(forest_of(boosted.fit(x[rows], y[rows], weights[rows])))


def report(title: str, pages: list[Page], models: list[Model]) -> None:
    scores = defaultdict(list)
    for i, text in enumerate(corpus.ask("text", pages, models, [page.group(FOLDS) for page in pages])):
        score = pages[i].f1(text.decode())
        scores[pages[i].kind].append(score)
        scores["all"].append(score)
    print(f"{title}:", "; ".join(f"{kind} {mean(values):.3f}" for kind, values in sorted(scores.items())), flush=True)


def source_of(model: Model) -> Iterator[str]:
    """Yields Go whose tables the linker lays out, so that they cost nothing at start-up."""
    yield "// Code generated by tools/article/train.py. DO NOT EDIT.\n"
    yield "// The model is trained on WCXB, the Web Content eXtraction Benchmark (Murrough Foley, 2026, CC BY 4.0).\n"
    yield "package article\n\nvar trained = Model{\n\tVocabulary: Vocabulary{"
    entries = [f"{slot}: {{{e.Term}, weights{{{', '.join(map(str, e.Weights))}}}}}"
               for slot, e in enumerate(model.Vocabulary) if e.Term or slot == SLOTS - 1]
    yield from wrapped(entries, 2, 2)
    yield "\t},\n\tStages: []Forest{"
    for forest in model.Stages:
        yield f"\t\t{{{forest.Features}, []uint16{{"
        yield from wrapped([str(root) for root in forest.Roots], 16, 3)
        yield "\t\t}, []Node{"
        yield from wrapped([f"{{{n.Feature}, {n.Right}, {n.Value:g}}}" for n in forest.Nodes], 4, 3)
        yield "\t\t}},"
    yield "\t},\n}"


def wrapped(items: list[str], per_line: int, indent: int) -> Iterator[str]:
    for i in range(0, len(items), per_line):
        yield "\t" * indent + ", ".join(items[i:i + per_line]) + ","


def write(model: Model) -> None:
    (corpus.ROOT / "internal/page/article/trained.go").write_text("\n".join(source_of(model)) + "\n")


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    threadpool_limits(1)  # The order of sums must not vary.
    pages = corpus.read(Path(sys.argv[1]))
    models = fit_vocabularies(pages)
    varied = pages + corpus.variants(pages)
    for trees, leaves in STAGES:
        add_stage(varied, models, trees, leaves)
    write(models[FOLDS])
    report("F1", pages, models)
    report("F1 without the words' scores", pages, [model.without_words() for model in models])


if __name__ == "__main__":
    main()
