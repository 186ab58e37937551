package cookies

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const sampleFile = "# Netscape HTTP Cookie File\n\n" +
	".a.test\tTRUE\t/\tFALSE\t0\tsession\t{\"é\": 1}\n" +
	"#HttpOnly_www.a.test\tFALSE\t/\tTRUE\t99999999999.5\tid\t7\n" +
	"www.a.test:8080\tfalse\t/\tfalse\t-1\tempty\t\n" +
	"www.a.test\tFALSE\t/\tFALSE\t1\texpired\t1\n" +
	"a.test\tFALSE\t/\tFALSE\t0\tparent\t1\n" +
	".test\tTRUE\t/\tFALSE\t0\tsuffix\t1\n" +
	"www.a.test\tFALSE\t/other\tFALSE\t0\telsewhere\t1\n"

func load(t *testing.T, content string) (*Jar, error) {
	path := filepath.Join(t.TempDir(), "cookies.txt")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	jar := new(Jar)
	return jar, jar.LoadFile(path)
}

func TestFileAsItIsSaved(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		text, _ := unicode.UTF16(order, mark).NewEncoder().String(sampleFile)
		return text
	}
	for name, content := range map[string]string{
		"plain":           sampleFile,
		"byte-order mark": "\ufeff" + sampleFile,
		"twice":           sampleFile + "\ufeff" + sampleFile,
		"CRLF":            strings.ReplaceAll(sampleFile, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(sampleFile, "\n", "\r"),
		"spaces":          strings.ReplaceAll(sampleFile, "\t", "   "),
		"one space":       strings.ReplaceAll(sampleFile, "id\t", "id "),
		"aligned":         strings.ReplaceAll(sampleFile, "test\t", "test\t\t"),
		"indented":        strings.ReplaceAll(sampleFile, "\n", " \n  "),
		"empty expiry":    strings.ReplaceAll(sampleFile, "\t0\t", "\t\t"),
		"UTF-16":          utf16(unicode.LittleEndian, unicode.UseBOM),
		"unmarked UTF-16": utf16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		jar, err := load(t, content)
		const want = `session={"é": 1}; id=7; empty=`
		if got := jar.Header(mustParse(t, "https://www.a.test/")); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDamagedFile(t *testing.T) {
	for line, want := range map[string]string{
		`[{"name": "a", "value": "secret"}]`:              "this is JSON",
		"Cookie: a=secret":                                "this is a header",
		"a=secret; b=2":                                   "this is a header",
		"a.test\tTRUE\t/":                                 "it has 3 of the 7 fields",
		"https://a.test\tTRUE\t/\tTRUE\t0\ta\tsecret":     "field 1",
		"a\tsecret\ta.test\t/\tSession\t7\tMedium":        "field 2",
		"a.test\tTRUE\tx\tTRUE\t0\ta\tsecret":             "field 3",
		"a.test\tTRUE\t/\tno\t0\ta\tsecret":               "field 4",
		"a.test\tTRUE\t/\tTRUE\tsoon\ta\tsecret":          "field 5",
		"a.test\tTRUE\t/\tTRUE\t0\ta\tsecreta.test\tTRUE": "it has more than 7 fields",
		"a.test\tTRUE\t/\tTRUE\t0\ta\tsecret\x00":         "it holds a control character",
	} {
		jar, err := load(t, sampleFile+line)
		if err == nil || !strings.Contains(err.Error(), "cookies.txt: line 10: "+want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		} else if strings.Contains(err.Error(), "secret") || len(jar.domains) > 0 {
			t.Errorf("%q: the error quotes the value, or cookies were added: %v", line, err)
		}
	}
}

func FuzzParseFile(f *testing.F) {
	f.Add([]byte(sampleFile))
	f.Fuzz(func(t *testing.T, data []byte) {
		list, _ := parseFile(data)
		for _, c := range list {
			if c.Domain == "" || strings.ContainsFunc(c.Name+c.Value, isControl) {
				t.Errorf("%+v cannot be sent", c)
			}
		}
	})
}
