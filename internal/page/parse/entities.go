package parse

import (
	"strings"

	"golang.org/x/net/html"
)

const (
	entityAllowance = 1 << 20 // bytes that declared entities may add, beyond the document's own size
	maxEntityName   = 64
)

// entities expands the references in XML text: numeric ones, HTML's names, and what the document
// declares. Anything else, a bare ampersand included, stays as written.
type entities struct {
	declared map[string]entity
	budget   int    // bytes that declared entities may still add
	refused  string // the latest declared entity that was not expanded
}

type entity struct {
	text   string // expanded when declared, so that using it needs no recursion
	usable bool   // neither external nor too large
}

// declare reads the entity declarations of a doctype.
func (e *entities) declare(doctype string) {
	if e.declared == nil {
		e.declared = map[string]entity{}
	}
	_, subset, _ := strings.Cut(doctype, "<!ENTITY")
	for declaration := range strings.SplitSeq(subset, "<!ENTITY") {
		declaration = strings.TrimLeft(declaration, space)
		name := declaration[:nameLength(declaration)]
		value := strings.TrimLeft(declaration[len(name):], space)
		if _, taken := e.declared[name]; taken || value == "" {
			continue
		}
		var meaning entity
		if value[0] == '"' || value[0] == '\'' {
			value, _, _ = strings.Cut(value[1:], value[:1])
			meaning.text = string(e.expand(nil, value))
			meaning.usable, e.refused = e.refused == "", ""
		}
		e.declared[name] = meaning
	}
}

// expand appends s to out, with its references replaced.
func (e *entities) expand(out []byte, s string) []byte {
	for {
		start := strings.IndexByte(s, '&')
		if start < 0 {
			return append(out, s...)
		}
		out, s = append(out, s[:start]...), s[start:]
		end := strings.IndexAny(s[1:min(len(s), maxEntityName)], ";&") + 2
		if end < 3 || s[end-1] != ';' {
			out, s = append(out, '&'), s[1:]
			continue
		}
		out, s = append(out, e.meaning(s[:end])...), s[end:]
	}
}

func (e *entities) meaning(reference string) string {
	name := reference[1 : len(reference)-1]
	switch name {
	case "amp":
		return "&"
	case "lt":
		return "<"
	case "gt":
		return ">"
	case "quot":
		return `"`
	}
	if declared, ok := e.declared[name]; ok {
		if !declared.usable || len(declared.text) > e.budget {
			e.refused = name
			return reference
		}
		e.budget -= len(declared.text)
		return declared.text
	}
	text := html.UnescapeString(reference)
	if len(text) > 1 && strings.HasSuffix(text, ";") {
		return reference // only a prefix was known, as in &copy=1;
	}
	return text
}
