package parse

import (
	"strings"

	"golang.org/x/net/html"
)

const (
	entityAllowance = 1 << 20 // bytes that declared entities may add, beyond the document's own size
	maxEntityName   = 64
	maxEntityDepth  = 40 // of entities that refer to others
)

// entities holds what the doctype of a document declares. Nothing outside the document is ever loaded.
type entities struct {
	declared map[string]*entity // The name of a parameter entity starts with "%".
	budget   int                // bytes that declared entities may still add
	refused  string             // the latest declared entity that was not expanded
}

type entity struct {
	source string // It may hold markup and references.
	state  entityState
}

type entityState uint8

const (
	asDeclared entityState = iota
	inlined                // Its source refers to no other declared entity.
	unusable               // It is external, circular or too large.
)

func newEntities(document string) *entities {
	return &entities{declared: map[string]*entity{}, budget: entityAllowance + len(document)}
}

// declare reads the entity declarations of a doctype.
func (e *entities) declare(doctype string) {
	_, subset, _ := strings.Cut(doctype, "[")
	e.readSubset(subset, 0)
}

func (e *entities) readSubset(subset string, depth int) {
	for subset != "" {
		length := 1
		switch subset[0] {
		case '<':
			length = declarationLength(subset)
			if declaration, ok := strings.CutPrefix(subset[:length], "<!ENTITY"); ok {
				e.add(declaration)
			}
		case '%':
			name, _, _ := strings.Cut(subset[:min(len(subset), maxEntityName)], ";")
			if included := e.declared[name]; included != nil && depth < maxEntityDepth && e.spend(included.source) {
				e.readSubset(included.source, depth+1)
			}
		}
		subset = subset[length:]
	}
}

// declarationLength measures the declaration, comment or processing instruction that starts s.
func declarationLength(s string) int {
	switch {
	case strings.HasPrefix(s, "<!--"):
		return through(s, "-->")
	case strings.HasPrefix(s, "<?"):
		return through(s, ">")
	}
	for at := 0; at < len(s); at++ {
		switch s[at] {
		case '"', '\'':
			at += through(s[at+1:], s[at:at+1])
		case '>':
			return at + 1
		}
	}
	return len(s)
}

// add reads what follows "<!ENTITY". The first declaration of a name is the one that counts.
func (e *entities) add(declaration string) {
	declaration, isParameter := strings.CutPrefix(strings.TrimLeft(declaration, space), "%")
	declaration = strings.TrimLeft(declaration, space)
	name := declaration[:nameLength(declaration)]
	value := strings.TrimLeft(declaration[len(name):], space)
	if isParameter {
		name = "%" + name
	}
	if e.declared[name] != nil || value == "" || predefined(name) != "" {
		return
	}
	if value[0] != '"' && value[0] != '\'' {
		e.declared[name] = &entity{state: unusable}
		return
	}
	value, _, _ = strings.Cut(value[1:], value[:1])
	// XML expands numeric references at once, and the others where the entity is used.
	source := replaceReferences(nil, value, func(reference string) string {
		if reference[1] == '#' {
			return character(reference)
		}
		return reference
	})
	e.declared[name] = &entity{source: string(source)}
}

func (e *entities) spend(source string) bool {
	if len(source) > e.budget {
		return false
	}
	e.budget -= len(source)
	return true
}

// inline replaces each reference to a declared entity in s with that entity's source, which is still to be read as XML.
func (e *entities) inline(s string, depth int) string {
	if len(e.declared) == 0 || !strings.Contains(s, "&") {
		return s
	}
	return string(replaceReferences(nil, s, func(reference string) string {
		name := reference[1 : len(reference)-1]
		used := e.declared[name]
		if used == nil {
			return reference
		}
		if used.state == asDeclared && depth < maxEntityDepth {
			e.prepare(used, depth+1)
		}
		if used.state != inlined || !e.spend(used.source) {
			e.refused = name
			return reference
		}
		return used.source
	}))
}

// prepare inlines the entities that used refers to.
func (e *entities) prepare(used *entity, depth int) {
	earlier := e.refused
	e.refused = ""
	used.state = unusable // It stays so if it turns out to refer to itself.
	used.source = e.inline(used.source, depth)
	if e.refused == "" {
		used.state = inlined
	}
	e.refused = earlier
}

// appendText appends s to out, with the characters that numeric references and HTML's names stand for.
func appendText(out []byte, s string) []byte { return replaceReferences(out, s, character) }

// replaceReferences appends s to out, with what replace gives for each "&name;". A bare ampersand stays as written.
func replaceReferences(out []byte, s string, replace func(reference string) string) []byte {
	for {
		start := strings.IndexByte(s, '&')
		if start < 0 {
			return append(out, s...)
		}
		out = append(out, s[:start]...)
		s = s[start:]
		end := strings.IndexAny(s[1:min(len(s), maxEntityName)], ";&") + 2
		if end < 3 || s[end-1] != ';' {
			end = 1
			out = append(out, '&')
		} else {
			out = append(out, replace(s[:end])...)
		}
		s = s[end:]
	}
}

// character gives what a numeric reference or one of HTML's names stands for, and any other reference as it is.
func character(reference string) string {
	if text := predefined(reference[1 : len(reference)-1]); text != "" {
		return text
	}
	text := html.UnescapeString(reference)
	if len(text) > 1 && strings.HasSuffix(text, ";") {
		return reference // Only a prefix was known, as in "&copy=1;".
	}
	return text
}

func predefined(name string) string {
	switch name {
	case "amp":
		return "&"
	case "lt":
		return "<"
	case "gt":
		return ">"
	case "quot":
		return `"`
	case "apos":
		return "'"
	}
	return ""
}
