package source

import (
	"errors"
	"fmt"
	"io/fs"

	"hawk/internal/memory"
)

// Stdin is the name of standard input.
const Stdin = "-"

// ErrFetchedArchive refuses an archive that came as the body of an answer.
var ErrFetchedArchive = errors.New("this is a web archive; save it, or pipe it to hawk")

// Named puts the input's name before err, in place of the system call and path that package os would give.
func Named(name string, err error) error {
	if pathErr, ok := err.(*fs.PathError); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", DisplayName(name), err)
}

// LinkedFrom adds to a link's error the page that it is on, if that has a name.
func LinkedFrom(err error, page string) error {
	if page == "" {
		return err
	}
	return fmt.Errorf("%w (linked from %s)", err, DisplayName(page))
}

// DisplayName returns an input's name as messages give it.
func DisplayName(name string) string {
	if name == Stdin {
		return "standard input"
	}
	return name
}

// RecoverAs, when deferred, makes a panic in some library, or a shortage of memory, the error of one input.
func RecoverAs(name string, report func(error)) {
	cause := recover()
	if shortage, ok := cause.(*memory.Shortage); ok {
		report(Named(name, shortage))
	} else if cause != nil {
		report(fmt.Errorf("%s: internal error: %v", name, cause))
	}
}
