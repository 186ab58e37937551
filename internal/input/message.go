package input

import (
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// named puts the input's name before err, in place of the system call and path that package os would give.
func named(name string, err error) error {
	if pathErr, ok := err.(*fs.PathError); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", displayName(name), err)
}

// linkedFrom adds to a link's error the page that it is on, if that has a name.
func linkedFrom(err error, page string) error {
	if page == "" {
		return err
	}
	return fmt.Errorf("%w (linked from %s)", err, displayName(page))
}

func displayName(name string) string {
	if name == stdinName {
		return "standard input"
	}
	return name
}

// A printableError is safe to show on a terminal, whatever a page, a server or a file name put into it.
type printableError struct{ err error }

func (e printableError) Error() string { return printable(e.err.Error()) }
func (e printableError) Unwrap() error { return e.err }

// printable writes control characters, direction overrides and invalid bytes as escapes.
func printable(s string) string {
	var b strings.Builder
	for len(s) > 0 {
		c, size := utf8.DecodeRuneInString(s)
		if c == utf8.RuneError && size == 1 || !unicode.IsGraphic(c) {
			b.WriteString(strings.Trim(strconv.Quote(s[:size]), `"`))
		} else {
			b.WriteString(s[:size])
		}
		s = s[size:]
	}
	return b.String()
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
