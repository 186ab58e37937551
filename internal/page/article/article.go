// Package article finds the main content of a page.
//
// The library go-readability makes the choice. It changes the tree that it is given, so it gets a copy (copy.go), made
// to look as if the library had parsed the page itself. Its result is trimmed (trim.go), and becomes an element of
// the page's own document, so links in it resolve as they do in the page.
package article

import (
	"fmt"
	"log/slog"

	readability "codeberg.org/readeck/go-readability/v2"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"hawk/internal/page"
)

// Of gives a copy of the main content of doc, or the absent element if it has none.
func Of(doc *page.Document) (page.Element, error) {
	r := page.Derive(doc, resultKey{}, find)
	return r.content, r.err
}

type resultKey struct{}

type result struct {
	content page.Element
	err     error
}

// fullLength is the length of text, in bytes, from which a result is taken for a whole article.
const fullLength = 500

func find(doc *page.Document) (r result) {
	defer func() {
		// Should a strange tree make the library panic, the user gets an error with its place in the program.
		if cause := recover(); cause != nil {
			r = result{err: fmt.Errorf("cannot find the article: %v", cause)}
		}
	}()
	content, err := extract(doc, copier{})
	if err != nil || len(content.Text()) >= fullLength || !hasTextForNoScripts(doc) {
		return result{content, err}
	}
	// A page that scripts fill in may hold its text in a <noscript>.
	content, err = extract(doc, copier{showNoscript: true})
	return result{content, err}
}

func hasTextForNoScripts(doc *page.Document) bool {
	for e := range doc.Root().Descendants() {
		if e.Node().DataAtom == atom.Noscript && len(e.Text()) >= fullLength {
			return true
		}
	}
	return false
}

func extract(doc *page.Document, c copier) (page.Element, error) {
	parser := readability.NewParser()
	parser.KeepClasses = true // They name the language of code, and a program may select by them.
	parser.Logger = slog.New(slog.DiscardHandler)
	found, err := parser.ParseAndMutate(c.document(doc.Root()), nil)
	if err != nil || found.Node == nil {
		return page.Element{}, err
	}
	root := found.Node
	root.Parent.RemoveChild(root)
	root.Attr = nil // They are the library's own.
	restoreNames(root, "")
	removeMenus(root, 0)
	removeLastHeadings(root)
	// On a page with nothing better, the library settles for its links.
	if length := measure(root); length.prose == 0 || length.prose < proseLength && length.isMenu() {
		return page.Element{}, nil
	}
	return doc.Adopt(root), nil
}

// restoreNames sets the atoms and namespaces, which the library neglects when it makes, renames or clones an element.
func restoreNames(n *html.Node, namespace string) {
	if n.Type != html.ElementNode {
		return
	}
	if n.Data == "svg" || n.Data == "math" {
		namespace = n.Data
	}
	n.DataAtom = atom.Lookup([]byte(n.Data))
	n.Namespace = namespace
	if n.Data == "foreignObject" {
		namespace = ""
	}
	for child := range n.ChildNodes() {
		restoreNames(child, namespace)
	}
}
