package interp_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/builtin"
	"hawk/internal/input/browser/browsertest"
	"hawk/internal/value"
	"hawk/interp"
)

// With one job the actions run in turn, and with Explain no memory is reused either. Output, warnings and errors must
// come out the same, and in the same order, without those settings.
func TestWorkingAheadChangesNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	folder := t.TempDir()
	for i := range 40 {
		page := fmt.Sprintf("<h1 id=p%d>%[1]d</h1>%s", i, strings.Repeat(fmt.Sprintf("<a href=/%d>link</a>", i), i%7))
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("%02d.html", i)), []byte(page), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for name, src := range map[string]string{
		"text and warnings": `[@ a @] { print(this["href"]); warn(source()) } [/ \d+ /] { printf("%s;", text()) }`,
		"shared globals": `BEGIN { t = {"1": "one"}; s = "a"; s += "b" } ` +
			`[@ h1 @] { print(get(t, text(), s + "c")) }`,
		"a changed record":   `[@ h1 @] { r = {"n": {text()}}; emit(r); push(r["n"], "x"); emit(r) }`,
		"emitted elements":   `[@ h1 @] { emit({"e": this}) }`,
		"a record in itself": `[@ h1 @] { r = record(); r["self"] = r; emit(r) }`,
		"a refused record": `fun put(r) { emit(r) }
			[@ h1 @] { r = {"a": "1"}; if (text() == "9") r["b"] = "2"; print("before"); put(r); print("after") }`,
		"overflow":      `[@ h1 @] { print(int(text()) * 100000000) }`,
		"errors":        `[@ h1 @] { print("before"); print(1 / (int(text()) % 5 - 4)) }`,
		"long output":   `[@ #p8 @] { s = "x"; for (i = 0; i < 19; i++) s += s; print(s); print(s) } [@ h1 @]`,
		"the last page": `[@ a @] END { print(text(first(document(), "h1"))) }`,
		"kept strings":  `BEGIN { t = {} } [@ h1 @] { push(t, this["id"] + text()) } END { print(t) }`,
		"kept elements": `BEGIN { t = {} } [@ h1 @] { push(t, this) } END { for (i, e in t) print(text(e)) }`,
	} {
		t.Run(name, func(t *testing.T) {
			program := compile(t, src)
			for _, keepGoing := range []bool{false, true} {
				transcript := func(config interp.Config) string {
					var all strings.Builder
					config.Inputs = []string{folder}
					config.Format = "csv"
					config.KeepGoing = keepGoing
					config.Stdout = &all
					config.Warn = func(err error) { fmt.Fprintln(&all, err) }
					if !config.Explain {
						config.Stderr = &all
					} else {
						config.Stderr = writerFunc(func(p []byte) (int, error) {
							if strings.HasPrefix(string(p), folder) { // The rest is the explanation.
								all.Write(p)
							}
							return len(p), nil
						})
					}
					err := program.Run(t.Context(), config)
					return all.String() + fmt.Sprint(err)
				}
				want := transcript(interp.Config{Jobs: 1, Explain: true})
				if got := transcript(interp.Config{Jobs: 4}); got != want {
					t.Errorf("KeepGoing %v (-in turn +ahead):\n%.2000s", keepGoing, cmp.Diff(want, got))
				}
			}
		})
	}
}

func TestWorkingAheadKeepsWarningsAboutPages(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, test := range []struct{ name, extension, page, program string }{
		{"an action is the first to parse", ".xml", `<?xml version="1.0"?><r><a>text</b></r>`,
			`[/ <a> /] { print(text(document())) }`},
		{"a worker gives up after warning", ".html", `<script type=application/ld+json>{broken</script>`,
			`[@ html @] { print(1 / length(schema())) }`},
	} {
		t.Run(test.name, func(t *testing.T) {
			folder := t.TempDir()
			for i := range 5 {
				path := filepath.Join(folder, fmt.Sprint(i, test.extension))
				if err := os.WriteFile(path, []byte(test.page), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			program := compile(t, test.program)
			output := func(jobs int) string {
				var all strings.Builder
				config := interp.Config{Inputs: []string{folder}, Jobs: jobs, Stdout: &all, KeepGoing: true}
				config.Warn = func(err error) { fmt.Fprintln(&all, err) }
				return fmt.Sprint(program.Run(t.Context(), config), &all)
			}
			if diff := cmp.Diff(output(1), output(4)); diff != "" {
				t.Errorf("(-in turn +ahead):\n%s", diff)
			}
		})
	}
}

// A page that refreshes is prepared early, to learn whether a pattern matches in it.
func TestWorkingAheadFollowsRefreshes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if name, old := strings.CutPrefix(r.URL.Path, "/old/"); old {
			w.Header().Set("Refresh", "0; url=/"+name)
			fmt.Fprint(w, "<p>moved")
			return
		}
		fmt.Fprint(w, "<h1>", r.URL.Path)
	}))
	defer server.Close()
	var out strings.Builder
	config := interp.Config{Jobs: 4, Stdout: &out, Web: &interp.Web{}}
	config.Inputs = []string{server.URL + "/old/a", server.URL + "/old/b", server.URL + "/old/c"}
	if err := compile(t, `[@ h1 @]`).Run(t.Context(), config); err != nil || out.String() != "/a\n/b\n/c\n" {
		t.Errorf("got %q, %v; want the three new pages", &out, err)
	}
}

// A rendered page is recorded in its turn, which is after a worker has finished with it.
func TestWorkingAheadRecordsRenderedPages(t *testing.T) {
	browsertest.Need(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	folder := t.TempDir()
	for i := range 3 {
		page := fmt.Appendf(nil, "<script>document.write('<h1>%d</h1>')</script>", i)
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(i, ".html")), page, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	archive := filepath.Join(t.TempDir(), "pages.warc.gz")
	program := compile(t, `[@ h1 @]`)
	for _, config := range []interp.Config{
		{Inputs: []string{folder}, Jobs: 2, Web: &interp.Web{Render: true, Record: archive}},
		{Inputs: []string{archive}},
	} {
		var out strings.Builder
		config.Stdout = &out
		if err := program.Run(t.Context(), config); err != nil || out.String() != "0\n1\n2\n" {
			t.Errorf("%s gave %q, %v; want each page's number", config.Inputs[0], &out, err)
		}
	}
}

// The tree's strings are slices of the page, whose memory is used again before a worker's records are written.
// So every built-in that reads an element must copy what it gives.
func TestRecordsOutlastTheirPage(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const page = `<html lang=l#><title>t#</title><meta name=author content=a#><meta name=description content=d#>
		<script type=application/ld+json>{"@type":"T#","k#":"v#"}</script><!--c#-->
		<x-# itemscope itemtype=Y# k#=v#><b itemprop=p#>b#</b>after#</x-#><time datetime=2026-01-01>1#</time>
		<table><tr><th>h#<tr><td>c#</table><pre>p#</pre><a href=http://s.example/#>a#</a>`
	folder := t.TempDir()
	for i := 10; i < 50; i++ {
		text := strings.ReplaceAll(page, "#", fmt.Sprint(i))
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(i, ".html")), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	calls := []string{
		`keys(this)`, `values(this)`, `this["href"]`, `url(this["href"])`, `xpath("name(.)")`, `xpath(".")`,
	}
	for f := range builtin.All() {
		for _, form := range f.Forms {
			sig := form.Signature()
			onElement := sig.Takes(1) && sig.Params[0].Type == value.KindElement.Type()
			givesElements := strings.Contains(sig.Result.String(), "element")
			if onElement && !givesElements && f.Effects&builtin.Network == 0 {
				calls = append(calls, f.Name+"(this)")
			}
		}
	}
	for _, call := range calls {
		program := compile(t, `[@ //node() | //@* @] { emit({`+call+`}) }`)
		output := func(jobs int) string {
			var out strings.Builder
			config := interp.Config{Inputs: []string{folder}, Jobs: jobs, Stdout: &out, KeepGoing: true}
			return fmt.Sprint(program.Run(t.Context(), config), &out)
		}
		if output(4) != output(1) {
			t.Errorf("%s gives other values when it runs ahead", call)
		}
	}
}
