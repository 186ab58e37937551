package regex

import (
	"errors"
	"strings"
	"testing"
)

func addSeeds(add func(src string)) {
	for _, bad := range badRegexes {
		if len(bad.src) < 100 {
			add(bad.src)
		}
	}
	for _, src := range []string{
		`['0'-'9']+ ft`, `(?i)(?<n>\w+)@[^ '.']+? eof`, `^‘a’ “b/”|\p{L}{2,3}$`, `[[:alpha:]/\]]*\b\u00e9`, `(a|b*)*_`,
	} {
		add(src)
	}
}

func FuzzMatch(f *testing.F) {
	addSeeds(func(src string) { f.Add(src, "14505 ft, ann@example\nab/é \xff and so on") })
	f.Fuzz(func(t *testing.T, src, text string) {
		re, err := Compile(src)
		if err != nil {
			if e, ok := errors.AsType[*SyntaxError](err); !ok || e.Offset < 0 || e.Offset > len(src) || e.Msg == "" {
				t.Fatalf("Compile(%q) fails with %#v", src, err)
			}
			return
		}
		if len(re.prog().insts)*len(text) > 1<<18 {
			t.Skip("too slow for the plain engine")
		}
		checkAgainstPike(t, re, text)
		for m := range re.All(text) {
			for _, group := range re.Groups(text, m) {
				within := m.Start <= group.Start && group.Start <= group.End && group.End <= m.End
				if group.Start != noPosition && !within {
					t.Fatalf("/%s/ in %q: the group %v is not within the match %v", src, text, group, m)
				}
			}
		}
	})
}

func FuzzExtent(f *testing.F) {
	addSeeds(func(src string) { f.Add(src) })
	f.Fuzz(func(t *testing.T, src string) {
		_, err := Compile(src)
		for _, closer := range []string{"/", "/]"} {
			program := src + closer + ` { print("/]") }`
			n, ok := Extent(program, closer)
			if ok && program[n] != '/' {
				t.Fatalf("Extent(%q, %q) = %d, which is not at a closer", program, closer, n)
			}
			// A valid regex is taken whole, unless a bare slash or a line end cuts it short.
			plausible := ok && (n == len(src) || n < len(src) && strings.Contains(src, "/"))
			if err == nil && !strings.Contains(src, "\n") && !plausible {
				t.Fatalf("Extent(%q, %q) = %d, %v; want %d", program, closer, n, ok, len(src))
			}
		}
	})
}
