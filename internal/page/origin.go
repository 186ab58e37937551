package page

import (
	"net/http"
	"time"
)

// Origin says where a document came from.
type Origin struct {
	Name        string // a path, a URL or "-"
	URL         string // "" if unknown
	ContentType string // the HTTP header, or ""

	// These are zero unless the document is the answer to a request, live or archived.
	Status  int
	Header  http.Header
	Fetched time.Time

	// Method is that of the last request for it, if this run made that.
	Method string
	// RedirectedFrom is the URL that was asked for, if a redirect or a refresh led from it to this document.
	RedirectedFrom string

	// These say where the document's links may lead.
	Web    bool   // this run requested it, whether the server or the cache answered
	Public bool   // and it came from a public address
	Folder string // for a local file, the folder that its links may not leave

	// Replayed says that it was an input from one of hawk's own recordings, which also answers its requests.
	Replayed bool

	// Rendered says that its text is the tree that a browser built. JSONRequests are the requests of that page which
	// were answered with JSON, each as "URL" or "POST URL".
	Rendered     bool
	JSONRequests []string
	// SourceEncoding is the encoding that a rendered page came in, and sends its forms in.
	SourceEncoding string
}

// Origin says where the document came from.
func (d *Document) Origin() Origin { return d.origin }

// Document gives the document that e is part of, or was copied from. It is nil for the absent element.
func (e Element) Document() *Document {
	if e.node == nil {
		return nil
	}
	return e.tree.doc
}
