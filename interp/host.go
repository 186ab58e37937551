package interp

import (
	"errors"
	"fmt"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/value"
)

// host is a run as the built-ins see it.
type host struct{ *run }

func (h host) Document() *page.Document { return h.current.Doc }
func (h host) Context() *value.Table    { return h.current.Context }

func (h host) Header(name string) string {
	return strings.ToValidUTF8(strings.Join(h.current.Header.Values(name), ", "), "\ufffd")
}

func (h host) Follow(link string, context *value.Table) error {
	if h.stream == nil {
		return diag.Errorf("follow works only in an action, on a link of the current page").
			Hintf("name the first page on the command line, or with open(...)")
	}
	h.stream.Follow(link, context)
	return nil
}

func (h host) Warn(line string) {
	h.flush()
	fmt.Fprintln(h.config.Stderr, diag.Printable(line))
}

func (h host) Warning(msg string) { h.report(errors.New("warning: " + msg)) }

func (h host) Overflow(c *builtin.Call) { h.overflow(h.builtinAt[c]) }
