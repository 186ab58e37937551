package escape_test

import (
	"encoding/base64"
	"html"
	"testing"
	"unicode/utf8"

	"hawk/internal/data/escape"
)

// FuzzDecode checks that each decoder undoes its encoder, and makes valid UTF-8 of any text.
func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a+b %e9%4", "&amp;&#xD800;&copy=&#", "data:;base64,/w==", "é_-"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if !utf8.ValidString(s) {
			return
		}
		fromBase64, _ := escape.DecodeBase64(base64.RawURLEncoding.EncodeToString([]byte(s)))
		fromURL := escape.DecodeURL(escape.EncodeURL(s))
		fromEntities := escape.DecodeEntities(html.EscapeString(s))
		if fromBase64 != s || fromURL != s || fromEntities != s {
			t.Errorf("%q reads back as %q, %q and %q", s, fromBase64, fromURL, fromEntities)
		}
		asBase64, _ := escape.DecodeBase64(s)
		for _, decoded := range []string{asBase64, escape.DecodeURL(s), escape.DecodeEntities(s)} {
			if !utf8.ValidString(decoded) {
				t.Errorf("%q is decoded as %q", s, decoded)
			}
		}
	})
}
