package gfm

import (
	"strings"
	"testing"
)

func TestKeepURLs(t *testing.T) {
	escape := strings.NewReplacer("_", `\_`).Replace
	for _, test := range []struct {
		text          string
		touchesMarkup bool
		want          string
	}{
		{"_ http://u.example/a.", false, `\_ http://u.example/a.`},
		{"see http://u.example/a", true, "see <http://u.example/a>"},
		{"詳細はhttps://u.example/_a", false, "詳細は<https://u.example/_a>"},
		{"1http://u.example/_a", false, "1<http://u.example/_a>"},
		{"xhttp://u.example/_a", false, `xhttp://u.example/\_a`},
	} {
		if got := KeepURLs(test.text, test.touchesMarkup, escape); got != test.want {
			t.Errorf("%s gives %s, want %s", test.text, got, test.want)
		}
	}
}
