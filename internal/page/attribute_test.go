package page

import (
	"fmt"
	"testing"
)

func TestIndexedAttributesReadAsScannedOnes(t *testing.T) {
	padding := ""
	for i := range maxScannedAttrs {
		padding += fmt.Sprintf(" pad%d=''", i)
	}
	for _, start := range []string{"<p", "<svg", `<?xml version="1.0"?><r`} {
		tag := start + ` id="x" viewBox="1" xlink:href="2" a="3" a="4" empty=""`
		scanned, indexed := find(t, tag+"/>", "#x"), find(t, tag+padding+"/>", "#x")
		for _, name := range []string{"viewBox", "viewbox", "XLINK:href", "xlink:href", "href", "a", "empty", "none"} {
			check(t, start+" "+name, fmt.Sprint(indexed.Attr(name)), fmt.Sprint(scanned.Attr(name)))
		}
	}
}
