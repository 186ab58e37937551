package explain

import (
	"strings"
	"testing"

	"hawk/internal/page"
)

func TestLiveAdvice(t *testing.T) {
	for markup, want := range map[string]string{
		`<button>Load more (20)</button>`:                 `while (try_click("button:contains('Load more')")) {}`,
		`<a href=# class="btn load-more">Mehr</a>`:        `try_click("a.load-more")`,
		`<button aria-label="Go to next page">›</button>`: `[@ button[aria-label='Go to next page'] @] { next_page(`,
		`<input id=who><input type=password><button>Help</button><button>Log in</button>`: `fill("input[id='who']", ` +
			`env("LOGIN")); fill("[type=password]", env("PASSWORD")); click("button:contains('Log in')")`,
		`<a href="?page=2">Next</a>`:                       "",
		`<div class=carousel><button>Next</button></div>`:  "",
		strings.Repeat(`<p><button>Show more</button>`, 3): "",
	} {
		doc := page.ParseHTML(markup)
		got := strings.Join(LiveAdvice(doc, nil), "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: want %q in:\n%s", markup, want, got)
		}
		if needless := LiveAdvice(doc, func(string) bool { return true }); needless != nil {
			t.Errorf("%s: a program that does so already is told %q", markup, needless)
		}
	}
}
