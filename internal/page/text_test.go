package page

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestTextAndLines(t *testing.T) {
	tests := []struct {
		markup string
		lines  []string
	}{
		{"", nil},
		{" a \n\t b&nbsp;&emsp;c ", []string{"a b c"}},
		{"<b>4</b><i>2</i><!--x--><x-y>nd</x-y>", []string{"42nd"}},
		{"a<br><br>b<p>c</p>d<hr>e", []string{"a", "b", "c", "d", "e"}},
		{"<table><tr><td>a<td>b<tr><th>c", []string{"a b", "c"}},
		{"<select><option>a<option>b", []string{"a", "b"}},
		{"<svg><text>a</text><text>b</text>", []string{"a", "b"}},
		{"a<noscript>b</noscript>", []string{"ab"}},
		{
			"a<script>x</script><style>x</style><template>x</template><iframe><p>x</iframe><p hidden>x</p>b",
			[]string{"ab"},
		},
		{
			"a<i style='color:red; DISPLAY : None !important; display:inline'>x</i><i style='/**/display:none'>x</i>",
			[]string{"a"},
		},
		{
			"<i style='display:none;display:inline'>a</i><i style='x-display:none'>b</i><i style='/*display:none*/'>c",
			[]string{"abc"},
		},
		{"a<pre>\n\nif x:  \n  <b>y\n\n</b>z\n\n</pre>b\nc", []string{"a", "if x:", "  y", "", "z", "b c"}},
	}
	for _, test := range tests {
		e := find(t, "<div>"+test.markup, "div")
		check(t, "lines of "+test.markup, e.Lines(), test.lines)
		check(t, "text of "+test.markup, e.Text(), strings.Join(strings.Fields(strings.Join(test.lines, " ")), " "))
	}
}

func TestTextOfTheElementItself(t *testing.T) {
	check(t, "script", find(t, "<script> a\n  <b> </script>", "script").Text(), " a\n  <b> ")
	check(t, "hidden", find(t, "<p hidden> a", "p").Text(), "a")
	check(t, "template", find(t, "<template>a</template>", "template").Text(), "")
	check(t, "inside pre", find(t, "<pre><code>a\n b", "code").Lines(), []string{"a", " b"})
	feed := find(t, "<rss><id>1</id><style hidden=''>H<sub>2</sub>O</style></rss>", "rss")
	check(t, "XML", feed.Lines(), []string{"1", "H2O"})
}

func TestIsHiddenAndIsInline(t *testing.T) {
	var hidden, inline []bool
	for _, e := range find(t, "<div><b>a</b><p style='DISPLAY: none'>b</p><script></script><br>", "div").Children() {
		hidden = append(hidden, e.IsHidden())
		inline = append(inline, e.IsInline())
	}
	check(t, "hidden", hidden, []bool{false, true, true, false})
	check(t, "inline", inline, []bool{true, false, true, false})
	check(t, "absent", Element{}.IsHidden(), false)
}

func TestOwnAndRawText(t *testing.T) {
	e := find(t, "<li><b>Size:</b> X<i>x</i>L<br>tall&nbsp;<script>f()</script><template>t</template><!--c-->", "li")
	check(t, "own", e.OwnText(), "XL tall")
	check(t, "raw", e.RawText(), "Size: XxLtall\u00A0f()")
}

func TestTextCollapsesLikeFields(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	alphabet := []rune("ab é\n\u00A0\u2009\x01")
	for range 2000 {
		runes := make([]rune, random.IntN(6))
		for i := range runes {
			runes[i] = alphabet[random.IntN(len(alphabet))]
		}
		check(t, string(runes), ParseHTML("<p>" + string(runes)).Root().Children()[1].Children()[0].Text(),
			strings.Join(strings.Fields(string(runes)), " "))
	}
}
