package parse

import "golang.org/x/net/html"

func parseSplit(text string, quirks bool) *html.Node { return &html.Node{Type: html.DocumentNode} }
