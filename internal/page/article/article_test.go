package article

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"hawk/internal/page"
)

const (
	sentence = "The harbour, shut since the storm, reopens on Monday, and the ferry will run as before."
	links    = "<li><a href=/>Home</a><li><a href=/news>News</a>"
)

var story = strings.Repeat("<p>"+sentence+"</p>", 8)

// articleOf gives the article of a page, and checks that the page is unchanged.
func articleOf(t *testing.T, markup string) page.Element {
	t.Helper()
	doc := page.ParseHTML(markup)
	before := doc.Root().OuterHTML()
	content := Of(doc)
	if doc.Root().OuterHTML() != before {
		t.Errorf("%.80s: the page was changed", markup)
	}
	if content.Exists() && (content.Document() != doc || content.Parent().Exists()) {
		t.Errorf("%.80s: the article is no detached part of its document", markup)
	}
	return content
}

func linesOf(t *testing.T, markup string) string {
	t.Helper()
	return strings.Join(articleOf(t, markup).Lines(), "|")
}

func TestOnlyTheStoryIsKept(t *testing.T) {
	for name, markup := range map[string]string{
		"clutter":       "<div class=menu>Shop</div><div>" + story + "</div><div class=comments><p>" + sentence,
		"menus":         "<article><ul>" + links + "</ul>" + story + "<nav><ol>" + links + "</ol></nav>",
		"headline":      "<article><h1>Open again</h1>" + story,
		"title":         "<title>Open again - Port News</title><h1>Port News</h1><article><h2>Open again</h2>" + story,
		"last heading":  "<article>" + story + "<h2>Most read</h2>",
		"hidden parts":  "<article>" + story + "<p hidden>Hidden. " + sentence + "<template><p>x</template><noscript>x",
		"long comments": "<div>" + story + "</div><div id=comments>" + strings.Repeat("<div>"+story+"</div>", 5),
		"comments open": "<h1>Open</h1><div class='post comments-open'>" + story,
		"hidden body":   "<body style='display: none'><article>" + story,
		"streamed":      "<div id=app></div><div hidden id=S:0><article>" + story,
		"noscript only": "<div id=app>Loading</div><noscript><article>" + story + "</article></noscript>",
		"line breaks":   "<div>" + strings.Repeat(sentence+"<br><br>", 8),
		"layout table":  "<table><tr><td><ul>" + links + "</ul><td>" + story + "<tr><td>© 2026 Port News</table>",
		"buttons":       "<article><button>Share</button>" + story + "<form><label>Email</label><input></form>",
	} {
		if got := linesOf(t, markup); got+"|" != strings.Repeat(sentence+"|", 8) {
			t.Errorf("%s: got %s", name, strings.ReplaceAll(got, sentence, "S"))
		}
	}
}

func TestSmallPages(t *testing.T) {
	for markup, want := range map[string]string{
		"Hello":                               "Hello",
		"<p>Oars for sale.<p>Come and see.":   "Oars for sale.|Come and see.",
		"<h1>Tides</h1><p>High at six":        "High at six",
		"<h1>Tides</h1><ul><li>6:10<li>18:40": "6:10|18:40",
		"<nav>Menu</nav><main><p>Shut.</main><footer>Contact us</footer>":         "Shut.",
		"<header>Port News</header><p>We are shut.<aside>Get a free mug.</aside>": "We are shut.",
		"<ul>" + links + "</ul><p>We are shut.<div class=footer>Port Ltd</div>":   "We are shut.",
		"<article><p>Shut.<h2>Why</h2><dl><dt>Wind<dd>9</dl></article><p>Log in":  "Shut.|Why|Wind|9",
		"<div>One<aside>x</aside>Two</div>":                                       "One|Two",
	} {
		if got := linesOf(t, markup); got != want {
			t.Errorf("%s: got %s", markup, got)
		}
	}
}

// site puts content among menus and teasers that are made of label, with no tag or class to tell them apart.
func site(label, content string) string {
	var menu strings.Builder
	for i := range 30 {
		fmt.Fprintf(&menu, "<li><a href=/%d>%s %[1]d</a>", i, label)
	}
	const frame = "<div><ul>%s</ul></div><div><div>%s</div><div><h3>%s</h3><ul>%[1]s</ul></div></div><div>© %[3]s"
	return fmt.Sprintf(frame, &menu, content, label)
}

func TestLanguages(t *testing.T) {
	for label, text := range map[string]string{
		"News":       sentence,
		"Новости":    "Порт, закрытый после шторма, откроется в понедельник, и паром будет ходить как прежде.",
		"أخبار":      "يعاد فتح الميناء يوم الاثنين بعد إغلاقه بسبب العاصفة، وستعمل العبارة كما كانت من قبل.",
		"新闻":         "港口自风暴以来一直关闭，将于星期一重新开放，渡轮照常运行。",
		"ニュース":       "嵐のあと閉鎖されていた港は月曜日に再開し、フェリーもこれまでどおり運航します。",
		"ข่าวล่าสุด": "ท่าเรือที่ปิดตั้งแต่เกิดพายุจะเปิดอีกครั้งในวันจันทร์ และเรือข้ามฟากจะให้บริการตามปกติ",
	} {
		for _, length := range []int{2, 12} {
			var lines []string
			for i := range length {
				lines = append(lines, fmt.Sprint(i, " ", text))
			}
			markup := site(label, "<h1>"+label+"</h1><p>"+strings.Join(lines, "<p>"))
			if got := linesOf(t, markup); got != strings.Join(lines, "|") {
				t.Errorf("%s, %d paragraphs: got %s", label, length, strings.ReplaceAll(got, text, "S"))
			}
		}
	}
}

func TestWhatTheAuthorWroteStays(t *testing.T) {
	for _, part := range []string{
		`<ul><li><a href="/a">A source</a></li><li>Another</li></ul>`,
		`<ol start="3"><li>Moor<ul><li>fore</li><li>aft</li></ul></li><li><input type="checkbox"> Pay</li></ol>`,
		`<pre class="language-go"><div>x := 1</div>` + "\n" + `<span> </span>y</pre>`,
		`<h2 id="pier">The pier</h2><img src="/p">`,
		`<h2>Piers</h2><h3>North</h3><p>Shut.</p><hr>`,
		`<p><img class="lazy" data-src="/p"></p>`,
		`<figure><a href="/big"><picture><source srcset="/q"><img src="/p"></picture></a></figure>`,
		`<blockquote><p>At last.</p></blockquote>`,
		`<table><tbody><tr><th></th><th>£</th></tr><tr><td><a href="/a">Cat</a></td><td>4</td></tr></tbody></table>`,
		`<p>So <span class="katex"><span hidden="">x</span></span> is <script type="math/tex">y</script>.</p>`,
	} {
		content := story + part + story
		for _, markup := range []string{"<article>" + content, site("News", content+story+story)} {
			if got := articleOf(t, markup).InnerHTML(); !strings.Contains(got, part) {
				t.Errorf("%s is not in %s", part, strings.ReplaceAll(got, story, "S"))
			}
		}
	}
}

func TestImagesForNoScriptsStay(t *testing.T) {
	got := articleOf(t, "<article>"+story+"<p><img class=lazy><noscript><img src=/p></noscript>").InnerHTML()
	if !strings.Contains(got, `<img src="/p">`) {
		t.Errorf("got %s", got)
	}
}

func TestNoArticle(t *testing.T) {
	for _, markup := range []string{
		"", "<title>x</title>", "<div id=app></div><script>x</script>", "<frameset></frameset>",
		"<div><a href=/>Home</a> | <a href=/news>All the news</a></div>", site("News", "")[:900],
	} {
		if content := articleOf(t, markup); content.Exists() {
			t.Errorf("%s gives %s", markup, content.OuterHTML())
		}
	}
}

func TestDeepPagesLoseNothing(t *testing.T) {
	for _, tag := range []string{"<div>", "<span>", "<table><td>"} {
		if got := strings.Count(articleOf(t, strings.Repeat(tag, 3000)+story).Text(), sentence); got != 8 {
			t.Errorf("%s: got %d sentences", tag, got)
		}
	}
}

// Whatever the markup, the article's words are some of the page's, in their order.
func TestTagSoup(t *testing.T) {
	tags := strings.Fields("a b br button div figure h1 h2 hr img li math nav noscript p pre span svg table td ul")
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var markup strings.Builder
		for i := range random.IntN(150) {
			tag := tags[random.IntN(len(tags))]
			markup.WriteString([]string{"<" + tag + ">", "</" + tag + ">", fmt.Sprintf(" %03d ", i)}[random.IntN(3)])
		}
		rest := page.ParseHTML(markup.String()).Root().Text()
		for _, word := range strings.Fields(articleOf(t, markup.String()).Text()) {
			_, after, ok := strings.Cut(rest, word)
			if !ok {
				t.Fatalf("%s: %s is out of place", &markup, word)
			}
			rest = after
		}
	}
}

func TestShare(t *testing.T) {
	want := map[string]bool{"p": true, "b": true, "li": false, "a": false}
	for e := range page.ParseHTML(site("News", "<p><b>Note:</b> "+sentence+story)).Root().Descendants() {
		if isMain, ok := want[e.Tag()]; ok && isMain != (Share(e) > 0.5) {
			t.Errorf("%s has a share of %.2f", e.OuterHTML(), Share(e))
		}
	}
}

func TestModelFitsTheFeatures(t *testing.T) {
	doc := page.ParseHTML(sentence)
	for i, forest := range trained.Stages {
		earlier := Model{trained.Vocabulary, trained.Stages[:i]}
		if got := len(earlier.Rows(doc)); got != forest.Features {
			t.Errorf("stage %d has %d features, but was trained on %d", i, got, forest.Features)
		}
	}
}
