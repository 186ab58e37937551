package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/page"
)

// redirects sums up the inputs that were answered from another address.
type redirects struct {
	count    int
	from, to string // of the first
}

func (r *redirects) observe(origin page.Origin) {
	if origin.RedirectedFrom == "" {
		return
	}
	if r.count == 0 {
		r.from = origin.RedirectedFrom
		r.to = origin.URL
	}
	r.count++
}

// String returns a line about the redirects, of which there must be some.
func (r *redirects) String() string {
	if r.count == 1 {
		return fmt.Sprintf("%s was redirected to %s", r.from, r.to)
	}
	return fmt.Sprintf("%d inputs were redirected, such as %s to %s", r.count, r.from, r.to)
}

// loginAdvice says what to do if doc is a login page. For another page it returns nil.
func loginAdvice(doc *page.Document) []string {
	// Many pages have a login box in a corner. A login page has little else, or says what it is in its address.
	const maxText = 2000
	if len(selectAll(doc, "input[type=password]")) == 0 {
		return nil
	}
	address := doc.Origin().URL
	if len(doc.Root().Text()) > maxText && !namesLogin(address) {
		return nil
	}
	const advice = "The page is a login form. Give hawk a browser's cookies with --cookies FILE"
	const form = "form:has([type=password])"
	password := firstName(doc, "form input[type=password][name]")
	if password == "" { // A field without a name is sent by a script, which submit cannot imitate.
		return []string{advice + "."}
	}
	fields := fmt.Sprintf(`%q: env("PASSWORD")`, password)
	if user := firstName(doc, form+" input[name]:is([type=text], [type=email], :not([type]))"); user != "" {
		fields = fmt.Sprintf(`%q: env("LOGIN"), %s`, user, fields)
	}
	return []string{
		advice + ", or sign in first:",
		fmt.Sprintf(`    BEGIN { submit(first(fetch(%q, {"fresh": 1}), %q), {%s}) }`,
			cmp.Or(address, "URL"), form, fields),
	}
}

// firstName returns the name attribute of a selector's first match, or "".
func firstName(doc *page.Document, selector string) string {
	found := selectAll(doc, selector)
	if len(found) == 0 {
		return ""
	}
	name, _ := found[0].Attr("name")
	return name
}

func namesLogin(address string) bool {
	address = strings.NewReplacer("-", "", "_", "").Replace(strings.ToLower(address))
	has := func(word string) bool { return strings.Contains(address, word) }
	return slices.ContainsFunc([]string{"login", "logon", "signin", "/auth/", "/sso"}, has)
}

// Requests lists, in lines, the requests for JSON that doc made while it was rendered. The lines may hold page text.
func Requests(doc *page.Document) []string {
	const maxShown = 10
	requests := doc.Origin().JSONRequests
	if len(requests) == 0 {
		return nil
	}
	lines := []string{"The page made " + diag.Count(len(requests), "request") +
		" for JSON, which parse_json(body(fetch(...))) may read with no browser:"}
	for _, request := range requests[:min(len(requests), maxShown)] {
		lines = append(lines, "    "+request)
	}
	if len(requests) > maxShown {
		lines = append(lines, fmt.Sprintf("    and %d more", len(requests)-maxShown))
	}
	return lines
}
