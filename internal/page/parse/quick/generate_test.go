package quick

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// A generator writes pages that are nearly well formed, so that they reach deep states.
// Each page draws on a few groups of names, so that their rules meet often.
type generator struct {
	choose func(n int) int // gives a number below n
	names  []string
	out    strings.Builder
}

var nameGroups = [...]string{
	"a b i p div",
	"a b big code em font i nobr s small strike strong tt u",
	"a b nobr font em span li button",
	"p div span address search dialog section h1 h2 pre listing hr br x-y X-Y",
	"article aside blockquote center details dir fieldset figcaption figure footer header hgroup main menu nav summary",
	"ul ol li dl dd dt p",
	"table tbody thead tfoot tr td th caption colgroup col",
	"table td form input script style template",
	"form button select option optgroup input hr textarea keygen",
	"html head body title base basefont bgsound link meta noscript noframes style script template",
	"html body br p",
	"template tr td div b",
	"svg g a font title desc foreignObject clipPath script style p br",
	"math mi mo mn ms mtext mglyph malignmark annotation-xml svg b",
	"ruby rb rp rt rtc",
	"object applet marquee param source track area embed img image wbr",
	"script style textarea title xmp iframe noembed frame sub var",
	"frameset frame noframes html p plaintext",
}

var attributeSamples = [...]string{
	" id=1", " id=2", " ID='1'", ` class="a b"`, " z", " a = b", " b=", "/", " /", " =", ` c="&amp;&lt"`, " d=x/",
	" href=?a&copy=1&not&notit;&semi;&#65=", " type=hidden", " color=red", " encoding=text/html", " viewbox=1",
	" xlink:href=a", " definitionURL=u", ` e="1"f='>'`, " dataX=\n1", " \x00=\x00",
}

var textSamples = [...]string{
	"x", "y z", " ", "\n", "\n\n", " x", "\t\f", "é", "<", "< ", ">", "&", "&amp;", "&nbsp", "&notit;", "&#10;",
	"&#13;", "&#32;", "&#x80;", "&#0;", "&#xD800;", "&#99999999999;", "&#", "&#x;", "&#1a;", "&fjlig;", "&nGt;",
	"<!--c-->", "<!-->", "<!--->", "<!--&lt;--!>", "<!---!>-->", "<?x>", "<!x>", "</>", "</ x>", "<![CDATA[<b>&lt;]]]>",
	"<![CDATA[]]>", "<!DOCTYPE html>", "<script><!--<script></script>--></script>", "<script><!--<1<script></script>",
	"&gt;&quot;&nbsp;", "<b><b><b><b>", "<i><u><s><em><span><div>", "<div><p><div><li><div><div><div><div><div>",
	"\x00", "\r\n", "<!--\x00\r-->", "<x\x00>",
}

var doctypeSamples = [...]string{
	"", "<!doctype html>", " <!DOCTYPE html>\n", "<!doctype>",
	`<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.01 Transitional//EN">`,
}

func generate(choose func(n int) int) string {
	g := generator{choose: choose}
	for range 1 + choose(4) {
		g.names = append(g.names, strings.Fields(g.pick(nameGroups[:]))...)
	}
	g.out.WriteString(g.pick(doctypeSamples[:]))
	for range 1 + choose(8) {
		g.content(4)
	}
	text := g.out.String()
	if choose(10) == 9 {
		text = text[:len(text)-choose(min(len(text), 20)+1)]
	}
	return text
}

func (g *generator) pick(from []string) string { return from[g.choose(len(from))] }

func (g *generator) content(depth int) {
	name := g.pick(g.names)
	switch choice := g.choose(10); {
	case choice < 2:
		g.out.WriteString(g.pick(textSamples[:]))
	case choice < 4:
		g.tag("</", name)
	case choice < 6 || depth == 0:
		g.tag("<", name)
	default:
		g.tag("<", name)
		if name == "table" {
			g.tag("<", g.pick([]string{"td", "th", "tr", "caption"}))
		}
		for range g.choose(5) {
			g.content(depth - 1)
		}
		g.tag("</", name)
	}
}

func (g *generator) tag(opening, name string) {
	g.out.WriteString(opening + name)
	for g.choose(5) == 4 {
		g.out.WriteString(g.pick(attributeSamples[:]))
	}
	g.out.WriteString(">")
}

func TestGeneratedPages(t *testing.T) {
	const pages = 20_000
	random := rand.New(rand.NewPCG(1, 2))
	var arena Arena
	same := 0
	for range pages {
		if compare(t, generate(random.IntN), &arena) {
			same++
		}
	}
	if same < pages*97/100 {
		t.Errorf("only %d of %d are the same", same, pages)
	}
}

// The index must find what a walk down the whole stack would, however the stack has changed.
func TestIndex(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	tags := []atom.Atom{atom.B, atom.Div, atom.Form, atom.H1, atom.Li, atom.Span, atom.Td}
	b := builder{open: []element{{node: new(html.Node)}}, copiesLeft: math.MaxInt}
	for range 5000 {
		name := nameOf(tags[random.IntN(len(tags))])
		i := random.IntN(len(b.open))
		switch random.IntN(4) {
		case 0:
			b.popThrough(i)
		case 1:
			b.remove(b.open[i].node)
		case 2:
			for range random.IntN(reach) {
				b.push(new(html.Node), atom.Var, nameOf(atom.Var).is)
			}
		}
		b.push(new(html.Node), name.tag, name.is)
		wanted := trait{tag: tags[random.IntN(len(tags))], is: sought[random.IntN(len(sought))] &^ name.is}
		want := len(b.open) - 1
		for want > 0 && !b.open[want].has(wanted) {
			want--
		}
		if got := b.topmost(wanted); got != want {
			t.Fatalf("%v: got %d, want %d, of %d", wanted, got, want, len(b.open))
		}
	}
}

// FuzzParse compares on the fuzzer's text, and on generated pages with that text put into them.
func FuzzParse(f *testing.F) {
	for i, text := range textSamples {
		f.Add(uint64(i), text)
	}
	for i, attribute := range attributeSamples {
		f.Add(uint64(i), "<svg"+attribute+"><a"+attribute+">x")
	}
	f.Fuzz(func(t *testing.T, seed uint64, text string) {
		var arena Arena
		compare(t, text, &arena)
		random := rand.New(rand.NewPCG(seed, uint64(len(text))))
		for range 10 {
			page := generate(random.IntN)
			compare(t, page, &arena)
			at := random.IntN(len(page) + 1)
			compare(t, page[:at]+text+page[at:], &arena)
		}
	})
}
