package builtin

import (
	"strings"

	"hawk/internal/page"
)

// A link is only a string, but one that was read from a fetched page is relative to that page. So the run remembers
// such links, for as long as it stays on one input.

// maxFetchedLinks bounds the memory of a program that fetches without end.
const maxFetchedLinks = 1 << 16

// fetchedLinks maps the links that were last read from a fetched page to their absolute forms.
type fetchedLinks struct {
	input    *page.Document
	absolute map[string]string // nil until the program fetches
}

// NoteAttribute is told of each attribute that the program reads.
func (e *Env) NoteAttribute(from page.Element, name, text string) {
	if e.links.absolute != nil && holdsLink(name) {
		e.noteLink(from, text)
	}
}

// holdsLink also takes a name such as data-src, and an XPath that ends in one.
func holdsLink(name string) bool {
	for _, end := range [...]string{"href", "src", "url", "action", "poster"} {
		if strings.HasSuffix(name, end) {
			return true
		}
	}
	return false
}

func (e *Env) noteLink(from page.Element, link string) {
	l, input := &e.links, e.Host.Document()
	if l.input != input || len(l.absolute) >= maxFetchedLinks {
		l.input = input
		clear(l.absolute)
	}
	if doc := from.Document(); doc != nil && doc != input && doc.Origin().Web {
		l.absolute[link] = from.Resolve(link)
	} else {
		delete(l.absolute, link)
	}
}

// fetchedLink returns the absolute form of a link from a fetched page.
func (e *Env) fetchedLink(link string) (string, bool) {
	absolute, ok := e.links.absolute[link]
	return absolute, ok && e.links.input == e.Host.Document()
}

// rebase makes a link absolute if it is from a fetched page, or an xml:base holds at the action's element. Any other is
// left to be resolved against the current input.
func (c *Call) rebase(link string) string {
	if absolute, ok := c.fetchedLink(link); ok {
		return absolute
	}
	this := c.Host.This()
	for e := this; e.Exists(); e = e.Parent() {
		if _, ok := e.Attr("xml:base"); ok {
			return this.Resolve(link)
		}
	}
	return link
}
