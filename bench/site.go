package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"time"
)

// latency is how long the site takes over each item's page.
const latency = 50 * time.Millisecond

// site returns the URL of a shop on loopback, which lasts as long as this process.
var site = sync.OnceValue(func() string {
	number := func(r *http.Request) int {
		n, _ := strconv.Atoi(r.PathValue("n"))
		return n
	}
	filler := strings.Repeat("<p>A few words about <b>this</b> item.</p>\n", 200)
	mux := http.NewServeMux()
	mux.HandleFunc("/list/{n}", func(w http.ResponseWriter, r *http.Request) {
		io.WriteString(w, "<!doctype html>")
		for i := range number(r) {
			fmt.Fprintf(w, `<a class=item href="/item/%d">item</a>`, i)
		}
	})
	mux.HandleFunc("/item/{n}", func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(latency)
		fmt.Fprintf(w, "<!doctype html><b class=price>%d</b>%s", number(r), filler)
	})
	mux.HandleFunc("/megabytes/{n}", func(w http.ResponseWriter, r *http.Request) {
		megabyte := make([]byte, 1e6)
		for range number(r) {
			w.Write(megabyte)
		}
	})
	return httptest.NewServer(mux).URL
})

// crawlJobs follow as many links as the site's latency allows in 2.5 s.
func (b *bench) crawlJobs() (jobs []job) {
	const rounds = 50
	for _, connections := range []int{8, 64} {
		pages := rounds * connections
		start := fmt.Sprintf("%s/list/%d", site(), pages)
		answer := fmt.Sprintln(pages, pages*(pages-1)/2)
		wait := fmt.Sprintf("sleep %g; printf '%s'", (rounds * latency).Seconds(), answer)
		j := job{
			name: fmt.Sprintf("crawl/%d-connections", connections), rounds: 3, want: answer,
			hawk: script{
				file: "crawl.hawk", inputs: []string{start},
				flags: []string{"--delay=0", "--max-pages=0", "--connections", strconv.Itoa(connections)},
			},
			peers: []peer{{name: "the latency alone", argv: []string{"sh", "-c", wait}, limits: cost{wall: 1.2}}},
		}
		if connections == 8 {
			scrapy := []string{python, b.program("crawl.py"), start, strconv.Itoa(connections)}
			j.peers = append(j.peers, peer{name: "Scrapy", argv: scrapy, limits: cost{wall: 0.85}})
		}
		jobs = append(jobs, j)
	}
	return jobs
}

// downloadJob shows that a download takes flat memory.
func (b *bench) downloadJob() job {
	sized := func(megabytes int) script {
		link := fmt.Sprintf("%s/megabytes/%d", site(), megabytes)
		return script{file: "download.hawk", vars: map[string]string{"link": link, "folder": b.temp("downloads")}}
	}
	return job{
		name: "1GB-download", rounds: 1, want: "1\n",
		hawk:  sized(1000),
		peers: []peer{b.tenth(sized(100), 1, cost{memory: 1.5})},
	}
}
