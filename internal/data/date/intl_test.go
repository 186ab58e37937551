package date_test

import (
	"flag"
	"os"
	"strings"
	"testing"
)

var intlFile = flag.String("intl", "testdata/intl.tsv", "a `file` of dates from conformance/intl")

func TestFindReadsWhatIntlWrites(t *testing.T) { checkSamples(t, *intlFile) }

func TestFindReadsPeriodsAndOffsets(t *testing.T) { checkSamples(t, "testdata/times.tsv") }

func checkSamples(t *testing.T, file string) {
	data, err := os.ReadFile(file)
	if err != nil || len(data) == 0 {
		t.Fatalf("no dates in %s: %v", file, err)
	}
	for line := range strings.Lines(string(data)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		locale, written, hint, want := fields[0], fields[1], fields[2], fields[3]
		for _, text := range []string{written, strings.ToUpper(written), "Nr 7: " + written + " (12)"} {
			if got := find(text, hint); got != want {
				t.Errorf("%s: %q gives %q, want %q", locale, text, got, want)
				break
			}
		}
	}
}
