package outline_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/page"
	"hawk/interp"
)

func load(t testing.TB, markup string) *page.Document {
	t.Helper()
	doc, err := page.Load([]byte(markup), page.Origin{Name: "-"}, page.Options{Encoding: "utf-8"})
	if err != nil {
		t.Fatalf("%v\n%q", err, markup)
	}
	return doc
}

// write returns the program that hawk --outline prints for a page.
func write(t testing.TB, markup string, examples ...string) (string, error) {
	var out strings.Builder
	err := interp.Outline(t.Context(), interp.Config{
		Stdin:    strings.NewReader(markup),
		Stdout:   &out,
		Encoding: "utf-8",
		Examples: examples,
	})
	return out.String(), err
}

// scrape runs a page's starter on the page, and returns the starter and its CSV.
func scrape(t *testing.T, markup string) (starter, csv string) {
	t.Helper()
	starter, err := write(t, markup)
	if err != nil {
		t.Fatalf("%v\npage: %q", err, markup)
	}
	return starter, run(t, starter, markup, "csv")
}

// run returns what a program prints for a page.
func run(t *testing.T, source, markup, format string) string {
	t.Helper()
	var out strings.Builder
	program, err := interp.Compile("starter", source)
	if err == nil {
		err = program.Run(t.Context(), interp.Config{
			Stdin:    strings.NewReader(markup),
			Stdout:   &out,
			Format:   format,
			Encoding: "utf-8",
			Base:     "https://example.com/",
		})
	}
	if err != nil {
		t.Fatalf("%v\nprogram:\n%s\npage: %q", err, source, markup)
	}
	return out.String()
}

// repeat writes a template n times, with the count in place of each N.
func repeat(n int, template string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		b.WriteString(strings.ReplaceAll(template, "N", fmt.Sprint(i)))
	}
	return b.String()
}

// site puts content between a menu, a sidebar and a footer that are all longer than it is.
func site(content string) string {
	links := "<ul>" + repeat(30, `<li><a href="/c/N">Department number N</a>`) + "</ul>"
	return "<!doctype html><nav>" + links + "</nav>" + content + `<div class="left-sidebar">` + links +
		"</div><footer>" + links + "</footer>"
}

func TestStarter(t *testing.T) {
	const sentence = "The tide turns twice a day, and the boats in the harbour turn with it. "
	tests := []struct {
		name, page, selector string
		rows                 int
		head                 string // the header and the first row
	}{
		{"cards in the rows of a grid", site(repeat(3, `<div class=row>`+repeat(3,
			`<div class=col-md-4><div class="card h-100">
			<img src="data:," data-src=/N.jpg><h3><a href=/p/N>Lamp N</a></h3><span class=price>$N.50</span>
			<a class=btn href=/buy/N>Buy</a></div></div>`)+`</div>`)),
			".card", 9, "title,link,price,image\nLamp 1,https://example.com/p/1,$1.50,https://example.com/1.jpg"},
		{"a missing field is an empty cell", site(`<div class=hit><h2>Buoy</h2><p>Red</p></div>` +
			repeat(4, `<div class=hit><h2><a href=/N>Rope N</a></h2><p>Hemp, N mm</p>`+
				`<time datetime=2026-01-0N>today</time></div>`)),
			".hit", 5, "title,link,text,date\nBuoy,,Red,"},
		{"utility classes", site(`<div class="grid gap-4">` + repeat(5,
			`<a href=/N class="flex p-2"><h3 class=text-sm>Oar N</h3>
			<p class="mt-1 font-bold">N,00 €</p></a>`) + `</div>`),
			"a:has(h3)", 5, "title,link,price\nOar 1,https://example.com/1,\"1,00 €\""},
		{"generated classes", site(repeat(5,
			`<div class="css-1x2y3z Job_card__3xK9p sc-AxjAm"><a class=Job_title__Zp1q href=/N>Pilot N</a>
			<span class=Job_salary__9sLq2>N0k</span></div>`)),
			"[class*=Job_card_]", 5, "title,link,salary\nPilot 1,https://example.com/1,10k"},
		{"an advert among the items", site(`<ul id=jobs><li class=ad><a href=/ad>Advertise</a>` +
			repeat(5, `<li><h2>Cook N</h2><div><b>Port:</b> Quay N</div>`) + `</ul>`),
			"#jobs > li:not(.ad)", 5, "title,port\nCook 1,Quay 1"},
		{"items split over rows", `<table><tr><td><table>` + repeat(6,
			`<tr class=story><td><a href=/s/N>Gale warning N</a>
			<tr><td><span class=score>N points</span> <a class=user href=/u>crewN</a><tr class=gap>`) +
			`</table></table>`,
			".story", 6, "title,link,score,author\nGale warning 1,https://example.com/s/1,1 points,crew1"},
		{"headings with their siblings", site(`<div>` + repeat(5,
			`<h3><a href=/N>Regatta N</a></h3><p class=when>N May 2026</p>`) + `</div>`),
			"h3", 5, "title,link,date\nRegatta 1,https://example.com/1,1 May 2026"},
		{"terms", site(`<dl>` + repeat(4, `<dt>Knot N<dd>Holds N ropes`) + `</dl>`), "dt", 4,
			"term,description\nKnot 1,Holds 1 ropes"},
		{"replies within comments", site(repeat(3,
			`<div class=comment><a class=author href=/u>crewN</a><p>Aye N</p><div class=kids>`+
				`<div class=comment><a class=author href=/u>mateN</a><p>No N</p><div class=kids></div></div>`+
				`</div></div>`)),
			".comment", 6, "author,text\ncrew1,Aye 1"},
		{"a table", site(`<table class=tides><tr><th>Port<th>High` + repeat(4, `<tr><td>Quay N<td>N:10`) + `</table>`),
			".tides", 4, "Port,High\nQuay 1,1:10"},
		{"tables with the same columns", site(repeat(2, `<h2>Week</h2><table><tr><th>Port<th>High`+repeat(3,
			`<tr><td>Quay N<td>N:10`)+`</table>`)),
			"table", 6, "Port,High\nQuay 1,1:10"},
		{"a table keeps its links", site(`<table id=t><thead><tr><th>Topic<th>Replies</thead>` + repeat(4,
			`<tr><td><a href=/N>Fog N</a><td>N`) + `</table>`),
			"#t > tbody > tr", 4, "Topic,Replies,link\nFog 1,1,https://example.com/1"},
		{"labels and values", site(`<table class=specs>` + repeat(4, `<tr><th>Mast N<td>N m`) + `</table>`),
			".specs tr", 4, "label,value\nMast 1,1 m"},
		{"a table of divs", site(`<div class="line head"><div>Crew</div><div>Won</div></div>` + repeat(4,
			`<div class=line><div>Boat N</div><div>N</div></div>`)),
			".line:not(.head)", 4, "crew,won\nBoat 1,1"},
		{"RSS", `<rss><channel><title>Port</title>` + repeat(2,
			`<item><title>Warning N</title><link>https://example.com/N</link>
			<dc:creator>Desk</dc:creator><description>&lt;p>Shut N&lt;/p></description></item>`) + `</channel></rss>`,
			"item", 2, "title,link,author,description\nWarning 1,https://example.com/1,Desk,Shut 1"},
		{"Atom with one entry", `<feed><entry><title>Warning</title><link href="/1"/><published>2026</published>` +
			`</entry></feed>`,
			"entry", 1, "title,link,date\nWarning,https://example.com/1,2026"},
		{"XML with attributes and repeated elements", `<?xml version="1.0"?><rates>` +
			repeat(4, `<rate code="cN"><tag>a</tag><tag>N</tag></rate>`) +
			`</rates>`, "rate", 4, "code,tag\nc1,\"a, 1\""},
		{"XML items that are text", `<?xml version="1.0"?><rates>` +
			repeat(2, `<rate code="cN">N.5</rate>`) + `</rates>`,
			"rate", 2, "code,rate\nc1,1.5"},
		{"an article", site(`<article><h1>Tides</h1>` + repeat(6, "<p>"+sentence+sentence) + `</article>` +
			`<div class=related>` + repeat(4, `<div class=teaser><h3><a href=/N>More on tides N</a></h3></div>`) +
			`</div>`),
			":root", 11, "title,author,date,text\nTides,,,\"" + strings.TrimSpace(sentence+sentence)},
		{"a listing above a long text", site(repeat(6,
			`<div class=hit><a href=/N>Lamp N</a> <span>$N</span></div>`) + repeat(15, "<p>"+sentence)),
			".hit", 6, "title,link,price\nLamp 1,https://example.com/1,$1"},
		{"steps stay with their article", `<article><h1>Splice</h1><ul><li>Rope</ul><ol>` + repeat(2, "<li><p>"+
			sentence) + `</ol></article>`,
			":root", 4, "title,author,date,text\nSplice,,,\"'- Rope"},
		{"labels within the text", site(repeat(4, `<div class=race><h3>Cup N</h3>`+
			`<p>Start line: Buoy N, Start line: B</p><a href=mailto:N@x.example>Ask</a></div>`)),
			".race", 4, "title,email,start_line\nCup 1,1@x.example,\"Buoy 1, Start line: B\""},
		{"reduced prices", site(repeat(2,
			`<div class=hit><h3>Oar N</h3><span class=price><del>N5 €</del> <ins>N,5 €</ins></span></div>`+
				`<div class=hit><h3>Fid N</h3><span class=price><b>N €</b></span></div>`)), ".hit", 4,
			"title,price,old_price\nOar 1,\"1,5 €\",15 €"},
		{"reduced prices in plain text", site(repeat(4,
			`<div class=hit><h3>Oar N</h3><p class=price><s>$9N</s> $N</p></div>`)),
			".hit", 4, "title,price,old_price\nOar 1,$1,$91"},
		{"a rating in a class, and tags in a list", site(repeat(4,
			`<div class=hit><h3><a href=/N>Oar N</a></h3><i class="stars sN"></i>
			<ul><li><a rel=tag href=/t>ashN</a><li><a rel=tag href=/t>longN</a></ul><div>`+
				`<a href=/users/N>crewN</a></div></div>`)),
			".hit", 4, "title,link,rating,tags,text\nOar 1,https://example.com/1,s1,\"ash1, long1\",crew1"},
		{"minified classes", site(`<div>` + repeat(4,
			`<div class=MjjYud><h3>Oar N</h3><p data-rating=N></p></div>`) + `</div>`),
			"div:has(> h3)", 4, "title,rating\nOar 1,1"},
		{"fields named by their tags and data", site(`<ul>` + repeat(4,
			`<li class=yard data-sku=YN data-index=N><span>Yard N</span> <span>199N</span>
			<address>N Quay</address><a href=tel:N>555 N</a>`) + `</ul>`), ".yard", 4,
			"text,number,address,phone,sku\nYard 1,1991,1 Quay,555 1,Y1"},
		{"several fields in a cell", `<table id=t><tr><th>Topic<th>Views` +
			repeat(4, `<tr><td><h3>Fog N</h3><div class=author>crewN</div><td>N`) + `</table>`,
			"#t tr:has(h3)", 4, "Topic,Topic author,Views\nFog 1,crew1,1"},
		{"a banner and a placeholder among the items", `<div class=hit><b>Sale now on</b></div>` +
			repeat(4, `<div class=hit><h3>Oar N</h3><i class=price>$N</i></div>`) + `<div class=hit><h3></h3></div>`,
			".hit:has(h3:not(:empty))", 4, "title,price\nOar 1,$1"},
		{"prices with and without a sale", salePage + salePage, ".hit", 6, "title,price,old_price\nOar,$5,$9"},
		{"prices with labels", repeat(3, `<div class=hit><h3>Oar N in ash, with a leather collar</h3>
			<div class=price-box>
			<p class=old-price><i class=price-label>Before</i> <span class=price>$N9</span>
			<p class=sale-price><i class=price-label>Special offer</i> <span class=price>$N5</span></div></div>`+
			strings.Repeat(`<div class=hit><h3>Fid N in beech, for splicing</h3>
			<div class=price-box>
			<p class=regular-price><span class=price>$N</span></div></div>`, 2)),
			".hit", 9, "title,price,old_price\n\"Oar 1 in ash, with a leather collar\",$15,$19"},
		{"a currency in its own element", repeat(4, `<li><h3>Oar N</h3><p>N.50 <span class=currency>CHF</span></p>`),
			"body > li", 4, "title,price\nOar 1,1.50 CHF"},
		{"raised cents", repeat(4, `<div class=hit><h3>Oar N</h3><p class=price>$N<sup>99</sup></p></div>`),
			".hit", 4, "title,price\nOar 1,1.99"},
		{"labelled lines", repeat(4, `<div class=hit><h3>Oar N</h3><p><b>Port:</b> Quay N<br><b>Crew:</b> N</p></div>`),
			".hit", 4, "title,port,crew\nOar 1,Quay 1,1"},
		{"a dialog and a carousel", `<div class=cookie-modal>` + repeat(9, "<div><h4>Purpose N</h4><p>N "+sentence+
			"</div>") +
			`</div><div class=swiper>` + repeat(6, `<div class=slide><a href=/N>Offer N</a> <i>$N</i></div>`) +
			`</div>` +
			repeat(4, `<div class=hit><a href=/N>Lamp N</a> <i>$N</i></div>`),
			".hit", 4, "title,link,price\nLamp 1,https://example.com/1,$1"},
		{"an opening post with markup of its own", `<main><div class="post first"><h2>Fog</h2>
			<a class=author href=/u>ann</a>
			<time>1 May</time><div class=body><p>Is it clear?<ul><li>Leith<li>Hull</ul></div></div>` + repeat(4,
			`<div class=post itemprop=comment><a class=author href=/u>crewN</a><time itemprop=date>N June</time>
			<div class=body><p>Aye N.</div></div>`) + `</main>`,
			".post", 5, "author,date,body\nann,1 May,Is it clear? Leith Hull"},
		{"one field with two classes", repeat(2, `<div class=hit><h3>Oar N</h3><b class=sale-price>$N</b></div>
			<div class=hit><h3>Fid N</h3><i class=usual-price>$N0</i></div>`), ".hit", 4, "title,price\nOar 1,$1"},
		{"wrappers that only some items have", repeat(2, `<div class=hit><h3>Oar N</h3><p>Ash N</p></div>
			<div class=hit><div class=inner><h3>Fid N</h3><p>Elm N</p></div></div>`),
			".hit", 4, "title,text\nOar 1,Ash 1"},
		{"a title whose words are spans", repeat(4, `<div class=hit><div class=title>
			<span>Cod</span> <span>N</span></div><p>Day N</p></div>`), ".hit", 4, "title,text\nCod 1,Day 1"},
		{"a rating in an attribute, and a route", repeat(4, `<div class=hit><h3>Oar N</h3>
			<div class=rating aria-valuenow=N></div><a href="#/pN">Open</a></div>`),
			".hit", 4, "title,link,rating\nOar 1,https://example.com/#/p1,1"},
		{"a product in structured data", `<script type=application/ld+json>[{"@type": "Product", "name": "Fid",
			"offers": {"price": 2}}, {"@type": "Product", "name": "Ash oar", "brand": {"name": "Yard"},
			"offers": [{"price": 49.5, "priceCurrency": "GBP"}]}]</script><h1>Ash oar</h1>` +
			repeat(9, "<p>"+sentence) + repeat(6, `<div class=hit><a href=/N>Lamp N</a> <i>$N</i></div>`),
			":root", 1, "name,price,currency,brand\nAsh oar,49.5,GBP,Yard"},
		{"a product in the markup", `<h1>Ash oar</h1><p><del>$60</del> <b class=price>$49.50</b></p>
			<button>Add to basket</button>` + repeat(9, "<p>"+sentence),
			":root", 1, "name,price,old_price\nAsh oar,$49.50,$60"},
		{"a product in a script", `<title>Ash oar</title><div id=root></div><script id=state type=application/json>
			{"page": {"product": {"title": "Ash oar", "price": {"amount": 49.5, "currency": "GBP"}}}}</script>`,
			":root", 1, "name,price,currency\nAsh oar,49.5,GBP"},
		{"goods that can be bought from their list", `<h1>Oars</h1>` + repeat(4,
			`<div class=hit><a href=/N>Oar N</a> <i>$N</i><button>Add to basket</button></div>`),
			".hit", 4, "title,link,price\nOar 1,https://example.com/1,$1"},
		{"nothing but a menu", `<nav><a href=/a>Home</a> <a href=/b>Map</a></nav><div>Closed</div>`, "body", 2,
			"text\nHome Map"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			starter, csv := scrape(t, test.page)
			lines := strings.Split(strings.TrimSpace(csv), "\n")
			_, pattern, _ := strings.Cut(starter, "\n[@ ")
			pattern, _, _ = strings.Cut(pattern, " @]")
			got := []string{pattern, fmt.Sprint(len(lines) - 1), strings.Join(lines[:min(2, len(lines))], "\n")}
			if diff := cmp.Diff([]string{test.selector, fmt.Sprint(test.rows), test.head}, got); diff != "" {
				t.Errorf("selector, rows and head (-want +got):\n%s\n%s", diff, starter)
			}
		})
	}
}

func TestTheMainTextOutlastsTheLimitOfFields(t *testing.T) {
	var marks string
	for _, letter := range "abcdefghijklmnopqrst" {
		marks += fmt.Sprintf("<span class=mark-%c>%[1]c N</span>", letter)
	}
	const review = "Stay N was calm. The beds were soft and the quay was near"
	_, csv := scrape(t, repeat(3, "<div class=hit><h3>Inn N</h3>"+marks+"<p>"+review+"</div>"))
	if !strings.Contains(csv, repeat(1, review)) || strings.Count(csv, ",") > 4*15 {
		t.Errorf("want at most 16 fields, with the review among them:\n%s", csv)
	}
}

func TestNotes(t *testing.T) {
	for markup, want := range map[string]string{
		`<script type=application/ld+json>{"@type": "Recipe"}</script><p>Soup`: "JSON-LD (Recipe)",
		`<div id=root></div><script src=app.js></script>`:                      "built by JavaScript",
		`<ul>` + repeat(4, "<li>Boat N") +
			`</ul><a rel=next href=2>more</a>`: `[@ a[rel~=next] @] { follow(this["href"]) }`,
		`<ul>` + repeat(4, "<li>Boat N") + `</ul><a href=2>Next ›</a>`:  `follow(this["href"])`,
		`<ul>` + repeat(4, "<li>Boat N") + `</ul><button>Next</button>`: "next_page(this)",
		`<form><input name=user><input type=password name=word></form>`: "--outline the same --auth FILE",
		``: "no list or table",
	} {
		if starter, _ := scrape(t, markup); !strings.Contains(starter, want) {
			t.Errorf("the outline of %s lacks %q:\n%s", markup, want, starter)
		}
	}
}

func BenchmarkStarter(b *testing.B) {
	const item = `<li class="hit post-N"><h3><a href=/N>Lamp N</a></h3><span class=price>$N</span></li>`
	for _, n := range []int{2000, 20000, 200000} {
		for _, shape := range []struct{ name, page string }{
			{"list", "<ul>" + repeat(n, item) + "</ul>"},
			{"table", "<table><tr><th>A<th>B" + repeat(n, "<tr><td><a href=/N>Lamp N</a><td>N") + "</table>"},
			{"deep", repeat(n/400, repeat(400, "<div><b>N</b><i>of</i>")+strings.Repeat("</div>", 400))},
		} {
			b.Run(fmt.Sprint(shape.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					if _, err := write(b, shape.page); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
