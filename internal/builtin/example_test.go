package builtin_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/builtin"
	"hawk/internal/input/browser/browsertest"
	"hawk/interp"
)

func run(t testing.TB, src, page string, stdout io.Writer, hosts ...string) {
	t.Helper()
	program, err := interp.Compile("example.hawk", src)
	if err == nil {
		err = program.Run(t.Context(), interp.Config{
			Stdin:  strings.NewReader(page),
			Stdout: stdout,
			Web:    &interp.Web{AllowHosts: hosts},
			Allow: interp.Permissions{
				Fetch: true, Download: true, ReadFiles: true, WriteFiles: true, Environment: true,
			},
		})
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestExamples(t *testing.T) {
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		w.Header().Set("Access-Control-Allow-Origin", "*")
		fmt.Fprintf(w, "%s %s %s", r.Method, r.RequestURI, body)
	}))
	defer site.Close()
	local := strings.NewReplacer(builtin.ExampleSite, site.URL).Replace
	for f := range builtin.All() {
		t.Run(f.Name, func(t *testing.T) {
			if f.Effects&builtin.Tab != 0 {
				browsertest.Need(t)
			}
			t.Chdir(t.TempDir()) // some examples write files
			var got strings.Builder
			run(t, local(f.Example.Program), local(f.Example.Page), &got, site.Listener.Addr().String())
			if diff := cmp.Diff(f.Example.Output, got.String()); diff != "" {
				t.Errorf("%s (-want +got):\n%s", f.Example.Program, diff)
			}
		})
	}
}

// BenchmarkCalls times 10,000 calls of each, on a short string s or on a long one that is not ASCII.
func BenchmarkCalls(b *testing.B) {
	for _, c := range []struct{ name, statement string }{
		{"substr", `x = substr(long, i * 5, 3)`},
		{"charAt", `x = charAt(long, i * 5)`},
		{"eat", `if (length(long) > 0) long = substr(long, 1)`},
		{"split", `x = split(s, " ")`},
		{"replace", `x = replace(s, /(\d+),/, "$1")`},
		{"number", `x = number(s)`},
		{"format", `x = format("%-20s %5d %.2f", s, i, 2.5)`},
		{"emit", `emit({"name": s, "n": i, "price": 2.5})`},
	} {
		src := `BEGIN { s = "from $1,234.50 each"; long = "é"; for (i = 0; i < 16; i++) long += long
			for (i = 0; i < 10000; i++) { ` + c.statement + ` } }`
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				run(b, src, "", io.Discard)
			}
		})
	}
}
