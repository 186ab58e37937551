// Command browser compares what HAWK selects on saved pages with what Chromium selects.
//
//	go run ./conformance/browser [-n COUNT] [-seed N] [-selectors FILE] FOLDER
//
// For each .html and .xml file in FOLDER it makes selectors from the page's own tags, classes and attributes, and runs
// them on the document and on single elements. It also compares the outer HTML of each HTML page. Both sides parse the
// text that HAWK decoded. It prints each difference, and exits with status 1 if there is one. It finds and starts
// the browser as hawk does.
package main

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/page"
	"hawk/match/css"
)

func main() {
	count := flag.Int("n", 400, "selectors to make for each page")
	seed := flag.Uint64("seed", 1, "seed of the selectors")
	list := flag.String("selectors", "", "a `file` of further selectors, one a line")
	flag.Parse()
	if flag.NArg() != 1 {
		fmt.Fprintln(os.Stderr, "usage: browser [flags] FOLDER")
		flag.PrintDefaults()
		os.Exit(2)
	}
	differences, err := run(flag.Arg(0), *list, *count, *seed)
	if err != nil {
		fmt.Fprintln(os.Stderr, "browser:", err)
		os.Exit(2)
	}
	if differences > 0 {
		os.Exit(1)
	}
}

func run(folder, list string, count int, seed uint64) (differences int, err error) {
	fixed, err := readSelectors(list)
	if err != nil {
		return 0, err
	}
	files, err := os.ReadDir(folder)
	if err != nil {
		return 0, err
	}
	var total counts
	for _, file := range files {
		if extension := filepath.Ext(file.Name()); extension != ".html" && extension != ".xml" {
			continue
		}
		t, err := comparePage(filepath.Join(folder, file.Name()), fixed, count, rand.New(rand.NewPCG(seed, 0)))
		if err != nil {
			return 0, fmt.Errorf("%s: %w", file.Name(), err)
		}
		fmt.Printf("%s: %s\n", file.Name(), t)
		total.queries += t.queries
		total.matching += t.matching
		total.differences += t.differences
	}
	if total.queries == 0 {
		return 0, errors.New("nothing to compare: no .html or .xml page, or no selector")
	}
	fmt.Println("total:", total)
	return total.differences, nil
}

func readSelectors(path string) ([]query, error) {
	if path == "" {
		return nil, nil
	}
	text, err := os.ReadFile(path)
	var queries []query
	for line := range strings.Lines(string(text)) {
		queries = append(queries, query{Selector: strings.TrimSuffix(line, "\n"), Call: selectInDocument})
	}
	return queries, err
}

type counts struct{ queries, matching, differences int }

func (t counts) String() string {
	return fmt.Sprintf("%d selectors, %d with matches, %d differences", t.queries, t.matching, t.differences)
}

// A query is one call. An element is identified by its index in document order.
type query struct {
	Selector string `json:"selector"`
	Call     call   `json:"call"`
	Element  int    `json:"element"`
}

type call string

const (
	selectInDocument call = "document"
	selectInElement  call = "select"
	closest          call = "closest"
)

// A result is the answer to a query.
type result struct {
	Refused  bool  `json:"refused"`
	Elements []int `json:"elements"`
}

func (r result) String() string {
	if r.Refused {
		return "an error"
	}
	return fmt.Sprintf("%d elements %v", len(r.Elements), r.Elements[:min(8, len(r.Elements))])
}

func comparePage(path string, fixed []query, count int, random *rand.Rand) (counts, error) {
	body, err := os.ReadFile(path)
	if err != nil {
		return counts{}, err
	}
	isXML := filepath.Ext(path) == ".xml"
	options := page.Options{Syntax: page.HTML}
	if isXML {
		options.Syntax = page.XML
	}
	doc, err := page.Load(body, page.Origin{Name: path}, options)
	if err != nil {
		return counts{}, err
	}
	every, _ := css.Compile("*") // It is valid.
	elements := doc.Select(every)
	if len(elements) == 0 {
		return counts{}, errors.New("the page has no elements")
	}
	index := map[page.Element]int{}
	for i, e := range elements {
		index[e] = i
	}
	queries := append(newGenerator(elements, isXML, random).queries(count), fixed...)
	theirs, err := askChromium(request{Text: doc.Text(), XML: isXML, Queries: queries})
	if err != nil {
		return counts{}, err
	}

	t := counts{queries: len(queries)}
	differ := func(format string, args ...any) {
		t.differences++
		fmt.Printf("  "+format+"\n", args...)
	}
	if !isXML {
		if got, want, ok := firstDifference(doc.Root().OuterHTML(), theirs.Markup); ok {
			differ("outer HTML: HAWK has %.200q, Chromium %.200q", got, want)
		}
	}
	for i, q := range queries {
		got, want := askHawk(q, elements[q.Element], index), theirs.Results[i]
		if len(want.Elements) > 0 {
			t.matching++
		}
		if got.Refused != want.Refused || !slices.Equal(got.Elements, want.Elements) {
			differ("%#q (%s %d): HAWK gives %s, Chromium %s", q.Selector, q.Call, q.Element, got, want)
		}
	}
	return t, nil
}

// askHawk answers q, which is about e. index numbers the elements of the page.
func askHawk(q query, e page.Element, index map[page.Element]int) result {
	selector, err := css.Compile(q.Selector)
	if err != nil {
		return result{Refused: true}
	}
	var found []page.Element
	switch q.Call {
	case selectInDocument:
		found = e.Document().SelectSet(css.NewSet(selector))[0]
	case selectInElement:
		found = e.Select(selector)
	case closest:
		if around := e.Closest(selector); around.Exists() {
			found = append(found, around)
		}
	}
	var r result
	for _, e := range found {
		r.Elements = append(r.Elements, index[e])
	}
	return r
}
