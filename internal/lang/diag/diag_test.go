package diag_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/lang/diag"
)

func TestCaretStandsUnderItsPlace(t *testing.T) {
	for before, want := range map[string]string{
		"a\n\tb ":  "p:2:4: m\n  \tb X\n  \t  ^",
		"日本 ":      "p:1:4: m\n  日本 X\n       ^",
		"e\u0301 ": "p:1:4: m\n  e\u0301 X\n    ^",
		"\x1b[2J":  "p:1:5: m\n  \\u001b[2JX\n           ^",
		strings.Repeat("a", 200): "p:1:201: m\n  ..." + strings.Repeat("a", 100) + "X\n" +
			strings.Repeat(" ", 105) + "^",
	} {
		err := diag.Errorf("m").At(&diag.Source{Name: "p", Text: before + "X\nnext"}, diag.Pos(len(before)))
		if diff := cmp.Diff(want, err.Error()); diff != "" {
			t.Errorf("after %q (-want +got):\n%s", before, diff)
		}
	}
}
