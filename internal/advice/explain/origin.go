package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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

// isLogin tells a login page from one with a login box in a corner: it has little else, or says so in its address.
func isLogin(doc *page.Document) bool {
	const maxText = 2000
	hasPassword := len(selectAll(doc, "input[type=password]")) > 0
	return hasPassword && (len(doc.Root().Text()) <= maxText || namesLogin(doc.Origin().URL))
}

// LoginAdvice says what to do if doc is a login form that needs no browser. For another page it returns nil.
func LoginAdvice(doc *page.Document) []string {
	if !isLogin(doc) || isScriptedLogin(doc) {
		return nil
	}
	const form = "form:has([type=password])"
	password := firstName(doc, "form input[type=password][name]")
	fields := fmt.Sprintf(`%q: env("PASSWORD")`, password)
	if user := firstName(doc, form+" input[name]:is([type=text], [type=email], :not([type]))"); user != "" {
		fields = fmt.Sprintf(`%q: env("LOGIN"), %s`, user, fields)
	}
	return []string{
		"The page is a login form. Give hawk a browser's cookies with --cookies FILE, or sign in first:",
		fmt.Sprintf(`    BEGIN { submit(first(fetch(%q, {"fresh": 1}), %q), {%s}) }`,
			cmp.Or(doc.Origin().URL, "URL"), form, fields),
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
