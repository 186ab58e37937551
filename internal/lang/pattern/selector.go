package pattern

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode"

	"hawk/internal/page"
	"hawk/internal/value"
	"hawk/match/css"
	"hawk/match/xpath"
)

// A SyntaxError is a mistake in a selector, whether CSS or XPath.
type SyntaxError = css.SyntaxError

// CompileSelector compiles the text between [@ and @]. A mistake in it is a [*SyntaxError].
func CompileSelector(text string) (Matcher, error) {
	s, err := compile(text, css.Compile)
	switch {
	case err != nil:
		return nil, err
	case s.xpath != nil:
		return XPath{s.xpath}, nil
	}
	return CSS{s.css}, nil
}

// CompileArgument compiles a selector that is given to a function. A mistake in it is a [*SyntaxError].
func CompileArgument(text string) (*Selector, error) { return compile(text, css.CompileRelative) }

// CheckArgument checks a selector that is written in a call. A mistake in it is a [*SyntaxError].
func CheckArgument(text string) error {
	_, err := CompileArgument(text)
	return err
}

// CompileXPath compiles an XPath expression of any type. A mistake in it is a [*SyntaxError].
func CompileXPath(text string) (*xpath.Expr, error) {
	x, err := xpath.Compile(text)
	if bad, ok := errors.AsType[*xpath.SyntaxError](err); ok {
		return nil, (*SyntaxError)(bad)
	}
	return x, err
}

// compile tells XPath from CSS by how the text starts.
func compile(text string, compileCSS func(string) (*css.Selector, error)) (*Selector, error) {
	start := strings.TrimLeftFunc(text, unicode.IsSpace)
	if startsAsXPath(start) {
		x, err := compilePath(text)
		if err == nil {
			return &Selector{xpath: x}, nil
		}
		if !startsWithComment(start) {
			return nil, err
		}
	}
	compiled, err := compileCSS(text)
	if err != nil {
		return nil, err
	}
	return &Selector{css: compiled}, nil
}

func startsAsXPath(text string) bool {
	return strings.HasPrefix(text, "/") || strings.HasPrefix(text, "./") ||
		strings.HasPrefix(text, "..") || strings.HasPrefix(text, "(")
}

// startsWithComment reports whether text may start with a comment of CSS, and not with XPath's /*/ or /*[.
func startsWithComment(text string) bool {
	rest, ok := strings.CutPrefix(text, "/*")
	if !ok || !strings.Contains(rest, "*/") {
		return false
	}
	if rest[0] != '/' && rest[0] != '[' {
		return true
	}
	_, err := css.CompileRelative(text)
	return err == nil
}

// compilePath compiles an XPath that must select nodes.
func compilePath(text string) (*xpath.Expr, error) {
	x, err := CompileXPath(text)
	if err == nil && !x.SelectsNodes() {
		trimmed := strings.TrimSpace(text)
		return nil, &SyntaxError{
			Offset: strings.Index(text, trimmed),
			Msg:    "this XPath gives a value, but a selector must give nodes",
			Hint:   fmt.Sprintf("put a condition in brackets, as in //a[@id='x'], or call xpath(%q)", trimmed),
		}
	}
	return x, err
}

// A Selector is the argument of a function such as select. It has a method for each of them.
type Selector struct {
	css   *css.Selector // one of these is nil
	xpath *xpath.Expr
}

// Select gives what s finds from e, in document order.
func (s *Selector) Select(e page.Element) []page.Element {
	if s.xpath != nil {
		return e.SelectXPath(s.xpath)
	}
	return e.Select(s.css)
}

// First gives the first element that Select would.
func (s *Selector) First(e page.Element) page.Element {
	if s.xpath != nil {
		return e.FirstXPath(s.xpath)
	}
	return e.First(s.css)
}

// Closest gives the nearest match among e and its ancestors.
func (s *Selector) Closest(e page.Element) page.Element {
	if s.xpath != nil {
		return e.ClosestXPath(s.xpath)
	}
	return e.Closest(s.css)
}

// Matches reports whether s selects e.
func (s *Selector) Matches(e page.Element) bool {
	if s.xpath != nil {
		return e.MatchesXPath(s.xpath)
	}
	return e.Matches(s.css)
}

// Without gives a copy of e that lacks what s finds in it.
func (s *Selector) Without(e page.Element) page.Element {
	if s.xpath != nil {
		return e.WithoutXPath(s.xpath)
	}
	return e.Without(s.css)
}

// CSS matches the elements that a CSS selector selects.
type CSS struct{ Selector *css.Selector }

func (m CSS) Find(doc *page.Document) Matches { return elements(doc.Select(m.Selector)) }
func (m CSS) String() string                  { return bracketed(m.Selector.String()) }

// XPath matches the nodes that an XPath selects.
type XPath struct{ Expr *xpath.Expr }

func (m XPath) Find(doc *page.Document) Matches { return elements(doc.SelectXPath(m.Expr)) }
func (m XPath) String() string                  { return bracketed(m.Expr.String()) }

func bracketed(selector string) string {
	return "[@ " + strings.Join(strings.Fields(selector), " ") + " @]"
}

// elements are the matches of a selector.
type elements []page.Element

func (m elements) Len() int { return len(m) }

func (m elements) All() iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		for _, e := range m {
			if !yield(value.Element(e)) {
				return
			}
		}
	}
}
