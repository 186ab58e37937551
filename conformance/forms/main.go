// Command forms records what Chromium sends for each form in forms.txtar.
//
//	go run ./conformance/forms > conformance/forms/chromium.txt
//
// The test beside it, which needs no browser, holds package form to that record. In each page the element with the
// id "press" is submitted, or else the first form, by its default button.
package main

import (
	_ "embed"
	"fmt"
	"os"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"
)

//go:embed forms.txtar
var archive []byte

func main() {
	lines, err := askChromium(txtar.Parse(archive).Files)
	if err != nil {
		fmt.Fprintln(os.Stderr, "forms:", err)
		os.Exit(1)
	}
	fmt.Println(strings.Join(lines, "\n"))
}

// pagePath returns the path of the page with a name. Its forms must stay within its folder.
func pagePath(name string) string { return "/" + name + "/dir/page?old=1" }

// pageType says that a page is UTF-8, unless the page names a charset itself.
func pageType(markup []byte) string {
	if strings.Contains(string(markup), "<meta charset") {
		return "text/html"
	}
	return "text/html; charset=utf-8"
}

// describe returns a request as one line of the record. A multipart boundary, which is arbitrary, becomes "B".
func describe(method, target, contentType string, body []byte) string {
	if method == "GET" {
		return method + " " + target
	}
	line := fmt.Sprintf("%s %s %s %q", method, target, contentType, body)
	if _, boundary, ok := strings.Cut(contentType, "boundary="); ok {
		return strings.ReplaceAll(line, boundary, "B")
	}
	return line
}
