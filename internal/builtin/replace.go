package builtin

import (
	"strconv"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/memory"
	"hawk/internal/value"
	"hawk/match/regex"
)

// A template is the replacement for the matches of one regex.
type template struct {
	re        *regex.Regex
	source    string
	parts     []templatePart
	hasGroups bool // it needs more than the whole match
}

// A templatePart is some text, and then a group unless that is noGroup.
type templatePart struct {
	text  string
	group int
}

const noGroup = -1

// parseTemplate reads $1, ${1}, ${name} and $$ in source. Any other $ is itself.
func parseTemplate(re *regex.Regex, source string) (*template, error) {
	t := &template{re: re, source: source}
	for rest := source; rest != ""; {
		text, after, found := strings.Cut(rest, "$")
		part := templatePart{text, noGroup}
		name, size := groupReference(after)
		switch {
		case size > 0:
			part.group = groupNumber(re, name)
			if part.group == noGroup {
				return nil, noSuchGroup(re, "$"+after[:size])
			}
			rest = after[size:]
			t.hasGroups = t.hasGroups || part.group > 0
		case found:
			part.text = rest[:len(text)+1]
			rest = strings.TrimPrefix(after, "$")
		default:
			rest = ""
		}
		t.parts = append(t.parts, part)
	}
	return t, nil
}

func noSuchGroup(re *regex.Regex, reference string) error {
	groups := diag.Count(re.NumGroups(), "group")
	return diag.Errorf("the replacement has %s, but the regex has no such group", diag.Quote(reference)).
		Hintf("it has %s; write $$ for a dollar sign, and ${1}0 for a digit after a group", groups)
}

// groupReference reads the digits or the {name} that start s. With neither, size is 0.
func groupReference(s string) (name string, size int) {
	if inside, ok := strings.CutPrefix(s, "{"); ok {
		if end := strings.IndexAny(inside, "$}"); end >= 0 && inside[end] == '}' {
			return inside[:end], end + len("{}")
		}
	}
	size = len(s) - len(strings.TrimLeft(s, "0123456789"))
	return s[:size], size
}

func groupNumber(re *regex.Regex, name string) int {
	if n, err := strconv.Atoi(name); err == nil && 0 <= n && n <= re.NumGroups() {
		return n
	}
	if name == "" {
		return noGroup
	}
	return re.GroupIndex(name)
}

// expand appends the replacement for match m of s. It stops once text is past [value.MaxString].
func (t *template) expand(text []byte, s string, m regex.Span) []byte {
	groups := []regex.Span{m}
	if t.hasGroups {
		groups = t.re.Groups(s, m)
	}
	for _, part := range t.parts {
		text = append(text, part.text...)
		if len(text) > value.MaxString {
			break
		}
		if part.group != noGroup && groups[part.group].Start >= 0 {
			text = append(text, s[groups[part.group].Start:groups[part.group].End]...)
		}
	}
	return text
}

func replaceRegex(c *Call) (value.Value, error) {
	s := c.Args[0].Str()
	re := c.Args[1].Regex()
	source := c.Args[2].Str()
	if last := c.lastTemplate; last == nil || last.re != re || last.source != source {
		var err error
		c.lastTemplate, err = parseTemplate(re, source)
		if err != nil {
			return none, err
		}
	}
	text := c.scratch[:0]
	copied := 0
	for m := range re.All(s) {
		text = memory.Grow(text, m.End-copied+len(source))
		text = c.lastTemplate.expand(append(text, s[copied:m.Start]...), s, m)
		copied = m.End
		if len(text)+len(s)-copied > value.MaxString {
			return none, value.TooLong()
		}
	}
	if copied == 0 && len(text) == 0 {
		return c.Args[0], nil
	}
	return c.finish(append(text, s[copied:]...)), nil
}

func checkReplace(args []Arg) (int, error) {
	source, ok := args[2].literalString()
	if !ok || !args[1].IsLiteral || args[1].Literal.Kind() != value.KindRegex {
		return 0, nil
	}
	_, err := parseTemplate(args[1].Literal.Regex(), source)
	return 2, err
}
