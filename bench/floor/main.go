// Floor prints the href of every link in the files named, with nothing but
// x/net/html and cascadia. It shows what the parser alone costs.
package main

import (
	"bufio"
	"bytes"
	"log"
	"os"
	"runtime/debug"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"
)

const (
	parsers     = 2
	readAhead   = 64 // pages, so that a long one does not idle the other parser
	memoryLimit = 128 << 20
)

func main() {
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(memoryLimit)
	paths := os.Args[1:]
	links := cascadia.MustCompile("a[href]")

	var results [parsers]chan []byte
	for first := range results {
		results[first] = make(chan []byte, readAhead)
		go func() {
			for i := first; i < len(paths); i += parsers {
				results[first] <- hrefs(paths[i], links)
			}
		}()
	}
	out := bufio.NewWriterSize(os.Stdout, 64<<10)
	for i := range paths {
		out.Write(<-results[i%parsers]) // Flush reports any error
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}

func hrefs(path string, links cascadia.Selector) (lines []byte) {
	page, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	root, err := html.Parse(bytes.NewReader(page))
	if err != nil {
		log.Fatal(err)
	}
	for _, link := range links.MatchAll(root) {
		for _, attr := range link.Attr {
			if attr.Key == "href" {
				lines = append(append(lines, attr.Val...), '\n')
			}
		}
	}
	return lines
}
