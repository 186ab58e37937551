package cli

import (
	"cmp"
	"fmt"
	"strings"

	"hawk/docs"
	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/habit"
	"hawk/internal/text/spell"
)

// Reference returns the text of --reference: the whole page, or else the entries of the built-ins that are named.
func Reference(names []string) (string, error) {
	if len(names) == 0 {
		return docs.Reference, nil
	}
	entries := make([]string, len(names))
	for i, name := range names {
		f := builtin.Lookup(name)
		if f == nil {
			return "", noSuchBuiltin(name)
		}
		entries[i] = fmt.Sprintf("%s\n\n%s\n\n%s", strings.Join(f.Usage(), "\n"), f.Doc, f.Example)
	}
	return strings.Join(entries, "\n"), nil
}

func noSuchBuiltin(name string) error {
	var names []string
	for f := range builtin.All() {
		names = append(names, f.Name)
	}
	err := diag.Errorf("there is no built-in named %s", diag.Quote(name))
	if near := cmp.Or(habit.Function(name), spell.Nearest(name, names)); near != "" {
		return err.Hintf("did you mean %s?", near)
	}
	return err.Hintf("with no name, --reference lists them all")
}
