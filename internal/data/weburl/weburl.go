// Package weburl parses and resolves URLs as browsers do, by the WHATWG URL Standard.
package weburl

import (
	"fmt"
	"sync"

	"github.com/nlnwa/whatwg-url/url"
)

// Parser returns the parser that every package shares. It also escapes ^ and | in a path, as Chromium does.
var Parser = sync.OnceValue(func() url.Parser {
	return url.NewParser(url.WithPathPercentEncodeSet(url.PathPercentEncodeSet.Set('^', '|')))
})

// Resolve parses ref as a browser would on the page at base, which may be "".
func Resolve(base, ref string) (string, error) {
	u, err := Parser().ParseRef(base, ref)
	if err != nil {
		return "", fmt.Errorf("%.200q is not a valid URL", ref)
	}
	return u.Href(false), nil
}

// CanBeBase reports whether relative links can be resolved against address.
func CanBeBase(address string) bool {
	_, err := Parser().ParseRef(address, "x")
	return err == nil
}
