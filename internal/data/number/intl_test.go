package number_test

import (
	"flag"
	"os"
	"strconv"
	"strings"
	"testing"

	"hawk/internal/data/number"
)

var intlFile = flag.String("intl", "testdata/intl.tsv", "a `file` of amounts from conformance/intl")

func TestFindReadsWhatIntlWrites(t *testing.T) {
	data, err := os.ReadFile(*intlFile)
	if err != nil || len(data) == 0 {
		t.Fatalf("no amounts in %s: %v", *intlFile, err)
	}
	for line := range strings.Lines(string(data)) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		locale, written := fields[0], fields[1]
		want, err := strconv.ParseFloat(fields[2], 64)
		if err != nil {
			t.Fatal(err)
		}
		// The text of an element has plain spaces where Intl writes no-break ones.
		for _, text := range []string{written, strings.Join(strings.Fields(written), " ")} {
			if got, _ := number.Find(text, number.Infer); got != want {
				t.Errorf("%s: Find(%q) = %v, want %v", locale, text, got, want)
			}
		}
	}
}
