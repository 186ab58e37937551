package csv_test

import (
	standard "encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/data/csv"
)

func TestParse(t *testing.T) {
	const ports = `[["port" "berths"] ["Leith" "012"]]`
	for _, c := range []struct{ text, want, warning string }{
		{"", `[[]]`, ""},
		{"a,b", `[["a" "b"]]`, ""},
		{"\ufeffport;berths\r\nLeith;012\r\n\x1a", ports, ""},
		{"port\tberths\rLeith\t012\r", ports, ""},
		{"port|berths|\nLeith|012|\n", ports, ""},
		{"sep=:\nport:berths\nLeith:012", ports, ""},
		{"port, berths\nLeith, \"012\" \n", ports, ""},
		{"\n,\nport,berths\n\n , \nLeith,012,,\n,\n", ports, ""},

		{"Ports\nport,berths\nLeith,012", ports, ""},
		{"Ports;\n;\nport;berths\nLeith;012", ports, ""},
		{"Ports,\nport,berths\nLeith,012", ports, ""},
		{"Ports, by size\n\nport,berths\nLeith,012", ports, ""},
		{"Ports, by size, 2026\nport,berths\nLeith,012", ports, ""},
		{"a, b\nx,y", `[["a" "b"] ["x" "y"]]`, ""},
		{"Ports, by size, 2026\nport;berths\nLeith;012", ports, ""},
		{"Account;12\nYear;2026\n\na;b;c\n1;2;3", `[["a" "b" "c"] ["1" "2" "3"]]`, "line 4"},

		{"port,,\nLeith,east,open\nOban,west,shut", `[["Leith" "east" "open"] ["Oban" "west" "shut"]]`, "line 2"},
		{"port,,\nLeith,1,2\nOban,3,4", `[["Leith" "1" "2"] ["Oban" "3" "4"]]`, "line 2"},
		{"a,b,\n,c,d\nx,y,z", `[["a" "b" "column_3"] ["" "c" "d"] ["x" "y" "z"]]`, "second row"},
		{"a,b,c\nx,kg,m\ny,1,2", `[["a" "b" "c"] ["x" "kg" "m"] ["y" "1" "2"]]`, "second row"},
		{"a,b,c\nx,n/a,n/a\ny,1,2", `[["a" "b" "c"] ["x" "n/a" "n/a"] ["y" "1" "2"]]`, ""},

		{"a,,a,a_2\n1,2,3,4", `[["a" "column_2" "a_3" "a_2"] ["1" "2" "3" "4"]]`, ""},
		{",a\n0,x", `[["column_1" "a"] ["0" "x"]]`, ""},
		{"a,\nx,1", `[["a" "column_2"] ["x" "1"]]`, ""},
		{"a;b, net\n1;2,5", `[["a" "b, net"] ["1" "2,5"]]`, ""},
		{"a,b\nx;y;z,1|2", `[["a" "b"] ["x;y;z" "1|2"]]`, ""},
		{"a,b\n5\" nail,\" x\"\"\n,y\"", `[["a" "b"] ["5\" nail" " x\"\n,y"]]`, ""},
		{"a\tb\n\"Hi\" there\t1", `[["a" "b"] ["\"Hi\" there" "1"]]`, ""},
		{"a,b\n1\n2,3\n4", `[["a" "b"] ["1" ""] ["2" "3"] ["4" ""]]`, "2 rows with fewer cells than its header"},

		{"price\n1,5\n2,5", `[["price"] ["1,5"] ["2,5"]]`, ""},
		{"port\nLeith, North\nOban, West", `[["port"] ["Leith, North"] ["Oban, West"]]`, ""},
		{"tags\na;b\n\"c,d\"", `[["tags"] ["a;b"] ["c,d"]]`, ""},
	} {
		sheet, err := csv.Parse(c.text, "")
		got := fmt.Sprintf("%q", append([][]string{sheet.Header}, sheet.Rows...))
		warnings := strings.Join(sheet.Warnings, "\n")
		warnsRightly := (warnings == "") == (c.warning == "") && strings.Contains(warnings, c.warning)
		if err != nil || got != c.want || !warnsRightly {
			t.Errorf("Parse(%q) = %s, %v, with the warnings %q; want %s and %q",
				c.text, got, err, warnings, c.want, c.warning)
		}
	}
}

func TestParseErrors(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n\"1\n\",2\n3,4,5": "line 4 of the CSV has 3 cells, but its header, on line 1, has 2",
		"a,b\n1,2,3\n4,5,6":     "line 2 of the CSV has 3 cells",
		"a,b\n1,\"2\n3,4":       "the quote on line 2 of the CSV is never closed",
		"a,b\n1,\"2\n3,\"4\"":   "on line 2 of the CSV, text follows the quoted cell",
		"Title\na,b\n1,2,3":     "line 3 of the CSV has 3 cells",
		"a,b;c\n1,2;3":          `both ";" and ","`,
	} {
		if _, err := csv.Parse(text, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q): got the error %v, want %s", text, err, want)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	alphabet := []rune("a1 ,;|\t\"\né")
	for range 3000 {
		want := [][]string{[]string{"a", "b", "c", "d"}[:2+random.IntN(3)]}
		for range 1 + random.IntN(4) {
			cells := make([]string, len(want[0]))
			for i := range cells {
				for range random.IntN(4) {
					cells[i] += string(alphabet[random.IntN(len(alphabet))])
				}
			}
			cells[random.IntN(len(cells))] += "x"
			want = append(want, cells)
		}
		var text strings.Builder
		w := standard.NewWriter(&text)
		w.Comma = rune(",;|\t"[random.IntN(4)])
		if err := w.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		sheet, err := csv.Parse(text.String(), "")
		sheet.Warnings = nil // Random rows may look like a second header.
		if diff := cmp.Diff(csv.Sheet{Header: want[0], Rows: want[1:]}, sheet); diff != "" || err != nil {
			t.Fatalf("%q: %v (-want +got):\n%s", &text, err, diff)
		}
	}
}

// FuzzParse checks that the names are distinct, and that each row has a cell for each.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{"sep=;\r\nT;;\r\n\r\na;;a\r\n\"1\"\"\";2", "T, u\na,b\n1,2\n", "a\tb\n\"c\td"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		sheet, _ := csv.Parse(text, "")
		names := slices.Compact(slices.Sorted(slices.Values(sheet.Header)))
		isRagged := func(cells []string) bool { return len(cells) != len(names) }
		if slices.Contains(names, "") || isRagged(sheet.Header) || slices.ContainsFunc(sheet.Rows, isRagged) {
			t.Errorf("%q is read as %q", text, sheet)
		}
	})
}
