package builtin_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/builtin"
)

var update = flag.Bool("update", false, "rewrite the generated docs")

func TestReferenceIsCurrent(t *testing.T) { expectGenerated(t, "../../docs/builtins.md", reference()) }

func expectGenerated(t *testing.T, path, want string) {
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Errorf("run go generate ./internal/builtin (-want +got):\n%s", diff)
	}
}

// reference returns the page that documents the built-ins.
func reference() string {
	var b strings.Builder
	b.WriteString(introduction)
	b.WriteString("| topic | functions |\n|---|---|\n")
	for _, topic := range builtin.Topics() {
		var links []string
		for _, f := range topic.Funcs {
			heading := f.Name
			if topic.Brief {
				heading = topic.Title
			}
			links = append(links, fmt.Sprintf("[`%s`](#%s)", f.Name, anchor(heading)))
		}
		fmt.Fprintf(&b, "| %s | %s |\n", topic.Title, strings.Join(links, " "))
	}
	b.WriteString(strings.ReplaceAll(notation, "'", "`"))
	for _, topic := range builtin.Topics() {
		fmt.Fprintf(&b, "\n## %s\n", topic.Title)
		if topic.Brief {
			b.WriteString("\n| function | |\n|---|---|\n")
		}
		for _, f := range topic.Funcs {
			usage := "`" + strings.Join(f.Usage(), "`<br>`") + "`"
			if f.Reserved {
				f.Doc += " Reserved."
			}
			if topic.Brief {
				fmt.Fprintf(&b, "| %s | %s |\n", usage, f.Doc)
			} else {
				fmt.Fprintf(&b, "\n### %s\n\n%s\n\n%s\n\n```\n%s```\n", f.Name, usage, f.Doc, f.Example)
			}
		}
	}
	return b.String()
}

func anchor(heading string) string { return strings.ReplaceAll(strings.ToLower(heading), " ", "-") }

const introduction = `<!-- Generated from internal/builtin by go generate. Do not edit. -->

# Built-in functions

`

const notation = `
- An argument in '[ ]' may be left out. A missing element or match is 'this'.
- 'T' is one type throughout a signature, 'value' is anything, 'key' is an int or a string,
  and 'selector' is a string of CSS or XPath. An element or a match can stand for a table that is only read.
- A list is a table whose keys are 0, 1, 2 and so on. Positions count characters or entries from 0.
  A yes or no is the int 1 or 0.
- A search that fails gives the absent element or the absent match. 'exists' of it is 0,
  everything read from it is empty, and a further search fails too.
- A selector, regex, format or replacement that is written in the call is checked before the program runs.
- Only 'push' and 'delete' change an argument.
- In the examples, 'echo.example' stands for a site that answers with the method, the path and the body of the request.
- Your own function hides a built-in of the same name, unless that is marked as reserved.
`
