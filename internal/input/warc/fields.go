package warc

import (
	"net/http"
	"strings"
	"time"
)

// TargetURI returns the URL of a record, without the angle brackets that wget puts around it.
func TargetURI(fields http.Header) string {
	return strings.TrimSuffix(strings.TrimPrefix(fields.Get("WARC-Target-URI"), "<"), ">")
}

// Date returns when a record's content was fetched, or the zero time.
func Date(fields http.Header) time.Time {
	date, _ := time.Parse(time.RFC3339, fields.Get("WARC-Date"))
	return date
}

// IsPartial reports whether a record says that it holds only a part of what was sent.
func IsPartial(fields http.Header) bool {
	return fields.Get("WARC-Truncated") != "" || fields.Get("WARC-Segment-Number") != ""
}

// HasType reports whether a record is of one kind, such as "request" or "resource".
func HasType(fields http.Header, kind string) bool {
	return strings.EqualFold(fields.Get("WARC-Type"), kind)
}
