package interp_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync/atomic"
	"testing"

	"hawk/interp"
)

func TestEachPowerNeedsItsPermission(t *testing.T) {
	var requests atomic.Int32
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		io.WriteString(w, "<p>ok")
	}))
	defer site.Close()
	for _, c := range []struct {
		call  string
		needs interp.Permissions
	}{
		{`fetch("SITE")`, interp.Permissions{Fetch: true}},
		{`submit(first(parse_html("<form action=SITE>"), "form"))`, interp.Permissions{Fetch: true}},
		{`download("SITE")`, interp.Permissions{Download: true}},
		{`read_file("old.txt")`, interp.Permissions{ReadFiles: true}},
		{`write_file("new.txt", "")`, interp.Permissions{WriteFiles: true}},
		{`emit({1}, "new.csv")`, interp.Permissions{WriteFiles: true}},
		{`env("PATH", "")`, interp.Permissions{Environment: true}},
	} {
		t.Run(c.call, func(t *testing.T) {
			t.Chdir(t.TempDir())
			if err := os.WriteFile("old.txt", nil, 0o666); err != nil {
				t.Fatal(err)
			}
			requests.Store(0)
			program := compile(t, strings.ReplaceAll(`BEGIN { site = "SITE"; `+c.call+` }`, "SITE", site.URL))
			allOthers := interp.Permissions{
				Fetch:       !c.needs.Fetch,
				Download:    !c.needs.Download,
				ReadFiles:   !c.needs.ReadFiles,
				WriteFiles:  !c.needs.WriteFiles,
				Environment: !c.needs.Environment,
			}
			for _, config := range []interp.Config{{}, {Allow: allOthers}} {
				err := program.Run(t.Context(), config)
				if err == nil || !strings.Contains(err.Error(), "this run may not") {
					t.Errorf("with %+v: got %v, want a refusal", config.Allow, err)
				}
			}
			if entries, _ := os.ReadDir("."); len(entries) != 1 || requests.Load() != 0 {
				t.Errorf("the refused runs left %v and made %d requests", entries, requests.Load())
			}
			if err := program.Run(t.Context(), interp.Config{Allow: c.needs}); err != nil {
				t.Errorf("with its permission: %v", err)
			}
		})
	}
}
