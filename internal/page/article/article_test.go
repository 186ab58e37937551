package article

import (
	"strings"
	"testing"

	"hawk/internal/page"
)

const sentence = "The harbour, shut since the storm, reopens on Monday, and the ferry will run as before."

// story is long enough for the library to take at its first attempt.
var story = strings.Repeat("<p>"+sentence+"</p>", 8)

// articleOf gives the article of a page, and checks that the page is unchanged.
func articleOf(t *testing.T, markup string) page.Element {
	t.Helper()
	doc := page.ParseHTML(markup)
	before := doc.Root().OuterHTML()
	content, err := Of(doc)
	if err != nil {
		t.Fatal(err)
	}
	if doc.Root().OuterHTML() != before {
		t.Errorf("%.80s: the page was changed", markup)
	}
	if content.Exists() && (content.Document() != doc || content.Parent().Exists()) {
		t.Errorf("%.80s: the article is no detached part of its document", markup)
	}
	return content
}

func TestOnlyTheStoryIsKept(t *testing.T) {
	const links = "<li><a href=/>Home</a><li><a href=/news>News</a>"
	for name, markup := range map[string]string{
		"clutter":       "<div class=menu>Shop</div><div>" + story + "</div><div class=comments><p>" + sentence,
		"menus":         "<article><ul>" + links + "</ul>" + story + "<nav><ol>" + links + "</ol></nav>",
		"last heading":  "<article>" + story + "<h2>Most read</h2>",
		"hidden parts":  "<article>" + story + "<p hidden>x</p><template><p>x</template><noscript>x</noscript>",
		"hidden body":   "<body style='display: none'><article>" + story,
		"noscript only": "<div id=app>Loading</div><noscript><article>" + story + "</article></noscript>",
		"line breaks":   "<div>" + strings.Repeat(sentence+"<br><br>", 8),
	} {
		if got := strings.Join(articleOf(t, markup).Lines(), "|"); got+"|" != strings.Repeat(sentence+"|", 8) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestWhatTheAuthorWroteStays(t *testing.T) {
	for part, want := range map[string]string{
		"<ul><li><a href=/a>A source</a></ul>":                 `<a href="/a">A source</a>`,
		"<pre class=language-go>x</pre>":                       `<pre class="language-go">`,
		"<p><img class=lazy><noscript><img src=/p></noscript>": `<img src="/p">`,
		"<h2>The pier</h2><img src=/p>":                        "The pier",
	} {
		if got := articleOf(t, "<article>"+story+part).InnerHTML(); !strings.Contains(got, want) {
			t.Errorf("%s is not in %s", want, got)
		}
	}
}

func TestNoArticle(t *testing.T) {
	for _, markup := range []string{
		"", "<title>x</title>", "<div id=app></div><script>x</script>", "<frameset></frameset>",
		"<div><a href=/>Home</a> | <a href=/news>All the news</a></div>",
	} {
		if content := articleOf(t, markup); content.Exists() {
			t.Errorf("%s gives %s", markup, content.OuterHTML())
		}
	}
}

func TestDeepPagesAreFlattenedWithoutLoss(t *testing.T) {
	root := page.ParseHTML(strings.Repeat("<div>"+strings.Repeat(story, 8), 500)).Root()
	copied := root.Document().Adopt(copier{}.document(root).FirstChild)
	if copied.Text() != root.Text() {
		t.Error("the copy has other text")
	}
	if limit := depthLimit(root); limit > 100 {
		t.Errorf("the copy is %d deep", limit)
	}
}
