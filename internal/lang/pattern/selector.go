package pattern

import (
	"iter"
	"strings"

	"hawk/internal/page"
	"hawk/internal/value"
	"hawk/match/css"
)

// CompileSelector compiles the text between [@ and @]. A mistake in it is a [*css.SyntaxError].
func CompileSelector(text string) (Matcher, error) {
	selector, err := css.Compile(text)
	if err != nil {
		return nil, err
	}
	return CSS{selector}, nil
}

// CheckArgument checks a selector that is written in a call. A mistake in it is a [*css.SyntaxError].
func CheckArgument(text string) error {
	_, err := css.CompileRelative(text)
	return err
}

// CSS matches the elements that a CSS selector selects.
type CSS struct{ Selector *css.Selector }

func (m CSS) Find(doc *page.Document) Matches { return elements(doc.Select(m.Selector)) }

func (m CSS) String() string {
	return "[@ " + strings.Join(strings.Fields(m.Selector.String()), " ") + " @]"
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
