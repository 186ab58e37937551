package main

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strconv"
	"strings"
	"sync"
)

// quickSite returns the URL of a site that answers at once. Each of its pages links to ten more, and back.
var quickSite = sync.OnceValue(func() string {
	filler := strings.Repeat("<p>A few words about <b>this</b> item.</p>\n", 20)
	mux := http.NewServeMux()
	mux.HandleFunc("/tree/{size}/{n}", func(w http.ResponseWriter, r *http.Request) {
		size, _ := strconv.Atoi(r.PathValue("size"))
		n, _ := strconv.Atoi(r.PathValue("n"))
		fmt.Fprintf(w, "<!doctype html><b class=price>1</b><a class=item href=%d>up</a>%s", n/10, filler)
		for child := 10*n + 1; child <= 10*n+10 && child < size; child++ {
			fmt.Fprintf(w, "<a class=item href=%d>item</a>", child)
		}
	})
	mux.HandleFunc("GET /upload", func(w http.ResponseWriter, _ *http.Request) {
		io.WriteString(w, "<form method=post enctype=multipart/form-data><input type=file name=f></form>")
	})
	mux.HandleFunc("POST /upload", func(w http.ResponseWriter, r *http.Request) {
		size, _ := io.Copy(io.Discard, r.Body)
		fmt.Fprint(w, size/1e6)
	})
	return httptest.NewServer(mux).URL
})

// requestJobs show that lists of requests overlap, and that an upload and a long crawl take little memory.
func (b *bench) requestJobs() (jobs []job) {
	const connections, rounds = 8, 50
	flags := []string{"--delay=0", "--max-pages=0", "--connections", strconv.Itoa(connections)}
	answer := fmt.Sprintln(rounds * connections)
	wait := fmt.Sprintf("sleep %g; printf '%s'", (rounds * latency).Seconds(), answer)
	for _, function := range []string{"fetch", "download"} {
		jobs = append(jobs, job{
			name: "list/" + function, rounds: 3, want: answer,
			hawk: script{
				file: function + "-list.hawk", flags: flags, vars: map[string]string{"folder": b.temp("list")},
				inputs: []string{fmt.Sprintf("%s/list/%d", site(), rounds*connections)},
			},
			peers: []peer{{name: "the latency alone", argv: []string{"sh", "-c", wait}, limits: cost{wall: 1.2}}},
		})
	}

	file := b.temp("upload")
	upload := func(path string) script {
		vars := map[string]string{"path": path}
		return script{file: "upload.hawk", vars: vars, inputs: []string{quickSite() + "/upload"}}
	}
	crawl := func(pages int) script {
		start := fmt.Sprintf("%s/tree/%d/0", quickSite(), pages)
		return script{file: "crawl.hawk", flags: flags, inputs: []string{start}}
	}
	return append(jobs, job{
		name: "1GB-upload", rounds: 1, want: "1000\n", ceiling: 50e6,
		prepare: func() error { return errors.Join(writeZeros(file, 1e9), writeZeros(file+"-small", 1e8)) },
		hawk:    upload(file),
		peers:   []peer{b.tenth(upload(file+"-small"), 100, cost{memory: 1.5})},
	}, job{
		name: "crawl/100000-pages", rounds: 1, want: "100000 100000\n", ceiling: 100e6,
		hawk:  crawl(100_000),
		peers: []peer{{name: "a tenth of the input", argv: b.argv(crawl(10_000)), want: "10000 10000\n"}},
	})
}

// writeZeros makes a file that takes no room where the system has sparse files.
func writeZeros(path string, size int64) error {
	return errors.Join(os.WriteFile(path, nil, 0o666), os.Truncate(path, size))
}
