package page

import (
	"fmt"
	"strings"
	"testing"

	"hawk/match/css"
)

// BenchmarkGrowth reads each shape of page at two sizes. Time and memory should both grow tenfold.
func BenchmarkGrowth(b *testing.B) {
	set := css.NewSet(selector(b, "li:nth-child(2n), td:last-child"), selector(b, "h1 ~ *"), selector(b, ":has(> b) a"))
	for _, shape := range []struct{ name, start, unit string }{
		{"list", "<ul>", "<li><a href=/p>item</a> <b>1</b>"},
		{"nesting", "", "<div><font size=2>row<br>"},
		{"table", "<table>", "<tr><td rowspan=2>a<td colspan=2>b<tr><td>c<td><b>d</b>"},
		{"feed", "<rss>", "<item><title>a &amp; b</title><link/></item>"},
	} {
		for _, units := range []int{10_000, 100_000} {
			b.Run(fmt.Sprintf("%s/%d", shape.name, units), func(b *testing.B) {
				body := shape.start + strings.Repeat(shape.unit, units)
				b.ReportAllocs()
				for b.Loop() {
					d := load(b, body, Origin{}, Options{})
					d.SelectSet(set)
					d.Root().Text()
					if _, err := d.Root().First(selector(b, "table")).Rows(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkResolve(b *testing.B) {
	d := load(b, "", Origin{URL: pageURL}, Options{})
	refs := map[string]string{"plain": "../library/functions.html#print", "escaped": "../library/my functions.html"}
	for name, ref := range refs {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				d.Resolve(ref)
			}
		})
	}
}
