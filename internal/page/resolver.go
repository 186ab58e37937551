package page

import (
	"strings"

	"github.com/nlnwa/whatwg-url/url"
)

// A resolver holds a base URL, cut up so that most links resolve by joining two strings. The URL
// parser takes as long over a link as the HTML parser takes over several elements.
type resolver struct {
	base *url.Url // nil if none is known

	// Prefixes of an http or https base; all "" for any other.
	origin string // up to the path
	folder string // through the last slash of the path
	page   string // up to the fragment
}

func newResolver(base *url.Url) *resolver {
	r := &resolver{base: base}
	if base == nil || base.Scheme() != "http" && base.Scheme() != "https" {
		return r
	}
	r.page = base.Href(true)
	path, _, _ := strings.Cut(r.page, "?")
	authority := len(base.Scheme()) + len("://")
	r.origin = path[:authority+strings.IndexByte(path[authority:], '/')]
	r.folder = path[:strings.LastIndexByte(path, '/')+1]
	return r
}

// plain resolves a link in which the URL parser would change nothing but leading dot segments.
func (r *resolver) plain(ref string) (link string, ok bool) {
	if r.origin == "" || ref == "" || !hasPlainBytes(ref) {
		return "", false
	}
	if ref[0] == '#' {
		return r.page + ref, true
	}
	if rest, ok := cutWebScheme(ref); ok {
		slash := strings.IndexByte(rest, '/')
		return ref, slash > 0 && isPlainHost(rest[:slash]) && isPlainPath(rest[slash:])
	}
	if ref[0] == '/' {
		return r.origin + ref, !strings.HasPrefix(ref, "//") && isPlainPath(ref)
	}
	if ref[0] == '?' || strings.Contains(ref, ":") {
		return "", false
	}
	folder := r.folder
	ref = strings.TrimPrefix(ref, "./")
	for strings.HasPrefix(ref, "../") {
		ref = ref[len("../"):]
		if len(folder) > len(r.origin)+1 {
			folder = folder[:strings.LastIndexByte(folder[:len(folder)-1], '/')+1]
		}
	}
	return folder + ref, isPlainPath(ref)
}

func cutWebScheme(ref string) (rest string, ok bool) {
	if rest, ok := strings.CutPrefix(ref, "https://"); ok {
		return rest, true
	}
	return strings.CutPrefix(ref, "http://")
}

// hasPlainBytes reports whether no part of a URL would escape or drop any byte of ref.
func hasPlainBytes(ref string) bool {
	for i := range len(ref) {
		switch c := ref[i]; c {
		case '"', '\'', '<', '>', '\\', '^', '`':
			return false
		default:
			if c <= ' ' || c > 'z' && c != '~' {
				return false
			}
		}
	}
	return true
}

// isPlainPath reports whether path has nothing like a dot segment, written out or escaped.
func isPlainPath(path string) bool {
	return !strings.HasPrefix(path, ".") && !strings.Contains(path, "/.") &&
		!strings.Contains(path, "%2e") && !strings.Contains(path, "%2E")
}

// isPlainHost reports whether host is a lower-case ASCII name: no address, port, user or Punycode.
func isPlainHost(host string) bool {
	last := host[strings.LastIndexByte(host, '.')+1:]
	return strings.Trim(host, "abcdefghijklmnopqrstuvwxyz0123456789.-") == "" && last != "" && last[0] >= 'a' &&
		!strings.Contains(host, "xn--")
}
