// Package editors_test holds the words in the editors' grammars to those of the language.
package editors_test

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/builtin"
	"hawk/internal/cli/version"
	"hawk/internal/lang/token"
)

type vocabulary struct{ Keywords, Builtins []string }

func (got vocabulary) check(t *testing.T) {
	t.Helper()
	want := vocabulary{Builtins: []string{"open"}} // written as a call, though it is a section
	for kind := token.FirstKeyword; kind <= token.LastKeyword; kind++ {
		want.Keywords = append(want.Keywords, kind.String())
	}
	for f := range builtin.All() {
		want.Builtins = append(want.Builtins, f.Name)
	}
	for _, words := range [][]string{want.Keywords, want.Builtins, got.Keywords, got.Builtins} {
		slices.Sort(words)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the grammar differs from the language (-language +grammar):\n%s", diff)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestVim(t *testing.T) {
	var got vocabulary
	for line := range strings.Lines(string(read(t, "vim/syntax/hawk.vim"))) {
		rest, ok := strings.CutPrefix(line, "syntax keyword ")
		if !ok {
			continue
		}
		switch words := strings.Fields(strings.ReplaceAll(rest, "[]", "")); words[0] {
		case "hawkSection", "hawkKeyword", "hawkThis":
			got.Keywords = append(got.Keywords, words[1:]...)
		case "hawkBuiltin":
			got.Builtins = append(got.Builtins, words[2:]...) // after "contained"
		}
	}
	got.check(t)
}

func TestTextMate(t *testing.T) {
	type rule struct {
		Match    string
		Patterns []rule
	}
	var grammar struct{ Repository map[string]rule }
	if err := json.Unmarshal(read(t, "vscode/syntaxes/hawk.tmLanguage.json"), &grammar); err != nil {
		t.Fatal(err)
	}
	alternatives := func(rules ...rule) (words []string) {
		for _, r := range rules {
			if m := regexp.MustCompile(`^\\b\(([\w|]+)\)`).FindStringSubmatch(r.Match); m != nil {
				words = append(words, strings.Split(m[1], "|")...)
			}
		}
		return words
	}
	vocabulary{
		Keywords: alternatives(grammar.Repository["keyword"].Patterns...),
		Builtins: alternatives(grammar.Repository["builtin"]),
	}.check(t)
}

func TestExtensionVersion(t *testing.T) {
	var manifest struct{ Version string }
	if err := json.Unmarshal(read(t, "vscode/package.json"), &manifest); err != nil {
		t.Fatal(err)
	}
	if manifest.Version != version.Number {
		t.Errorf("vscode/package.json has version %s, want %s", manifest.Version, version.Number)
	}
}
