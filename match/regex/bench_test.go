package regex

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

const twentyWords = "import|return|lambda|yield|async|await|except|finally|global|assert|" +
	"raise|while|break|continue|socket|thread|pickle|decimal|random|struct"

var benchRegexes = []struct{ name, src string }{
	{"literal", `Deprecated`},
	{"folded", `(?i)deprecated`},
	{"unit", `[0-9]+ (bytes|bits|ms)`},
	{"branches", `\d+ bytes|\d+ bits`},
	{"cyrillic", `(?i)ошибка`},
	{"email", `[\w.+-]+@[\w-]+\.[\w.]+`},
	{"words", twentyWords},
	{"lazy", `<em>.*?</em>`},
	{"dense", `\p{L}+`},
}

// generatePage returns about a megabyte of markup around the given words.
func generatePage(words string) string {
	g := newGenerator(0)
	common := strings.Fields(words)
	var page strings.Builder
	for page.Len() < 1<<20 {
		fmt.Fprintf(&page, `<p class="note" id="p%d">`, g.IntN(1000))
		for range 30 {
			page.WriteString(g.pick(common...) + " ")
		}
		page.WriteString(g.pick("", "", "", "", "Deprecated", "512 bytes", "ann@example.org", "<em>see</em>", "lambda"))
		page.WriteString("</p>\n")
	}
	return page.String()
}

func benchmarkAll(b *testing.B, src, text string) {
	re := mustCompile(b, src)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		for range re.All(text) {
		}
	}
}

func BenchmarkAll(b *testing.B) {
	for _, language := range []struct{ name, words string }{
		{"English", "the of a function is called with each value in this list " +
			"and may give an object or string from its module"},
		{"Russian", "функция вызывается для каждого значения в этом списке и может дать объект или строку из модуля"},
	} {
		page := generatePage(language.words)
		for _, r := range benchRegexes {
			b.Run(language.name+"/"+r.name, func(b *testing.B) { benchmarkAll(b, r.src, page) })
		}
	}
}

// The speed in MB/s should not fall as the text grows.
func BenchmarkHardCases(b *testing.B) {
	for _, size := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint("rescan/", size), func(b *testing.B) { benchmarkAll(b, `a|a*b`, strings.Repeat("a", size)) })
		b.Run(fmt.Sprint("prefix/", size), func(b *testing.B) { benchmarkAll(b, `\d_*@@`, strings.Repeat("@", size)) })
		b.Run(fmt.Sprint("thrash/", size), func(b *testing.B) { benchmarkAll(b, `a[ab]{20}\b`, randomAB(size)) })
	}
}

// In these texts the prefilter, or its rare byte, stops so often that it must be paused.
func BenchmarkBackoff(b *testing.B) {
	b.Run("prefilter", func(b *testing.B) { benchmarkAll(b, `\d{6}`, strings.Repeat("12345,22311,33345\n", 20_000)) })
	b.Run("rare byte", func(b *testing.B) { benchmarkAll(b, `;\d{4};`, strings.Repeat("1;22;333;4;55;6\n", 20_000)) })
}

func BenchmarkWordList(b *testing.B) {
	g := newGenerator(0)
	words := make([]string, 8000)
	for i := range words {
		words[i] = strconv.FormatUint(g.Uint64N(1<<40), 36)
	}
	benchmarkAll(b, strings.Join(words[:4000], "|"), generatePage(strings.Join(words, " ")))
}

func BenchmarkCompile(b *testing.B) {
	for _, r := range benchRegexes {
		b.Run(r.name, func(b *testing.B) {
			for b.Loop() {
				mustCompile(b, r.src).Matches("a text that is long enough for the prefilter to be built")
			}
		})
	}
}

func BenchmarkShortText(b *testing.B) {
	const text = "weight: 125 kg"
	re := mustCompile(b, `(\d+) (kg|lb)`)
	b.Run("Matches", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			re.Matches(text)
		}
	})
	b.Run("Compile", func(b *testing.B) {
		for b.Loop() {
			mustCompile(b, re.String()).Matches(text)
		}
	})
	b.Run("Groups", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			m, _ := re.Find(text)
			re.Groups(text, m)
		}
	})
}
