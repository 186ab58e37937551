package regex

import (
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var scale = flag.Int("scale", 1, "run the property tests so many times longer")

func mustCompile(t testing.TB, src string) *Regex {
	t.Helper()
	re, err := Compile(src)
	if err != nil {
		t.Fatalf("Compile(%q): %v", src, err)
	}
	return re
}

// pikeAll is All by the Pike VM alone. With remember, each search is given the failed threads of the last.
func pikeAll(re *Regex, text string, remember bool) (all []Span) {
	vm := newPikeVM(re.prog())
	for from, lastEnd := 0, noPosition; from <= len(text); {
		if !remember {
			vm.reset()
		}
		start, end, ok := vm.find(text, from)
		if !ok {
			break
		}
		if end != lastEnd {
			all = append(all, spanOf(text, start, end))
		}
		from = resumeAfter(text, start, end)
		lastEnd = end
	}
	return all
}

func checkSame[T comparable](t *testing.T, what string, re *Regex, text string, want, got []T) {
	t.Helper()
	if !slices.Equal(want, got) {
		t.Fatalf("%s of /%s/ in %q (-want +got):\n%s", what, re, text, cmp.Diff(want, got))
	}
}

// checkAgainstPike checks All, Find and Matches against the Pike VM.
func checkAgainstPike(t *testing.T, re *Regex, text string) {
	t.Helper()
	want := pikeAll(re, text, false)
	checkSame(t, "All", re, text, want, slices.Collect(re.All(text)))
	first, found := re.Find(text)
	if found != (len(want) > 0) || found != re.Matches(text) || found && first != want[0] {
		t.Fatalf("/%s/ in %q: Find = %v, %v; Matches = %v; want the first of %v",
			re, text, first, found, re.Matches(text), want)
	}
}

func TestAgreesWithGoRegexp(t *testing.T) {
	g := newGenerator(1)
	for range 2500 * *scale {
		src := g.regex()
		re := mustCompile(t, src)
		oracle, err := regexp.Compile("(?m)" + src)
		if err != nil {
			continue // nested counts, which Go limits to 1000 together
		}
		if !re.syntax.lazy {
			oracle.Longest()
		}
		for range 4 {
			text := g.text(30)
			var got []int
			for _, m := range pikeAll(re, text, true) {
				for _, group := range re.Groups(text, m) {
					got = append(got, group.Start, group.End)
				}
			}
			checkSame(t, "groups", re, text, slices.Concat(oracle.FindAllStringSubmatchIndex(text, -1)...), got)
		}
	}
}

func TestFastPathsAgreeWithPike(t *testing.T) {
	noFilter := func() *prefilter { return nil }
	// Even a prefilter that does not pay must be right.
	forcedFilter := func(re *Regex, rare bool) {
		l := findRequiredLiteral(re.syntax.root)
		l.needles = mergeNeedles(l.needles)
		f := prefilterFor(l)
		_, _, probability := rarestByte(l.needles)
		f.hasRare = rare && probability < 1
		re.prefilter = func() *prefilter { return f }
		re.thresholds.minPrefilterText = 0
	}
	for seed, path := range []struct {
		name string
		set  func(*Regex)
	}{
		{"default", func(*Regex) {}},
		{"DFA", func(re *Regex) { re.prefilter = noFilter }},
		{"tiny cache", func(re *Regex) { re.thresholds.dfaBudget = 200 }},
		{"mask scan", func(re *Regex) { forcedFilter(re, false) }},
		{"rare byte", func(re *Regex) { forcedFilter(re, true) }},
		{"handover", func(re *Regex) { re.thresholds.maxRescans = 0 }},
	} {
		t.Run(path.name, func(t *testing.T) {
			g := newGenerator(uint64(seed))
			g.hawk = true
			for range 400 * *scale {
				re := mustCompile(t, g.regex())
				path.set(re)
				for _, pieces := range []int{3, 10, 40, 100} {
					checkAgainstPike(t, re, g.text(pieces))
				}
			}
		})
	}
}

// Scans are paused and resumed only in a long text that is dense in places.
func TestLongTextsAgreeWithPike(t *testing.T) {
	g := newGenerator(2)
	var text strings.Builder
	for range 3 {
		text.WriteString(g.text(8000) + strings.Repeat("@a@", 1000) + strings.Repeat("some words ", 1000))
	}
	for _, src := range []string{`b@a`, `\w+@\w+`, `@a`, `(?i)abc|é日`, `@.*?c`, `\d a`, `[ab]{1,3}@`, `^a|c$`} {
		checkAgainstPike(t, mustCompile(t, src), text.String())
	}
}

func TestFailedThreadsChangeNothing(t *testing.T) {
	g := newGenerator(3)
	g.hawk = true
	for range 800 * *scale {
		g.lazy = g.IntN(2) == 0
		// The first branch tends to run far past the matches of the second, and fail.
		failing := g.expression(1) + g.pick("[^@]*", "_*", "(?:..)*", "[^c]+") + g.pick("@@", "!", "c1")
		re := mustCompile(t, failing+"|"+g.expression(2))
		text := g.text(150)
		checkSame(t, "All", re, text, pikeAll(re, text, false), pikeAll(re, text, true))
	}
}

func TestBacktrackerAgreesWithPike(t *testing.T) {
	g := newGenerator(4)
	g.hawk = true
	for range 2000 * *scale {
		re := mustCompile(t, g.regex())
		vm := newPikeVM(re.prog())
		b := backtracker{prog: re.prog()}
		text := g.text(30)
		for m := range re.All(text) {
			if m.EOF {
				m.End++
			}
			want := vm.groups(text, m.Start, m.End)
			if want == nil {
				t.Fatalf("/%s/ in %q: no groups for the match %v", re, text, m)
			}
			checkSame(t, "groups", re, text, want, b.groups(text, m.Start, m.End))
		}
	}
}
