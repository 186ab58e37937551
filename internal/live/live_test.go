package live_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/input/browser/browsertest"
	"hawk/interp"
)

// serve starts a site with the pages in testdata. In them, OTHER is the same server under a name of another site.
func serve(t *testing.T) (site, other string) {
	var count atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/count" {
			w.Header().Set("Content-Type", "application/json")
			fmt.Fprint(w, count.Add(1))
			return
		}
		text, err := os.ReadFile(filepath.Join("testdata", filepath.Base(r.URL.Path)))
		if err != nil {
			http.NotFound(w, r)
			return
		}
		io.WriteString(w, strings.ReplaceAll(string(text), "OTHER", otherName("http://"+r.Host)))
	}))
	t.Cleanup(server.Close)
	return server.URL, otherName(server.URL)
}

func otherName(site string) string { return strings.Replace(site, "127.0.0.1", "localhost", 1) }

// run returns the words of a program's output, and then the first line of each warning and error.
func run(t *testing.T, source string, config interp.Config) string {
	t.Helper()
	program, err := interp.Compile("p", source, "site", "other", "folder")
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	var messages []string
	config.Warn = func(err error) { messages = append(messages, strings.SplitN(err.Error(), "\n", 2)[0]) }
	config.Stdout = &out
	config.Allow = interp.Permissions{Fetch: true, Download: true, ReadFiles: true, WriteFiles: true}
	config.Web.Timeout = 2 * time.Minute
	if err := program.Run(t.Context(), config); err != nil {
		config.Warn(err)
	}
	all := strings.Join(append([]string{strings.Join(strings.Fields(out.String()), " ")}, messages...), "\n")
	return strings.ReplaceAll(all, config.Vars["site"], "")
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// Each row starts a browser, so a new check should join a row where it can.
func TestPrograms(t *testing.T) {
	browsertest.Need(t)
	t.Parallel()
	for _, test := range []struct{ page, program, want string }{
		{"steps.html", `
			[@ form @] {
				fill("[name=q]", "Bodø"); press("Shift+a"); fill("select", "oban"); fill("[type=checkbox]", "yes")
				fill("[type=radio]", "Large"); fill("[type=date]", "2026-03-04"); press("Tab"); click("button")
				print(text(first("output")))
			}
			[@ .card @] { click("button"); print(text(first("p"))) }
			[@ html @] {
				print(try_click("#hidden"), try_click("#disabled"), try_click("#idle"), try_click("#lazy"))
				hover("#menu"); click("#menu i"); print(text(first("#menu i")))
				print(read_file(download(first("#export"), folder)), evaluate("arg.id", first("#idle")))
				old = first("#idle"); click("[target]"); print(source())
				click(old)
			}`,
			"BodøA,2,true,l,2026-03-04 a b 0 0 0 1 picked cod,4 idle /inner.html\n" +
				`p:13:5: cannot click <button> "Idle": the page has removed or replaced it`},
		{"lists.html", `
			[@ html @] { while (scroll()) {} }
			[@ body > div > div @] { print(length(children())) }
			[@ #reused > * > :nth-child(25n + 1) @] { click(); print(text()) }`,
			"60 12 0! 12! 25!"},
		{"stages.html", `[@ button @] { click(); print(text()) }`, "idle slices lock"},
		{"outer.html", `
			[@ iframe @] {
				click(first(frame(), "button")); print(text(frame()), body(responses(/count/)[0]))
			}`,
			"Count 1 1"},
	} {
		t.Run(test.page, func(t *testing.T) {
			t.Parallel()
			site, other := serve(t)
			expect(t, run(t, test.program, interp.Config{
				Inputs: []string{site + "/" + test.page},
				Vars:   map[string]string{"site": site, "other": other, "folder": t.TempDir()},
				Web:    &interp.Web{},
			}), test.want)
		})
	}
}

func TestLoginIsKeptAndRunIsRepeated(t *testing.T) {
	browsertest.Need(t)
	t.Parallel()
	site, _ := serve(t)
	const program = `
		BEGIN { browse(site + "/shop.html"); fill("input", "open\"&sesame"); press("Enter") }
		[@ p @]
		[@ button @] { next_page() }`
	in := func(name string) string { return filepath.Join(t.TempDir(), name) }
	vars := map[string]string{"site": site}
	web := interp.Web{Cache: in("cache.warc"), Record: in("record.warc"), Auth: in("login.json")}
	const pages = "2 3 4"
	expect(t, run(t, program, interp.Config{Vars: vars, Web: &web}), pages)
	for _, path := range []string{web.Cache, web.Record} {
		if stored, err := os.ReadFile(path); err != nil || strings.Contains(string(stored), "sesame") {
			t.Errorf("%s holds the password, or cannot be read: %v", path, err)
		}
	}

	offline := &interp.Web{Cache: web.Cache, Offline: true, MaxPages: 2}
	expect(t, run(t, program, interp.Config{Vars: vars, Web: offline}), "2 3\n"+
		"stopped following at --max-pages (2), before the next page of /shop.html; raise it, or give 0 for no limit\n"+
		"exit status 1")
	replay := interp.Config{Vars: vars, Inputs: []string{web.Record}, Web: &interp.Web{}}
	expect(t, run(t, program, replay), pages)

	const again = `BEGIN { browse(site + "/shop.html") } [@ p @]`
	expect(t, run(t, again, interp.Config{Vars: vars, Web: &interp.Web{Auth: web.Auth}}), "5")
}
