package main

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const treePages = 60

// A treeSite is a binary tree of pages, some behind a redirect. It can kill its client at a given request.
type treeSite struct {
	mu       sync.Mutex
	hits     map[string]int
	requests int
	killAt   int
	client   *exec.Cmd
}

func (s *treeSite) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	s.hits[r.URL.Path]++
	s.requests++
	if s.requests == s.killAt {
		s.client.Process.Kill()
	}
	s.mu.Unlock()

	n, err := strconv.Atoi(strings.Trim(r.URL.Path, "/"))
	switch {
	case err != nil || n > treePages:
		http.NotFound(w, r)
	case n%7 == 0 && !strings.HasSuffix(r.URL.Path, "/"):
		http.Redirect(w, r, r.URL.Path+"/", http.StatusFound)
	default:
		fmt.Fprintf(w, "<h1>%d</h1>", n)
		for child := 2 * n; child <= min(2*n+1, treePages); child++ {
			fmt.Fprintf(w, `<a href="/%d">on</a>`, child)
		}
	}
}

// crawl runs hawk, and kills it at its request number killAt, unless that is 0.
func (s *treeSite) crawl(t *testing.T, killAt int, args ...string) string {
	t.Helper()
	var output strings.Builder
	hawk := exec.Command("hawk", args...)
	hawk.Stdout = &output
	s.mu.Lock()
	s.requests = 0
	s.killAt = killAt
	s.client = hawk
	err := hawk.Start()
	s.mu.Unlock()
	if err == nil {
		err = hawk.Wait()
	}
	if (err != nil) != (killAt > 0) {
		t.Fatalf("the run that was to be killed at request %d ended with %v", killAt, err)
	}
	return output.String()
}

// takeRepeats returns how many requests since the last call were for a path that had been asked for already.
func (s *treeSite) takeRepeats() (repeats int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, hits := range s.hits {
		repeats += hits - 1
	}
	clear(s.hits)
	return repeats
}

func TestKilledCrawlResumesFromItsCache(t *testing.T) {
	t.Parallel()
	site := &treeSite{hits: map[string]int{}}
	server := httptest.NewServer(site)
	defer server.Close()
	const program = `[@ h1 @] { print(text(), context()) } [@ a @] { follow(this["href"], {"from": source()}) }`
	want := site.crawl(t, 0, "--delay=0", program, server.URL+"/1")
	if pages := strings.Count(want, "\n"); pages != treePages || site.takeRepeats() > 0 {
		t.Fatalf("the unbroken run printed %d pages, or repeated a request", pages)
	}

	random := rand.New(rand.NewPCG(1, 12))
	for _, connections := range []int{1, 1, 4, 4} {
		args := []string{
			"--delay=0", fmt.Sprint("--connections=", connections),
			"--cache", filepath.Join(t.TempDir(), "cache.warc.gz"), program, server.URL + "/1",
		}
		const kills = 3
		for range kills {
			if got := site.crawl(t, 1+random.IntN(treePages/4), args...); !strings.HasPrefix(want, got) {
				t.Errorf("a killed run printed\n%s", got)
			}
		}
		if diff := cmp.Diff(want, site.crawl(t, 0, args...)); diff != "" {
			t.Errorf("with %d connections (-unbroken +resumed):\n%s", connections, diff)
		}
		if repeats := site.takeRepeats(); repeats > kills*connections {
			t.Errorf("%d kills with %d connections cost %d repeated requests", kills, connections, repeats)
		}
	}
}
