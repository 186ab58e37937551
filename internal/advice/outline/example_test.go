package outline_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const productPage = `<meta property="og:image" content="https://example.com/NAME.jpg">
	<script type=application/ld+json>{"@type": "Product", "gtin": "40COST", "offers": [{"sku": "s-COST"}]}</script>
	<ul class=breadcrumb><li><a href=/>Home</a><li><a href=/gear>Gear</a><li><a href=/p>NAME</a></ul>
	<h1>NAME</h1><div class=price>$COST<sup>50</sup></div>
	<table>EXTRA<tr><th>Boxed weight<td>99 kg<tr><th>Weight<td>COST kg<tr><th>Colour<td>red</table>
	<p>EXTRA<b>Maker:</b> Yard COST<br><b>Made in:</b> Leith</p>`

func product(name, cost, extra string) string {
	return strings.NewReplacer("NAME", name, "COST", cost, "EXTRA", extra).Replace(productPage)
}

func TestByExample(t *testing.T) {
	cards := repeat(3, `<div class=card><h2><a href="/p?id=N" title="Oar N, in ash">Oar N…</a></h2>
		<p class=note>It’s “N” by  E=mcN</p><span class=price>$N,000.50</span><img src=/N.jpg></div>`)
	tests := []struct {
		name     string
		page     string
		examples []string
		want     string // the CSV, with ";" for each line's end
	}{
		{"fields from different items", site(cards), []string{"t=Oar 1…", "price=$3,000.50"},
			`t,price;Oar 1…,"$1,000.50";Oar 2…,"$2,000.50";Oar 3…,"$3,000.50"`},
		{"a start, with other quotes, case and spaces", site(cards), []string{`n=it's "2"BY`},
			"n;It’s “1” by E=mc1;It’s “2” by E=mc2;It’s “3” by E=mc3"},
		{"attributes and links, without names", cards, []string{"/p?id=2", "https://shop.example/2.jpg"},
			"link,image;https://example.com/p?id=1,https://example.com/1.jpg;" +
				"https://example.com/p?id=2,https://example.com/2.jpg;" +
				"https://example.com/p?id=3,https://example.com/3.jpg"},
		{"the attribute that has the whole title", cards, []string{"t=Oar 2, in ash"},
			`t;"Oar 1, in ash";"Oar 2, in ash";"Oar 3, in ash"`},
		{"a bare number", cards, []string{"cost=2000.5"}, "cost;1000.5;2000.5;3000.5"},
		{"text with an equals sign", "<ul>" + repeat(2, "<li>x=N") + "</ul>", []string{"x=2"}, "text;x=1;x=2"},
		{"a list that ranks last", cards + "<footer>" + repeat(2, "<a href=/N>Port N</a>") + "</footer>",
			[]string{"port=Port 2"}, "port;Port 1;Port 2"},
		{"a missing field stays empty", repeat(2, `<li><h3>Oar N</h3><span class=stock>N left</span>`) +
			`<li><h3>Fid</h3><span class=badge>New</span><span class=stock>9 left</span>`,
			[]string{"t=Fid", "badge=New"}, "t,badge;Oar 1,;Oar 2,;Fid,New"},
		{"cells", `<table><tr><th>Port<th>Low<th>High` + repeat(3, `<tr><td>Quay N<td>N<td>N`) + `</table>`,
			[]string{"Quay 2", "high=2"}, "port,high;Quay 1,1;Quay 2,2;Quay 3,3"},
		{"one column", `<table><tr><th>Port<th>High` + repeat(3, `<tr><td>Quay N<td>N:10`) + `</table>`,
			[]string{"2:10"}, "high;1:10;2:10;3:10"},
		{"a table with other columns", `<table class=t><tr><th>Port<th>High` + repeat(2, `<tr><td>Quay N<td>N:10`) +
			`</table><table class=t><tr><th>Boat<th>Crew` + repeat(2, `<tr><td>Tug N<td>N`) + `</table>`,
			[]string{"Quay 1", "2:10"}, "port,high;Quay 1,1:10;Quay 2,2:10"},
		{"one of an item's few details", repeat(3, `<div class=hit><h3>Oar N</h3><ul><li>N m<li>Ash N</ul></div>`),
			[]string{"wood=Ash 2"}, "wood;Ash 1;Ash 2;Ash 3"},
		{"one text under two names", repeat(3, `<li><h3>Oar N</h3><i>N m</i>`), []string{"a=Oar 1", "b=Oar 1"},
			"a,b;Oar 1,Oar 1;Oar 2,Oar 2;Oar 3,Oar 3"},
		{"cards laid out by a table", "<table>" + repeat(2, `<tr><td><a href=/>Oar N</a><br><b>$N</b>
			<td><a href=/>Fid N</a><br><b>$N0</b>`) + "</table>", []string{"t=Fid 1", "p=$10"},
			"t,p;Oar 1,$1;Fid 1,$10;Oar 2,$2;Fid 2,$20"},
		{"rows in pairs, with examples from different pairs", "<table>" + repeat(3, `<tr class=story><td>N.<td>Gale N
			<tr><td><td class=sub><i class=score>N0 points</i> <a href=/u>crewN</a><tr class=gap>`) + "</table>",
			[]string{"t=Gale 2", "n=30", "by=crew1"}, "t,n,by;Gale 1,10,crew1;Gale 2,20,crew2;Gale 3,30,crew3"},
		{"cells that span rows", `<table><tr><th>Sea<th>Port<tr><td rowspan=2>North<td>Leith<tr><td>Hull</table>`,
			[]string{"sea=North", "port=Hull"}, "sea,port;North,Leith;North,Hull"},
		{"siblings", "<dl>" + repeat(3, `<dt>Knot N<dd>Holds N`) + "</dl>", []string{"a=Knot 1", "b=Holds 2"},
			"a,b;Knot 1,Holds 1;Knot 2,Holds 2;Knot 3,Holds 3"},
		{"siblings that may be missing", `<h3>A</h3><p class=fee>£1</p><h3>B</h3><p class=note>x</p><p class=fee>£2</p>
			<h3>C</h3><h3>D</h3><p class=fee>£4</p>`, []string{"t=B", "fee=£2"}, "t,fee;A,£1;B,£2;C,;D,£4"},
		{"labels in any order", repeat(2, `<li><b>Port:</b> Quay N<br><b>Crew:</b> N`) + `<li><b>Crew:</b> 9`,
			[]string{"Quay 1", "crew=2"}, "port,crew;Quay 1,1;Quay 2,2;,9"},
		{"pieces of a line", repeat(2, `<li><h3>Cup N</h3><p>Quay N · Class N</p><i>by Ann N</i>`),
			[]string{"class=Class 1", "who=Ann 2"}, "class,who;Class 1,Ann 1;Class 2,Ann 2"},
		{"all of a text that starts so", repeat(2,
			`<article><h2>Log N</h2><div class=entry><p>Day N was calm.<p>Fog.</div>
			</article>`), []string{"text=Day 1 was"}, "text;Day 1 was calm. Fog.;Day 2 was calm. Fog."},
		{"the heading of a section", repeat(2, "<h2>Deck N</h2><ul><li><b>AN</b><i>1N</i><li><b>BN</b><i>2N</i></ul>"),
			[]string{"deck=Deck 1", "a=A1", "n=11"}, "deck,a,n;Deck 1,A1,11;Deck 1,B1,21;Deck 2,A2,12;Deck 2,B2,22"},
		{"the current price, from a sale", salePage, []string{"t=Oar", "price=$5"}, "t,price;Oar,$5;Fid,$7;Pin,$2"},
		{"the current price, from no sale", salePage, []string{"t=Fid", "price=$7"}, "t,price;Oar,$5;Fid,$7;Pin,$2"},
		{"two examples of a field", `<li><h3>A</h3><i class=by>Ann</i><li><h3>B</h3><i class=guest>Bo</i>`,
			[]string{"t=A", "who=Ann", "who=Bo"}, "t,who;A,Ann;B,Bo"},
		{"a date that starts a text", repeat(3, `<li><h3>Post N</h3><p>2014.03.0N UP</p>`),
			[]string{"t=Post 2", "date=2014.03.02"}, "t,date;Post 1,2014.03.01;Post 2,2014.03.02;Post 3,2014.03.03"},
		{"the middle of a text", repeat(3, `<li><h3>Paper N</h3><p>Cited N times by Ann N of Leith, in N9 places</p>`),
			[]string{"who=Ann 2", "n=29"}, "who,n;Ann 1,19;Ann 2,29;Ann 3,39"},
		{"a part of a link", repeat(2, `<li><a href="/p?id=N7&x=y">Oar N</a>`), []string{"id=27"}, "id;17;27"},
		{"a lead card", `<main><section class=lead><h2><a href=/0>Gale</a></h2><p class=lead-by>Ann</p></section>` +
			repeat(4, `<div class=hit><h3><a href=/N>Fog N</a></h3><p class=by>Bo N</p></div>`) + `</main>`,
			[]string{"t=Gale", "by=Ann"}, "t,by;Gale,Ann;Fog 1,Bo 1;Fog 2,Bo 2;Fog 3,Bo 3;Fog 4,Bo 4"},
		{"JSON that a script passes on", `<script>start("shop", {"hits": [{"id": "a1"}, {"id": "b2"}]})</script>`,
			[]string{"b2"}, "id;a1;b2"},
		{"options", "<select>" + repeat(2, "<option value=pN>Port N") + "</select>", []string{"id=p2", "name=Port 2"},
			"id,name;p1,Port 1;p2,Port 2"},
		{"a feed", "<rss><channel>" + repeat(2, "<item><title>Gale N</title><dc:creator>Desk N</dc:creator></item>") +
			"</channel></rss>", []string{"Gale 1", "Desk 2"}, "title,author;Gale 1,Desk 1;Gale 2,Desk 2"},
		{"lists within a list in a script", `<script>var a = [1, 2]; window.shop = {aisles: [` +
			repeat(2, `{name: "Aisle N", items: [{t: "Oar N", cost: {n: N.5}}, {ad: 1},
			{t: "Fid N", cost: {n: N}}]},`) +
			`]}</script>`, []string{"t=Fid 2", "price=$1.50", "aisle=Aisle 1"},
			"t,price,aisle;Oar 1,1.5,Aisle 1;Fid 1,1,Aisle 1;Oar 2,2.5,Aisle 2;Fid 2,2,Aisle 2"},
		{"objects under their ids", `<h1>Oar</h1><script id=state type=application/json>
			{"byId": {"p1": {"name": "Oar", "sku": "x\u00e9"}, "p2": {"name": "Fid", "sku": "y"}}}</script>`,
			[]string{"Oar", "xé"}, "name,sku;Oar,xé;Fid,y"},
		{"structured data", `<script type=application/ld+json>{"@type": "ItemList", "itemListElement": [
			{"item": {"@type": "Event", "name": "Cup"}}, {"item": {"@type": "Event", "name": "Fair"}}]}</script>`,
			[]string{"Fair"}, "name;Cup;Fair"},
		{"JSON in attributes", repeat(2, `<div data-item='{"sku": "sN"}'></div>`), []string{"s2"}, "sku;s1;s2"},
		{"an input that is JSON", `{"hits": [{"id": "a"}, {"id": "b"}]}`, []string{"b"}, "id;a;b"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			program, err := write(t, test.page, test.examples...)
			if err != nil {
				t.Fatal(err)
			}
			got := strings.ReplaceAll(strings.TrimSuffix(run(t, program, test.page, "csv"), "\n"), "\n", ";")
			if diff := cmp.Diff(test.want, got); diff != "" {
				t.Errorf("records (-want +got):\n%s\n%s", diff, program)
			}
		})
	}
}

const salePage = `<div class=hit><h3>Oar</h3><p class=price>` +
	`<span class=price-old>$9</span> <span class=price-new>$5</span>
	</div><div class=hit><h3>Fid</h3><p class=price>$7</div><div class=hit><h3>Pin</h3><p class=price>$2</div>`

func TestByExampleHoldsOnPagesLikeIt(t *testing.T) {
	for want, examples := range map[string][]string{
		"title,price,weight\nFid,7.5,7 kg\n":                {"Ash oar", "price=$24.50", "24 kg"},
		"weight\n7 kg\n":                                    {"weight=24 kg"},
		"maker,image\nYard 7,https://example.com/Fid.jpg\n": {"Yard 24", "https://example.com/Ash oar.jpg"},
		"title,gtin,sku\nFid,407,s-7\n":                     {"Ash oar", "4024", "s-24"},
	} {
		program, err := write(t, product("Ash oar", "24", ""), examples...)
		if err != nil {
			t.Fatal(err)
		}
		other := product("Fid", "7", "<tr><th><b>Size:</b><td>2<br>")
		if got := run(t, program, other, "csv"); got != want {
			t.Errorf("got %q, want %q, from\n%s", got, want, program)
		}
	}
}

func TestExampleErrors(t *testing.T) {
	page := repeat(3, "<li><h3>Spotting scope N</h3><b>N00</b>") +
		`<script>ids = ["a1", "a2", "a3"]</script><p>Harbour shop`
	for want, examples := range map[string][]string{
		`"Spoting scope 2" is not on the page; the nearest text is "Spotting scope 2"`: {"t=Spoting scope 2"},
		`the nearest text is "200"`: {"20"},
		`"t= " has no text`:         {"t= "},
		`"" has no text`:            {""},
		`no program gives back all`: {"Harbour shop", "a2"},
	} {
		if _, err := write(t, page, examples...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", examples, err, want)
		}
	}
}
