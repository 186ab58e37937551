// Package hint reads tables of advice on names that come from other tools.
package hint

import (
	"slices"
	"strings"
)

// For returns the advice on name, or "". Each line of table has some names, a tab and their advice, in which $name
// stands for the name. A line with no tab is a comment.
func For(name, table string) string {
	for line := range strings.Lines(table) {
		if names, advice, ok := strings.Cut(line, "\t"); ok && slices.Contains(strings.Fields(names), name) {
			return strings.ReplaceAll(strings.TrimSpace(advice), "$name", name)
		}
	}
	return ""
}
