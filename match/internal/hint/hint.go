// Package hint reads tables of advice on names that come from other tools.
package hint

import (
	"slices"
	"strings"
)

// For returns the advice on name, or "". Each line of table has some names, a tab and their advice, in which NAME
// stands for the name.
func For(name, table string) string {
	for line := range strings.Lines(table) {
		if names, advice, _ := strings.Cut(line, "\t"); slices.Contains(strings.Fields(names), name) {
			return strings.ReplaceAll(strings.TrimSpace(advice), "NAME", name)
		}
	}
	return ""
}
