package output_test

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/output"
	"hawk/internal/value"
)

type records = []map[string]string

func awkwardText(random *rand.Rand) string {
	alphabet := []rune("ant01 ,;\"'\\\t\n\r=+-@.|\x00\x1b\x7f\u0085\u009b\u00a0\u2028\u202e\ufeffé鱈😀")
	text := make([]rune, random.IntN(6))
	for i := range text {
		text[i] = alphabet[random.IntN(len(alphabet))]
	}
	return string(text)
}

// emitRandom emits records that have the same keys, each in its own order, and returns them and the output.
func emitRandom(t *testing.T, random *rand.Rand, o output.Options) (records, string) {
	t.Helper()
	names := map[string]bool{}
	for range 1 + random.IntN(4) {
		names[awkwardText(random)] = true
	}
	keys := slices.Sorted(maps.Keys(names))
	var text strings.Builder
	w := open(t, &text, o)
	emitted := make(records, 1+random.IntN(4))
	for i := range emitted {
		emitted[i] = map[string]string{}
		table := value.NewObject(value.KindString.Type(), 0)
		for _, at := range random.Perm(len(keys)) {
			emitted[i][keys[at]] = awkwardText(random)
			table.Set(value.StringKey(keys[at]), value.String(emitted[i][keys[at]]))
		}
		if err := w.Emit(table); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return emitted, text.String()
}

func TestRecordsReadBack(t *testing.T) {
	for format, read := range map[string]func(string) (records, error){
		"jsonl": readJSONLines, "json": readJSON, "csv": readCSV, "tsv": readTSV,
	} {
		random := rand.New(rand.NewPCG(1, 2))
		for range 1000 {
			want, text := emitRandom(t, random, output.Options{Format: format, RawCells: true})
			got, err := read(text)
			if diff := cmp.Diff(want, got); diff != "" || err != nil {
				t.Fatalf("%s %q: %v (-want +got):\n%s", format, text, err, diff)
			}
		}
	}
}

func TestNoControlReachesATerminal(t *testing.T) {
	drives := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' || r == '\u202e' }
	random := rand.New(rand.NewPCG(3, 4))
	for _, format := range output.Formats() {
		if format == "xlsx" {
			continue // It refuses a terminal.
		}
		for range 200 {
			_, text := emitRandom(t, random, output.Options{Format: format, Terminal: true})
			if strings.ContainsFunc(text, drives) {
				t.Fatalf("%s wrote %q", format, text)
			}
		}
	}
}

func readJSON(text string) (got records, err error) {
	err = json.Unmarshal([]byte(text), &got)
	return got, err
}

func readJSONLines(text string) (got records, err error) {
	for line := range strings.Lines(text) {
		var record map[string]string
		err = errors.Join(err, json.Unmarshal([]byte(line), &record))
		got = append(got, record)
	}
	return got, err
}

func readCSV(text string) (records, error) {
	// encoding/csv drops the CR of a quoted CRLF, so hide each CR from it, having seen that it is quoted.
	for i, part := range strings.Split(text, `"`) {
		if i%2 == 0 && strings.Contains(part, "\r") {
			return nil, errors.New("a CR outside quotes")
		}
	}
	rows, err := csv.NewReader(strings.NewReader(strings.ReplaceAll(text, "\r", "␍"))).ReadAll()
	if err != nil {
		return nil, err
	}
	return underHeader(rows, strings.NewReplacer("␍", "\r"))
}

func readTSV(text string) (records, error) {
	var rows [][]string
	for line := range strings.Lines(text) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return underHeader(rows, strings.NewReplacer(`\t`, "\t", `\n`, "\n", `\r`, "\r", `\\`, `\`))
}

func underHeader(rows [][]string, unescape *strings.Replacer) (got records, err error) {
	if len(rows) == 0 {
		return nil, io.ErrUnexpectedEOF
	}
	for _, row := range rows[1:] {
		if len(row) != len(rows[0]) {
			return nil, csv.ErrFieldCount
		}
		record := map[string]string{}
		for i, cell := range row {
			record[unescape.Replace(rows[0][i])] = unescape.Replace(cell)
		}
		got = append(got, record)
	}
	return got, nil
}
