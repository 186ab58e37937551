package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/match/css"
)

// This file gives advice on what takes a browser: requests for JSON, a pager, a "load more" button and a login.

// LiveAdvice says, in lines, how to work doc. A line that starts with blanks is code. The lines may hold page text.
// calls, unless it is nil, reports whether the program already calls a built-in, and so needs no advice on it.
func LiveAdvice(doc *page.Document, calls func(name string) bool) []string {
	needs := func(name string) bool { return calls == nil || !calls(name) }
	var lines []string
	if needs("fill") && isScriptedLogin(doc) {
		lines = append(lines, scriptedLoginAdvice(doc)...)
	}
	if more := findButton(doc, saysMore); more != "" && needs("try_click") {
		lines = append(lines, `The page has a "load more" button. To click it until all is there, put this first:`,
			fmt.Sprintf("    [@ :root @] { while (try_click(%q)) {} }", more))
	}
	if next := findButton(doc, saysNext); next != "" && needs("next_page") {
		lines = append(lines, "The page has a pager that a script works. To go through its pages, add:",
			fmt.Sprintf("    [@ %s @] { next_page(this) }", next))
	}
	if needs("responses") {
		lines = append(lines, requestAdvice(doc)...)
	}
	return lines
}

// NoMatch says, in lines, why a selector matches nothing in doc.
func NoMatch(doc *page.Document, selector string) []string {
	selector, ok := fromAnywhere(selector)
	matcher, err := pattern.CompileSelector(selector)
	if !ok || err != nil {
		return nil
	}
	return (&analysis{doc: doc}).explain(matcher).lines
}

// requestAdvice writes a fetch for each request for JSON that doc made while it was rendered.
func requestAdvice(doc *page.Document) []string {
	const maxShown = 10
	requests := doc.Origin().JSONRequests
	if len(requests) == 0 {
		return nil
	}
	lines := []string{"The page made " + diag.Count(len(requests), "request") +
		" for JSON, which parse_json(body(...)) may read with no browser:"}
	for _, request := range requests[:min(len(requests), maxShown)] {
		lines = append(lines, "    "+asFetch(request))
	}
	if len(requests) > maxShown {
		lines = append(lines, fmt.Sprintf("and %d more", len(requests)-maxShown))
	}
	return lines
}

// asFetch also takes "URL" and "METHOD URL", which is all that a recording of release 1.1 holds.
func asFetch(request string) string {
	method, url, hasMethod := strings.Cut(request, " ")
	switch {
	case strings.HasPrefix(request, "fetch("):
		return request
	case hasMethod:
		return fmt.Sprintf(`fetch(%q, {"method": %q})`, url, method)
	}
	return fmt.Sprintf("fetch(%q)", request)
}

// isScriptedLogin reports whether doc is a login page that submit cannot be trusted to send.
func isScriptedLogin(doc *page.Document) bool {
	const plainForm = "form input[type=password][name]"
	return isLogin(doc) && (doc.Origin().Rendered || len(selectAll(doc, plainForm)) == 0)
}

func scriptedLoginAdvice(doc *page.Document) []string {
	password := selectAll(doc, "input[type=password]")[0]
	steps := []string{fmt.Sprintf("browse(%q)", cmp.Or(doc.Origin().URL, "URL"))}
	var user page.Element
	for _, field := range selectAll(doc, "input:is([type=text], [type=email], [type=password], :not([type]))") {
		if field == password {
			break
		}
		user = field
	}
	if user.Exists() {
		steps = append(steps, fmt.Sprintf(`fill(%q, env("LOGIN"))`, selectorOf(doc, user)))
	}
	steps = append(steps, `fill("[type=password]", env("PASSWORD"))`)
	if button := loginButton(password); button.Exists() {
		steps = append(steps, fmt.Sprintf("click(%q)", selectorOf(doc, button)))
	} else {
		steps = append(steps, `press("Enter")`)
	}
	return []string{
		"The page is a login that a script sends. Log in by hand with --auth FILE --sign-in URL, or first:",
		"    BEGIN { " + strings.Join(steps, "; ") + " }",
	}
}

// loginButton returns the button to click, or the absent element if Enter will do.
func loginButton(password page.Element) page.Element {
	submits, _ := css.Compile("form :is(button:not([type]), [type=submit])") // Both are valid.
	buttons, _ := css.Compile(buttonSelector)
	for around := password.Parent(); around.Exists() && !around.First(submits).Exists(); around = around.Parent() {
		found := around.Select(buttons)
		if i := slices.IndexFunc(found, func(e page.Element) bool { return namesLogin(squeezed(labelOf(e))) }); i >= 0 {
			return found[i]
		}
		if len(found) > 0 && around.Tag() == "body" {
			return found[len(found)-1]
		}
	}
	return page.Element{}
}

func squeezed(label string) string { return strings.ReplaceAll(label, " ", "") }

// buttonSelector leaves out real links, which follow serves better.
const buttonSelector = `button, [role=button], input[type=button], a:not([href]), a[href="#"], a[href=""], ` +
	`a[href^="javascript:"]`

// labelOf returns what a reader, or else a screen reader, takes a button to say, in lower case.
func labelOf(e page.Element) string {
	attr := func(name string) string {
		text, _ := e.Attr(name)
		return text
	}
	isLetter := func(c rune) bool { return 'a' <= c && c <= 'z' }
	for _, text := range []string{e.Text(), attr("value"), attr("aria-label"), attr("title")} {
		words := strings.FieldsFunc(strings.ToLower(text), func(c rune) bool { return !isLetter(c) })
		if len(words) > 0 {
			return strings.Join(words, " ")
		}
	}
	return ""
}

// namesOf returns the class and the id of a button and of its parent. They are English even where the page is not.
func namesOf(e page.Element) string {
	var names string
	for _, part := range []page.Element{e, e.Parent()} {
		class, _ := part.Attr("class")
		id, _ := part.Attr("id")
		names += " " + class + " " + id
	}
	return strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(names), "-", ""), "_", "")
}

func saysMore(e page.Element) bool {
	label := labelOf(e)
	verb, rest, _ := strings.Cut(label, " ")
	return strings.Contains(namesOf(e), "loadmore") || label == "more" || label == "more results" ||
		slices.Contains([]string{"load", "show", "view", "see"}, verb) && strings.HasPrefix(rest, "more")
}

func saysNext(e page.Element) bool {
	label := labelOf(e)
	isLabelled := label == "next" || strings.HasSuffix(label, "next page")
	if !isLabelled && !slices.Contains(strings.Fields(namesOf(e)), "next") {
		return false
	}
	for around := e; around.Exists(); around = around.Parent() {
		names := namesOf(around)
		has := func(word string) bool { return strings.Contains(names, word) }
		if slices.ContainsFunc([]string{"carousel", "slide", "slick", "swiper", "gallery", "calendar"}, has) {
			return false
		}
	}
	return true
}

// findButton returns a selector for the page's button of some kind, or "". One that each item has is not the page's.
func findButton(doc *page.Document, says func(page.Element) bool) string {
	found := slices.DeleteFunc(selectAll(doc, buttonSelector), func(e page.Element) bool { return !says(e) })
	if len(found) == 0 || len(found) > 2 {
		return ""
	}
	return selectorOf(doc, found[0])
}

// selectorOf returns a selector for e and its copies that is likely to hold when the page changes.
func selectorOf(doc *page.Document, e page.Element) string {
	var candidates []string
	for _, name := range []string{"name", "aria-label", "id", "placeholder", "autocomplete"} {
		if text, _ := e.Attr(name); isPlainLabel(text) {
			candidates = append(candidates, fmt.Sprintf("%s[%s='%s']", e.Tag(), name, text))
		}
	}
	classes, _ := e.Attr("class")
	for class := range strings.FieldsSeq(classes) {
		if isWord(class) && (strings.Contains(class, "next") || strings.Contains(class, "more")) {
			candidates = append(candidates, e.Tag()+"."+css.Escape(class))
		}
	}
	// A count in the text, as in "Load more (20)", would change.
	text := e.Text()
	if end := strings.IndexAny(text, "(0123456789"); end >= 0 {
		text = strings.TrimSpace(text[:end])
	}
	if isPlainLabel(text) {
		candidates = append(candidates, fmt.Sprintf("%s:contains('%s')", e.Tag(), text))
	}
	if kind, _ := e.Attr("type"); isWord(kind) {
		candidates = append(candidates, fmt.Sprintf("%s[type=%s]", e.Tag(), kind))
	}
	differs := func(other page.Element) bool {
		return other != e && (e.Tag() == "input" || labelOf(other) != labelOf(e))
	}
	for _, candidate := range candidates {
		if found := selectAll(doc, candidate); slices.Contains(found, e) && !slices.ContainsFunc(found, differs) {
			return candidate
		}
	}
	return e.Handle()
}

// isPlainLabel reports whether text can stand in quotes as it is, and has no digit, which suggests a generated name.
func isPlainLabel(text string) bool {
	return text != "" && len(text) <= 60 && !strings.ContainsAny(text, "'\"\\@\n:0123456789")
}
