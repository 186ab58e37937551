// Generate writes the man page and the shell completions under share/, and the lists of built-ins in the
// editors' grammars, from the flags in [hawk/internal/cli] and the built-ins in [hawk/internal/builtin]:
//
//	go generate ./tools/generate
//
// Each file is a template over one [command]. The files are committed, so that a clone
// has them, and a test fails when they are out of date.
package main

//go:generate go run . ../..

import (
	"bytes"
	"embed"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strings"
	"text/template"
)

//go:embed all:templates
var templates embed.FS

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: generate ROOT")
	}
	files, err := render(describe())
	if err != nil {
		log.Fatal(err)
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(os.Args[1], "share", name), text, 0o644); err != nil {
			log.Fatal(err)
		}
	}
	if err := updateGrammars(filepath.Join(os.Args[1], "editors")); err != nil {
		log.Fatal(err)
	}
}

// render returns the content of each file, by name.
func render(c command) (map[string][]byte, error) {
	set, err := template.New("").Funcs(template.FuncMap{
		"join": strings.Join, "roff": roff, "zsh": zshDescription, "fish": fishQuoted,
	}).ParseFS(templates, "templates/*.tmpl")
	if err != nil {
		return nil, err
	}
	entries, err := fs.ReadDir(templates, "templates")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, entry := range entries {
		var text bytes.Buffer
		if err := set.ExecuteTemplate(&text, entry.Name(), c); err != nil {
			return nil, err
		}
		files[strings.TrimSuffix(entry.Name(), ".tmpl")] = text.Bytes()
	}
	return files, nil
}

// roff escapes a line of text. Left alone, dashes and quotes would be typeset, and could not be pasted into a shell.
func roff(s string) string {
	s = strings.NewReplacer(
		`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "`", `\(ga`, "^", `\(ha`, "~", `\(ti`,
	).Replace(s)
	if strings.HasPrefix(s, ".") {
		return `\&` + s
	}
	return s
}

// zshDescription escapes text for the brackets of an _arguments spec in single quotes.
func zshDescription(s string) string {
	return strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, ":", `\:`, "'", `'\''`).Replace(s)
}

func fishQuoted(s string) string {
	return "'" + strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace(s) + "'"
}
