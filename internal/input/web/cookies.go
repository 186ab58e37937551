package web

import (
	"net/http"
	"net/http/cookiejar"
	"strings"

	"golang.org/x/net/publicsuffix"
)

// A jar keeps cookies, and sends their names and values back byte for byte, as browsers do. Left to itself, net/http
// would drop a cookie that holds JSON, a bracket or a non-ASCII letter, and put quotes around one with a comma.
type jar struct{ cookies *cookiejar.Jar }

func newJar() (jar, error) {
	cookies, err := cookiejar.New(&cookiejar.Options{PublicSuffixList: publicsuffix.List})
	return jar{cookies}, err
}

// keep stores the cookies that res sets.
func (j jar) keep(res *response) {
	for _, line := range res.Header["Set-Cookie"] {
		pair, attributes, _ := strings.Cut(line, ";")
		name, value, ok := strings.Cut(pair, "=")
		name, value = strings.Trim(name, " \t"), strings.Trim(value, " \t")
		if cookie, err := http.ParseSetCookie("name=;" + attributes); err == nil && ok && name != "" {
			cookie.Name, cookie.Value = name, value
			j.cookies.SetCookies(res.request.url, []*http.Cookie{cookie})
		}
	}
}

// header returns the value of the Cookie header for loc, or "".
func (j jar) header(loc location) string {
	var pairs []string
	for _, cookie := range j.cookies.Cookies(loc.url) {
		pairs = append(pairs, cookie.Name+"="+cookie.Value)
	}
	return strings.Join(pairs, "; ")
}
