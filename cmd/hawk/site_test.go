package main

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

// serveBirds starts the site of the docs and the scripts: the files of examples/site, and the pages that need a server.
func serveBirds(t testing.TB) *httptest.Server {
	var hits atomic.Int32
	mux := http.NewServeMux()
	mux.Handle("/", http.FileServerFS(os.DirFS(filepath.Join(root, "examples/site"))))
	mux.HandleFunc("GET /signin", func(w http.ResponseWriter, _ *http.Request) {
		io.WriteString(w, `<!doctype html><form method=post><input type=hidden name=token value=t1>
			<input name=user><input type=password name=password><button>Sign in</button></form>`)
	})
	mux.HandleFunc("POST /signin", func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("token") != "t1" || r.FormValue("password") != "talons" {
			http.Error(w, "wrong password", http.StatusForbidden)
			return
		}
		http.SetCookie(w, &http.Cookie{Name: "member", Value: r.FormValue("user")})
		http.Redirect(w, r, "/nests", http.StatusSeeOther)
	})
	mux.HandleFunc("GET /nests", func(w http.ResponseWriter, r *http.Request) {
		if _, err := r.Cookie("member"); err != nil {
			http.Redirect(w, r, "/signin", http.StatusFound)
			return
		}
		io.WriteString(w, `<!doctype html><li class=nest>North crag<li class=nest>Loch island`)
	})
	mux.HandleFunc("POST /api/sightings", serveSightings)
	mux.HandleFunc("GET /gallery", func(w http.ResponseWriter, _ *http.Request) {
		io.WriteString(w, `<!doctype html><img src=/photos/osprey.jpg><img src=/photos/merlin.jpg>`)
	})
	mux.HandleFunc("GET /photos/", func(w http.ResponseWriter, r *http.Request) {
		hits.Add(1)
		io.WriteString(w, "\xff\xd8\xff\x00"+r.URL.Path)
	})
	mux.HandleFunc("GET /photo-hits", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, hits.Load()) })
	mux.HandleFunc("/echo", func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		parts := []string{r.Method, r.URL.RawQuery, r.Header.Get("Content-Type"), r.Header.Get("X-Key"), string(body)}
		w.Header().Set("Content-Type", "text/plain")
		io.WriteString(w, strings.Join(parts, "|"))
	})
	site := httptest.NewServer(mux)
	t.Cleanup(site.Close)
	return site
}

// serveSightings is an API that gives its items a page at a time.
func serveSightings(w http.ResponseWriter, r *http.Request) {
	var query struct{ After string }
	if err := json.NewDecoder(r.Body).Decode(&query); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	if query.After == "" {
		io.WriteString(w, `{"items": [{"bird": "kite", "count": 12}, {"bird": "osprey", "count": 2}], "next": "c2"}`)
	} else {
		io.WriteString(w, `{"items": [{"bird": "merlin", "count": 1}], "next": null}`)
	}
}
