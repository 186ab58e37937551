package scriptdata

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/data/json"
	"hawk/internal/page"
)

// dataOf gives the data in markup as JSON without its quotes.
func dataOf(t *testing.T, markup string) string {
	t.Helper()
	text, err := json.Append(nil, Of(page.ParseHTML(markup)).Value())
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), `"`, "")
}

func script(code string) string { return "<script>" + code + "</script>" }
func nuxt(list string) string {
	return "<script type=application/json id=__NUXT_DATA__>" + list + "</script>"
}

func next(pieces ...string) string {
	markup := script("(self.__next_f=self.__next_f||[]).push([0]);self.__next_f.push([2,null])")
	for _, piece := range pieces {
		markup += script("self.__next_f.push([1," + strconv.Quote(piece) + "])")
	}
	return markup
}

var tests = []struct{ markup, want string }{
	{"<p>none<script></script><script type=importmap>{}</script><script type=text/template>a = 1</script>", "{}"},
	{`<script type=application/json id=__NEXT_DATA__>{"a": "$1"}</script>`, "{__NEXT_DATA__:{a:$1}}"},
	{
		"<script type=application/json>[1]</script><script type=application/json>[2]</script>",
		"{application/json:[1],application/json#2:[2]}",
	},
	{script("var a = 1, b = 'x'\nlet c = [!0]\nconst d = {e: -2.5}"), "{a:1,b:x,c:[true],d:{e:-2.5}}"},
	{script(`window.a = JSON.parse('{"b": 1}'); self["c"] = "[2]"; d = e = 3`), "{a:{b:1},c:[2],e:3}"},
	{script("var a = a || {}; a.b = 1; a.c['d'] = 2; a[i] = 3; a = a || {}; f().g = 4"), "{a:{b:1,c:{d:2}}}"},
	{script("a = null; a = {b: 1}; a = {b: 2}"), "{a:{b:1},a#2:{b:2}}"},
	{script("a = 1 + 2; b = 'x'.length; c = [1].map(f); d == 1; e += 1; f = g => 1; h = 2 * i; j <= 3"), "{}"},
	{
		script("a = {b: f(1, {c: 2}), d() { return '}' }, ...e, g, h: [i, 3], j: 4 + k, l: /[/,}]/, m: 5}"),
		"{a:{h:[null,3],m:5}}",
	},
	{script("// a = 1\n/* b = 2 */ f('c = 3', /'d = 4/, `\ne = 5`); g = 6"), "{g:6}"},
	{script("if (x) { a = 1; window.b = 2; var c = {d: 3}, e = [] } f = 4"), "{b:2,c:{d:3},f:4}"},
	{script("(a = a || []).push({b: 1}); a.push({b: 2}, [3]); c.push([4]); d = 5"), "{a:[{b:1},{b:2},[3]],c:[[4]],d:5}"},
	{
		script(`window.__NUXT__=(function(a,b,$){b.c=a;b.self=b;$[0]=a;return {d:[a,b],e:$}}(7,{},Array(1)));f=1`),
		"{__NUXT__:{d:[7,{c:7,self:null}],e:[7]},f:1}",
	},
	{
		nuxt(`[["Reactive",1],{"a":2,"b":3,"c":-1,"d":4,"e":5,"f":7,"g":0,"h":8,"i":10},49,[2,2],["Set",2],["Map",6,2],
			"k",["Date","2026-03-03"],["EmptyRef",9],"false",["Ref",10]]`),
		"{__NUXT_DATA__:{a:49,b:[49,49],c:null,d:[49],e:{k:49},f:2026-03-03,g:null,h:false,i:null}}",
	},
	{
		next("1:I[5,[]]\n:HL[\"a\"]\n2:T4,$é\n3:{\"pri", "ce\":\"$$5\"}\n",
			"0:[\"$\",\"$L1\",null,{\"a\":\"$2\",\"b\":\"$L3\"}]\n"),
		`{__next_f:{0:[$,$L1,null,{a:$é\n,b:{price:$5}}]}}`,
	},
	{
		next(`0:["$","p",null,{"a":[7],"b":"$0:props:a:0","c":"$Q1","d":"$undefined","e":"$D2026","f":"$n8"}]` +
			"\n1:[[\"k\",\"$@2\"]]\n2:9\n"),
		"{__next_f:{0:[$,p,null,{a:[7],b:7,c:{k:9},d:null,e:2026,f:8}]}}",
	},
	{next("1:{\"a\":\"$2\"}\n2:{\"b\":\"$1\"}\n3:\"$3\"\n"), "{__next_f:{1:{a:{b:null}},3:null}}"},
}

func TestData(t *testing.T) {
	for _, test := range tests {
		if diff := cmp.Diff(test.want, dataOf(t, test.markup)); diff != "" {
			t.Errorf("%s\n(-want +got):\n%s", test.markup, diff)
		}
	}
}

func TestReferencesThatDoubleStaySmall(t *testing.T) {
	var list, rows, code strings.Builder
	for i := range 60 {
		fmt.Fprintf(&list, "[%d,%[1]d],", i+1)
		fmt.Fprintf(&rows, "%x:[\"$%x\",\"$%[2]x\"]\n", i, i+1)
		fmt.Fprintf(&code, "a%d=[a%d,a%[2]d];", i+1, i)
	}
	for _, markup := range []string{
		nuxt("[" + list.String() + `"end"]`),
		next(rows.String() + "3c:\"end\"\n"),
		script("__NUXT__=(function(a0){" + code.String() + "return a60}('end'))"),
	} {
		if data := dataOf(t, markup); len(data) > 4<<20 || !strings.Contains(data, "end") {
			t.Errorf("%.60s gives %d bytes: %.60s", markup, len(data), data)
		}
	}
}

func TestDamagedScriptsGiveDataThatCanBeWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		a, b := tests[random.IntN(len(tests))].markup, tests[random.IntN(len(tests))].markup
		dataOf(t, a[:random.IntN(len(a))]+b[random.IntN(len(b)):])
	}
	dataOf(t, script("a="+strings.Repeat("[", 20_000)+strings.Repeat("]", 20_000)))
	dataOf(t, script(strings.Repeat("a.", 20_000)+"b=1"))
}
