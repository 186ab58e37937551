package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"hawk/internal/builtin"
)

// updateGrammars rewrites the list of built-ins in each editor's grammar. The rest of a grammar is not generated.
func updateGrammars(folder string) error {
	var names []string
	for f := range builtin.All() {
		names = append(names, f.Name)
	}
	vim := filepath.Join(folder, "vim/syntax/hawk.vim")
	if err := replaceIn(vim, `contained print .*`, vimKeywords(names)); err != nil {
		return err
	}
	textMate := filepath.Join(folder, "vscode/syntaxes/hawk.tmLanguage.json")
	return replaceIn(textMate, `\(open\|[\w|]+\)`, "(open|"+strings.Join(names, "|")+")")
}

func vimKeywords(names []string) string {
	// Vim takes "contains" for an option, so the grammar spells that name in a line of its own.
	names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "contains" })
	return "contained " + strings.Join(names, " ")
}

func replaceIn(path, pattern, replacement string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	list := regexp.MustCompile(pattern)
	if !list.Match(text) {
		return fmt.Errorf("%s has no list of built-ins", path)
	}
	return os.WriteFile(path, list.ReplaceAllLiteral(text, []byte(replacement)), 0o644)
}
