package markdown

import (
	"flag"
	"html"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"hawk/internal/page"
)

var samples = flag.Int("samples", 3000, "how many generated fragments to pass through cmark-gfm")

// fragment makes nested markup whose text looks like Markdown.
func fragment(random *rand.Rand, depth int, inline bool) string {
	words := strings.Fields(`a b é 語 € 1 2. 3) - + = # * ** _ ~ | \ [ ] ( ) ! < > & &amp; " . : --- <b> a_b ` +
		"` ``` http://u.example/~a_ www.u.example/* https://u.example/a")
	tags := strings.Fields("b i s code sup a p h2 blockquote ul ol pre table")
	if inline {
		tags = tags[:6]
	}
	var b strings.Builder
	for range 1 + random.IntN(4) {
		switch choice := random.IntN(12); {
		case choice < 5 || depth == 0:
			b.WriteString(html.EscapeString(words[random.IntN(len(words))]))
		case choice < 7:
			b.WriteString(" ")
		case choice == 7:
			b.WriteString([]string{"<br>", "<img src=/i alt=*>"}[random.IntN(2)])
		default:
			b.WriteString(element(random, tags[random.IntN(len(tags))], depth-1))
		}
	}
	return b.String()
}

func element(random *rand.Rand, tag string, depth int) string {
	inner := func() string { return fragment(random, depth, tag != "blockquote" && tag != "ul" && tag != "ol") }
	switch tag {
	case "a":
		return "<a href=/l>" + inner() + "</a>"
	case "ul", "ol":
		return "<" + tag + "><li>" + inner() + "<li>" + inner() + "</" + tag + ">"
	case "table":
		return "<table><tr><th>" + inner() + "<th>x<tr><td>y<td>" + inner() + "</table>"
	}
	return "<" + tag + ">" + inner() + "</" + tag + ">"
}

func TestARendererShowsTheSameText(t *testing.T) {
	if _, err := exec.LookPath("cmark-gfm"); err != nil {
		t.Skip("cmark-gfm is not installed")
	}
	const separator = "\n\n<!--next-->\n\n"
	random := rand.New(rand.NewPCG(1, 2))
	var markups, texts []string
	for range *samples {
		markup := fragment(random, 3, false)
		markups = append(markups, markup)
		texts = append(texts, Of(page.ParseHTML(markup).Root()))
	}
	renderer := exec.Command("cmark-gfm", "--unsafe", "-e", "table", "-e", "autolink", "-e", "strikethrough")
	renderer.Stdin = strings.NewReader(strings.Join(texts, separator))
	out, err := renderer.Output()
	rendered := strings.Split(string(out), strings.TrimSpace(separator))
	if err != nil || len(rendered) != len(markups) {
		t.Fatalf("got %d of %d fragments back, and the error %v", len(rendered), len(markups), err)
	}
	for i, markup := range markups {
		if got, want := page.ParseHTML(rendered[i]).Root().Text(), page.ParseHTML(markup).Root().Text(); got != want {
			t.Errorf("%s\nis written as %q,\nwhich shows %q,\nand not     %q", markup, texts[i], got, want)
		}
	}
}
