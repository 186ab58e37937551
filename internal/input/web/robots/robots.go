// Package robots reads robots.txt as RFC 9309 defines it.
//
// Parse keeps the rules that apply to one crawler, and Rules.Allows judges a path by the longest rule that matches it.
// Fetching the file, and what its status code means, is the caller's business.
package robots

import (
	"cmp"
	"slices"
	"strings"
)

// MaxSize is how much of a file is parsed, the least that the RFC allows.
const MaxSize = 500 << 10

// Rules are the rules for one crawler. The zero value allows everything.
type Rules struct {
	rules []rule // The one that wins comes first.
}

// A group is a run of User-agent lines, and the rules that follow them.
type group struct {
	forUs, forAll bool
	hasRules      bool // The next User-agent line starts another group.
}

// Parse returns the rules of every group that names product or, if none does, of every group for *.
func Parse(file, product string) Rules {
	if len(file) > MaxSize {
		// Half a rule could mean something else, so the cut is at a line end.
		file = file[:strings.LastIndexAny(file[:MaxSize+1], "\r\n")+1]
	}
	var own, general []rule
	var current group
	named := false
	for line := range strings.FieldsFuncSeq(strings.TrimPrefix(file, "\ufeff"), isLineEnd) {
		key, value := splitLine(line)
		switch key {
		case "user-agent":
			if current.hasRules {
				current = group{}
			}
			current.forAll = current.forAll || value == "*"
			current.forUs = current.forUs || strings.EqualFold(productToken(value), product)
			named = named || current.forUs
		case "allow", "disallow":
			current.hasRules = true
			if value != "" && current.forUs {
				own = append(own, newRule(value, key == "allow"))
			} else if value != "" && current.forAll {
				general = append(general, newRule(value, key == "allow"))
			}
		}
	}
	if !named {
		own = general
	}
	slices.SortFunc(own, func(a, b rule) int { return cmp.Compare(b.rank(), a.rank()) })
	return Rules{own}
}

// splitLine returns a line's key, in lower case, and its value. A line with no colon has neither.
func splitLine(line string) (key, value string) {
	line, _, _ = strings.Cut(line, "#")
	key, value, ok := strings.Cut(line, ":")
	if !ok {
		return "", ""
	}
	return strings.ToLower(strings.Trim(key, " \t")), strings.Trim(value, " \t")
}

// productToken cuts "hawk/1.0" down to "hawk".
func productToken(agent string) string {
	rest := strings.TrimLeftFunc(agent, func(c rune) bool { return isLetter(c) || c == '-' || c == '_' })
	return agent[:len(agent)-len(rest)]
}

// Allows reports whether the crawler may fetch path, which includes any query and may be percent-encoded.
func (r Rules) Allows(path string) bool {
	normal := normalize(path, false)
	if normal == "/robots.txt" {
		return true
	}
	for _, rule := range r.rules {
		if rule.normal.matches(normal) || rule.written.matches(path) {
			return rule.allow
		}
	}
	return true
}

func isLineEnd(c rune) bool { return c == '\r' || c == '\n' }

func isLetter(c rune) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }
