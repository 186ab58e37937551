package explain

import (
	"fmt"
	"slices"
	"strings"

	"hawk/internal/page"
	"hawk/match/css"
)

// Scripts is what the scripts of a page tell about where its content is.
type Scripts struct {
	BuildPage  bool     // the page is a shell that JavaScript fills
	LinkedData []string // the types in its JSON-LD

	data     string // a selector for the script with the most JSON, or ""
	dataSize int
	pureJSON bool
	variable string // the name that the script assigns to first, or ""
}

// mountPoints are the elements that common frameworks fill.
const mountPoints = "#root, #app, #__next, #__nuxt, #___gatsby, #svelte, app-root, [ng-app], [data-reactroot]"

// ScriptsOf looks at the scripts of doc.
func ScriptsOf(doc *page.Document) Scripts {
	var s Scripts
	programs := 0
	for _, script := range selectAll(doc, "script") {
		kind, _ := script.Attr("type")
		if kind == "application/ld+json" {
			s.addTypes(script.Text())
			continue
		}
		if !strings.Contains(kind, "json") {
			programs++
		}
		s.considerData(script, kind)
	}
	bodies := selectAll(doc, "body")
	if doc.Origin().Rendered || len(bodies) == 0 || programs == 0 && s.data == "" {
		return s
	}
	visible := len(bodies[0].Text())
	isEmpty := func(e page.Element) bool { return len(e.Text()) < 40 }
	asksForScripts := func(e page.Element) bool { return strings.Contains(strings.ToLower(e.Text()), "javascript") }
	s.BuildPage = visible < 2000 && slices.ContainsFunc(selectAll(doc, mountPoints), isEmpty) ||
		visible < 500 && s.dataSize > 2*visible ||
		visible < 500 && slices.ContainsFunc(selectAll(doc, "noscript"), asksForScripts) ||
		visible < 100 && len(selectAll(doc, "p, li, td, h1, h2, a, img")) == 0
	return s
}

// addTypes notes the first few values of "@type", without parsing what may be broken JSON.
func (s *Scripts) addTypes(json string) {
	pieces := strings.SplitN(json, `"@type"`, 50)[1:]
	if len(pieces) == 0 {
		pieces = []string{`"untyped"`}
	}
	for _, piece := range pieces {
		parts := strings.SplitN(piece, `"`, 3)
		if len(parts) == 3 && len(s.LinkedData) < 4 && !slices.Contains(s.LinkedData, parts[1]) {
			s.LinkedData = append(s.LinkedData, parts[1])
		}
	}
}

// considerData notes script if it holds more JSON than any before it.
func (s *Scripts) considerData(script page.Element, kind string) {
	text := script.Text()
	pure := strings.Contains(kind, "json")
	if len(text) <= s.dataSize || !pure && strings.Count(text, `":`)*100 < max(len(text), 300) {
		return
	}
	id, _ := script.Attr("id")
	before, _, _ := strings.Cut(text[:min(len(text), 200)], "=")
	variable := strings.TrimSpace(before)
	variable = variable[strings.LastIndexAny(variable, " .\n")+1:]
	switch {
	case isWord(id):
		s.data = "script#" + css.Escape(id)
	case kind == "application/json":
		s.data = `script[type="application/json"]`
	case isWord(variable):
		s.data = `script:contains("` + variable + `")`
	default:
		s.data = script.Handle()
	}
	s.dataSize = len(text)
	s.pureJSON = pure
	s.variable = ""
	if isWord(variable) {
		s.variable = variable
	}
}

func isWord(s string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyz0123456789_-"
	return s != "" && len(s) <= 60 && strings.Trim(strings.ToLower(s), letters) == ""
}

// Advice says, in lines, what to do about a page that JavaScript builds. The lines may hold page text.
func (s Scripts) Advice() []string {
	lines := []string{"The page looks built by JavaScript. With --render, hawk runs its scripts in a browser first."}
	switch {
	case s.pureJSON:
		lines = append(lines,
			fmt.Sprintf("Its data seems to be in %d bytes of JSON, which need no browser:", s.dataSize),
			fmt.Sprintf("    [@ %s @] { print(to_json(parse_json(text()))) }", s.data))
	case s.data != "":
		lines = append(lines,
			fmt.Sprintf("Its data seems to be in a script of %d bytes, which needs no browser:", s.dataSize),
			fmt.Sprintf("    [@ %s @] { print(to_json(find_json(%s))) }", s.data, s.findArguments()))
	case len(s.LinkedData) > 0:
		lines = append(lines, "Its JSON-LD ("+strings.Join(s.LinkedData, ", ")+") needs no browser:",
			"    [@ :root @] { print(to_json(schema())) }")
	}
	return lines
}

// findArguments returns the arguments with which find_json finds the data.
func (s Scripts) findArguments() string {
	if s.variable == "" {
		return "text()"
	}
	return fmt.Sprintf("text(), %q", s.variable)
}

// selectAll returns the matches of a selector, or none if it does not compile.
func selectAll(doc *page.Document, selector string) []page.Element {
	compiled, err := css.Compile(selector)
	if err != nil {
		return nil
	}
	return doc.Select(compiled)
}
