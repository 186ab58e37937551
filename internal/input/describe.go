package input

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/input/web/cookies"
	"hawk/internal/request"
)

// asFetch writes a request of a page as the call of fetch that repeats it. A header that holds a credential is read
// from the environment instead, and mask hides the run's secrets in the rest.
func asFetch(r request.Request, jar []cookies.Cookie, mask func(string) string) string {
	var options, headers []string
	if r.Method != http.MethodGet {
		options = append(options, `"method": `+literal(r.Method))
	}
	for _, name := range slices.Sorted(maps.Keys(r.Header)) {
		text := r.Header.Get(name)
		switch {
		case isBrowsersOwn(name, text):
		case name == "Authorization" || mask(text) != text || holdsCookie(text, jar):
			variable := strings.ToUpper(strings.ReplaceAll(name, "-", "_"))
			headers = append(headers, fmt.Sprintf("%s: env(%s)", literal(name), literal(variable)))
		default:
			headers = append(headers, literal(name)+": "+literal(text))
		}
	}
	if headers != nil {
		options = append(options, `"headers": {`+strings.Join(headers, ", ")+"}")
	}
	const maxBody = 8 << 10
	if len(r.Body) > maxBody || !utf8.Valid(r.Body) {
		options = append(options, `"body": read_file("body.txt")`)
	} else if len(r.Body) > 0 {
		options = append(options, `"body": `+literal(mask(string(r.Body))))
	}
	if options == nil {
		return "fetch(" + literal(mask(r.URL)) + ")"
	}
	return "fetch(" + literal(mask(r.URL)) + ", {" + strings.Join(options, ", ") + "})"
}

// isBrowsersOwn reports whether a header is one that the page's script did not set.
func isBrowsersOwn(name, text string) bool {
	own := []string{"Accept-Encoding", "Accept-Language", "Content-Length", "Cookie", "Origin", "Referer", "User-Agent"}
	return slices.Contains(own, name) || strings.HasPrefix(name, "Sec-") || name == "Accept" && text == "*/*"
}

// holdsCookie finds a token that a script has copied from a cookie. A short value, such as "en", guards nothing.
func holdsCookie(text string, jar []cookies.Cookie) bool {
	isCopied := func(c cookies.Cookie) bool { return len(c.Value) >= 8 && strings.Contains(text, c.Value) }
	return slices.ContainsFunc(jar, isCopied)
}

// literal writes text as a string of HAWK.
func literal(text string) string {
	var b strings.Builder
	for _, c := range text {
		switch {
		case c == '"' || c == '\\':
			b.WriteString(`\` + string(c))
		case c == '\n':
			b.WriteString(`\n`)
		case !unicode.IsGraphic(c) && c <= 0xffff:
			fmt.Fprintf(&b, `\u%04x`, c)
		default:
			b.WriteRune(c)
		}
	}
	return `"` + b.String() + `"`
}
