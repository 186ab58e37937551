package weburl

import "strings"

// Parts are the parts of a URL, without their delimiters and with their escapes. One that the URL lacks is "".
type Parts struct {
	Scheme, Host, Port, Path, Query, Fragment string
}

// Split returns the parts of a link. Those of an absolute URL are as a browser normalises them.
// A relative link, or one that is not valid, has only a path, a query and a fragment, as they were written.
func Split(link string) Parts {
	link = strings.Clone(strings.TrimSpace(link)) // A part that is kept must not keep the page.
	if strings.HasPrefix(link, "//") {
		// The scheme is unknown, so the port stays even if it is the usual one of HTTP or HTTPS.
		if parts := Split("ftp:" + link); parts.Host != "" {
			parts.Scheme = ""
			return parts
		}
	}
	if u, err := Parser().Parse(link); err == nil {
		return Parts{u.Scheme(), u.Hostname(), u.Port(), u.Pathname(), u.Query(), u.Fragment()}
	}
	var parts Parts
	link, parts.Fragment, _ = strings.Cut(link, "#")
	parts.Path, parts.Query, _ = strings.Cut(link, "?")
	return parts
}
