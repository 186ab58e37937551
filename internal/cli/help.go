package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// Summary says what hawk is, in a line.
const Summary = "AWK for web pages: CSS selectors and regexes, paired with actions"

// An Example is a command line, and what it is for.
type Example struct{ Command, Purpose string }

// Examples returns the commands that the help and the man page start with.
func Examples() []Example {
	return []Example{
		{`hawk '[@ h1 @]' page.html`, "the text of each h1"},
		{`curl -s URL | hawk '[@ a @] { print(this["href"]) }'`, "every link"},
		{`hawk --outline page.html > prog.hawk`, "write a first scraper"},
		{`hawk -o csv prog.hawk site/ crawl.warc.gz URL`, "records from many pages"},
	}
}

// Help returns the text of --help, which has every flag under its heading.
func Help() string {
	var b strings.Builder
	writeSynopsis(&b)
	heading := ""
	Flags(&Options{}).VisitAll(func(f *pflag.Flag) {
		if group := f.Annotations[Group][0]; group != heading {
			heading = group
			fmt.Fprintf(&b, "\n%s:\n", heading)
		}
		writeFlag(&b, f)
	})
	return b.String()
}

// commonFlags are those that -h shows. It fits a screen of 24 lines, with a prompt below it.
var commonFlags = []string{
	"var", "format", "outline", "example", "explain", "base", "header", "cookies", "delay", "connections",
	"max-pages", "cache", "render", "help",
}

// Usage returns the text of -h.
func Usage() string {
	var b strings.Builder
	writeSynopsis(&b)
	Flags(&Options{}).VisitAll(func(f *pflag.Flag) {
		if slices.Contains(commonFlags, f.Name) {
			writeFlag(&b, f)
		}
	})
	return b.String()
}

func writeSynopsis(b *strings.Builder) {
	for _, e := range Examples() {
		fmt.Fprintf(b, "%-54s # %s\n", e.Command, e.Purpose)
	}
	b.WriteString("\nUsage: hawk [FLAGS] PROGRAM [FILE | FOLDER | ARCHIVE | URL | -]...\n")
}

func writeFlag(b *strings.Builder, f *pflag.Flag) {
	value, usage := pflag.UnquoteUsage(f)
	short := "   "
	if f.Shorthand != "" {
		short = "-" + f.Shorthand + ","
	}
	if def := Default(f); def != "" && f.Annotations[Choices] == nil {
		usage += " (" + def + ")"
	}
	fmt.Fprintf(b, "%s %-19s %s\n", short, "--"+f.Name+" "+value, usage)
}
