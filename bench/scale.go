package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// scaleJobs compare hawk with itself on a tenth of the input. Each program
// prints how many items or pages it found.
func (b *bench) scaleJobs() []job {
	jobs := []job{
		b.growth("list", "<ul>", `<li class="item"><a href="/item">An item</a></li>`),
		b.growth("nesting", "", `<div class="level"><span>A level</span>`),
		b.growth("table", "<table><tr><th>Name<th>Price<th>Stock", `<tr><td>An item<td class="price">9.50<td>12`),
	}
	jobs = append(jobs, b.flatMemory("10000-pages", 3, writeFolder)...)
	jobs = append(jobs, b.flatMemory("1GB-archive", 1, writeArchive)...)
	jobs = append(jobs, b.stateJobs()...)
	jobs = append(jobs, b.requestJobs()...)
	return append(jobs, b.downloadJob(), b.renderMemoryJob(), b.pagerMemoryJob())
}

// growth runs a program on one page of many items.
func (b *bench) growth(shape, start, item string) job {
	const n = 20_000
	small, large := b.temp(shape+"-small.html"), b.temp(shape+"-large.html")
	write := func(path string, items int) error {
		return os.WriteFile(path, []byte("<!doctype html>"+start+strings.Repeat(item, items)), 0o666)
	}
	on := func(path string) script { return script{file: "page-" + shape + ".hawk", inputs: []string{path}} }
	return job{
		name: "page/" + shape, rounds: 3,
		prepare: func() error { return errors.Join(write(small, n), write(large, 10*n)) },
		hawk:    on(large), want: fmt.Sprintln(10 * n),
		peers: []peer{b.tenth(on(small), n, cost{wall: tenfold, memory: tenfold})},
	}
}

// flatMemory runs programs on many pages. Those that keep a string would
// hold on to every page if the string shared the page's memory.
func (b *bench) flatMemory(name string, rounds int, write func(path string, pages int) error) (jobs []job) {
	const n = 1000
	small, large := b.temp(name+"-small"), b.temp(name+"-large")
	prepare := sync.OnceValue(func() error { return errors.Join(write(small, n), write(large, 10*n)) })
	for _, program := range []string{"count", "keep-attribute", "keep-match"} {
		on := func(path string) script { return script{file: program + ".hawk", inputs: []string{path}} }
		jobs = append(jobs, job{
			name: name + "/" + program, rounds: rounds, prepare: prepare,
			hawk: on(large), want: fmt.Sprintln(10 * n),
			peers: []peer{b.tenth(on(small), n, cost{memory: 1.5})},
		})
	}
	return jobs
}

// article returns a page of about size bytes.
func article(id, size int) string {
	const paragraph = `<p class="note">The tide turns twice a day, and the <a href="/tables">tables</a> ` +
		"give its height at the harbour mouth. Boats that draw more than two metres should wait for the flood, " +
		"and keep the green marks to starboard.</p>\n"
	head := fmt.Sprintf(`<!doctype html><meta charset="utf-8"><title>Notice %d</title>`+
		`<link rel="canonical" href="/notices/%[1]d">`, id)
	return head + strings.Repeat(paragraph, size/len(paragraph))
}

func writeFolder(path string, pages int) error {
	if err := os.Mkdir(path, 0o777); err != nil {
		return err
	}
	for id := range pages {
		name := filepath.Join(path, fmt.Sprintf("%05d.html", id))
		if err := os.WriteFile(name, []byte(article(id, 20_000)), 0o666); err != nil {
			return err
		}
	}
	return nil
}

// writeArchive writes an uncompressed WARC file with 100 KB for each page.
func writeArchive(path string, pages int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	for id := range pages {
		page := article(id, 100_000)
		response := fmt.Sprintf("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: %d\r\n\r\n%s",
			len(page), page)
		fmt.Fprintf(out, "WARC/1.1\r\nWARC-Type: response\r\nWARC-Date: 2026-01-01T00:00:00Z\r\n"+
			"WARC-Record-ID: <urn:uuid:00000000-0000-4000-8000-%012d>\r\n"+
			"WARC-Target-URI: https://example.com/notices/%d\r\n"+
			"Content-Type: application/http;msgtype=response\r\nContent-Length: %d\r\n\r\n%s\r\n\r\n",
			id, id, len(response), response)
	}
	return errors.Join(out.Flush(), file.Close())
}
