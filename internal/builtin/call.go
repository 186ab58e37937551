package builtin

import (
	"fmt"

	"hawk/internal/data/printf"
	"hawk/internal/lang/pattern"
	"hawk/internal/memory"
	"hawk/internal/output"
	"hawk/internal/output/files"
	"hawk/internal/page"
	"hawk/internal/request"
	"hawk/internal/value"
	"hawk/match/regex"
	"hawk/match/xpath"
)

// A Call is one place in a program that calls a built-in. It lasts for the run,
// and Args is filled anew each time. No built-in calls back into the program.
type Call struct {
	*Env
	// Args have the types of the form's parameters. Only a T may still need
	// [value.Table.Fit], when the table is any.
	Args   []value.Value
	Result value.Type // the static type of the result, with T filled in

	lastSelector memo[pattern.Selector]
	lastXPath    memo[xpath.Expr]
	lastRegex    memo[regex.Regex]
	lastFormat   memo[printf.Format]
	lastTemplate *template
}

// An Env is what the built-ins of one run share.
type Env struct {
	Host Host
	Out  Printer
	Base string // what url() resolves against while there is no document

	// These are nil where the built-ins with Network, Files or Progress effects cannot be called.
	Crawl   Crawl
	Web     Web
	History History
	Browser Browser // also nil unless the run is live
	Files   *files.Guard
	Emitted *output.FileSet

	Allow    Permissions
	MaxSize  int64  // of a file that is read
	Encoding string // of such a file, or "" to tell it from the file

	chars     charIndexes
	scratch   []byte
	downloads map[string]*download // by URL
	uploads   map[*page.Document]request.Upload
	links     fetchedLinks

	selectors cache[pattern.Selector]
	xpaths    cache[xpath.Expr]
	regexes   cache[regex.Regex]
	formats   cache[printf.Format]
}

// keepScratch keeps the room of text, which was built on e.scratch, for the next call, unless it is huge.
func (e *Env) keepScratch(text []byte) {
	if cap(text) <= 1<<20 {
		e.scratch = text
	}
}

// finish returns text, which was built on e.scratch, as a string.
func (e *Env) finish(text []byte) value.Value {
	e.keepScratch(text)
	memory.Claim(len(text))
	return value.String(string(text))
}

// A Host is the run, as the built-ins see it.
type Host interface {
	// Document returns the current input: nil in BEGIN, and in END the last one, if any.
	Document() *page.Document
	// This returns the element that the running action is on, or else the absent element.
	This() page.Element
	// Emit writes a record to standard output.
	Emit(c *Call, t *value.Table) error
	// Context returns what was passed to Follow for the current input, or nil.
	Context() *value.Table
	// Warn writes a line to standard error.
	Warn(line string)
	// Warning reports a doubt that does not stop the run, as hawk does its own.
	Warning(msg string)
	// Doubt is a warning about what a call has done, which is given once for each place in the program.
	// A [diag.Error] keeps its hint.
	Doubt(c *Call, err error)
}

// A Printer takes the text of print and printf, and does not keep it.
type Printer interface {
	Print(text []byte) error
}

// A Crawl is the run's queue of pages.
type Crawl interface {
	// Follow queues a link found in the current input. It fails in BEGIN and END.
	Follow(link string, context *value.Table) error
	// Visit queues a page that has been fetched. It fails in END.
	Visit(doc *page.Document, context *value.Table) error
	// Fail reports a request that failed, as an input that failed is reported.
	Fail(err error)
}

// Exit is the error with which a built-in ends the run with a status.
type Exit int

// SameStatus is the Exit that leaves the status as it is.
const SameStatus Exit = -1

func (e Exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// none is the result of a built-in that has none, or that failed.
var none value.Value
