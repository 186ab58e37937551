package json

import (
	"fmt"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/text/ascii"
	"hawk/internal/value"
)

// A syntaxError is cheap to make, since [Find] meets one at most of the brackets in a script.
// Its message is worked out only by describe.
type syntaxError struct {
	text     string
	at       int
	cause    cause
	expected string // set if the cause is unexpected
}

type cause uint8

const (
	unexpected cause = iota
	badEscape
	unclosedString
	tooDeep
	tooMany
)

func (p *parser) fail(c cause) *syntaxError { return &syntaxError{text: p.text, at: p.at, cause: c} }

func (p *parser) expected(what string) *syntaxError {
	return &syntaxError{text: p.text, at: p.at, expected: what}
}

// isAtEntity reports whether the parser stopped at a quote that is written as a character reference.
func (e *syntaxError) isAtEntity() bool {
	for _, quote := range [...]string{"&quot;", "&#34;", "&#034;", "&#x22;", "&apos;", "&#39;", "&#039;", "&#x27;"} {
		if ascii.HasPrefixFold(e.text[e.at:], quote) {
			return true
		}
	}
	return false
}

func (e *syntaxError) describe() *diag.Error {
	if e.cause == tooMany {
		return value.TooMany()
	}
	line, column := (&diag.Source{Text: e.text}).Position(diag.Pos(e.at))
	err := diag.Errorf("bad JSON at line %d, column %d of %s: %s", line, column, diag.Quote(e.text), e.reason())
	if e.expected == "a value" && !strings.ContainsAny(e.text[:e.at], "{[") && strings.ContainsAny(e.text, "{[") {
		return err.Hintf("find_json(s) picks the data out of a script")
	}
	if e.cause != tooDeep {
		err.Hintf("parse_json(s, null) gives null where s is not JSON")
	}
	return err
}

func (e *syntaxError) reason() string {
	rest := e.text[e.at:]
	switch {
	case e.cause == tooDeep:
		return fmt.Sprintf("it is nested more than %d deep", value.MaxDepth)
	case e.cause == badEscape:
		return "bad escape in " + diag.Quote(rest)
	case e.cause == unclosedString:
		return "this string is never closed"
	case rest == "":
		return "expected " + e.expected + ", found the end of the text"
	case strings.HasPrefix(rest, "/*"):
		return "this comment is never closed"
	}
	return "expected " + e.expected + ", found " + diag.Quote(rest)
}
