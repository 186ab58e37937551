// Package local reads what is on this machine: files, folders, pipes, and the pages in web archives.
//
// A [Reader] does only what must be done in order, such as walking a folder or finding an archive's records. The rest
// of each document's work goes into a job. The package also says where the links of a saved page may lead: for follow,
// for fetch, and through a [Site] for a browser.
package local

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"sync/atomic"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"hawk/internal/input/source"
	"hawk/internal/input/store"
	"hawk/internal/input/unpack"
	"hawk/internal/input/web"
	"hawk/internal/page"
	"hawk/internal/request"
)

// Options say how to read.
type Options struct {
	MaxSize        int64
	SkipBadRecords bool
	Recording      *store.Recording // which is refused as an input; it may be nil
	Replays        *store.Replays   // which are offered each archive
}

// A Reader feeds local inputs to a sink. But for Pages, its methods belong to one goroutine.
type Reader struct {
	ctx     context.Context
	options Options
	sink    source.Sink
	files   visitedFiles
	buffers buffers
	pages   atomic.Int64
}

// NewReader returns a Reader that stops when ctx is done.
func NewReader(ctx context.Context, o Options, sink source.Sink) *Reader {
	return &Reader{ctx: ctx, options: o, sink: sink}
}

// Pages is the number of files that were fed as pages.
func (f *Reader) Pages() int { return int(f.pages.Load()) }

func (f *Reader) stopped() bool   { return f.ctx.Err() != nil }
func (f *Reader) fail(err error)  { f.sink.Submit(source.Failure(err)) }
func (f *Reader) warn(msg string) { f.sink.Submit(source.Warning(msg)) }

// ReadList calls feed for each path or URL in the list of --files-from, as it arrives.
func (f *Reader) ReadList(name string, stdin io.Reader, feed func(name string)) error {
	list := stdin
	if name != source.Stdin {
		file, err := os.Open(name)
		if err != nil {
			return err
		}
		defer f.closeWhenStopped(file)()
		list = file
	}
	lines := bufio.NewScanner(transform.NewReader(list, unicode.BOMOverride(transform.Nop)))
	for !f.stopped() && lines.Scan() {
		line := lines.Text()
		trimmed := strings.TrimSpace(line)
		switch {
		case strings.Contains(line, "\x00"):
			return errors.New("the list holds a NUL byte; it takes one path or URL on each line")
		case web.IsURL(trimmed):
			feed(trimmed)
		case trimmed != "":
			feed(line) // A file's name may start or end with a blank.
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return errors.New("a line is too long to be a path or a URL")
	}
	return lines.Err()
}

// closeWhenStopped interrupts a read from a pipe when the run ends. Call its result in place of Close.
func (f *Reader) closeWhenStopped(file io.Closer) func() {
	stop := context.AfterFunc(f.ctx, func() { file.Close() })
	return func() {
		if stop() {
			file.Close()
		}
	}
}

// Fetch answers the program's request for a file: URL with the file that a link there would lead to.
func Fetch(r request.Request, folder string, maxSize int64) (source.Source, error) {
	found, inside := find(r.URL, folder)
	src := source.Source{Origin: page.Origin{Name: found.name, Folder: folder}}
	var err error
	switch {
	case !inside && r.Form:
		err = errors.New("a saved page does not say which site its form goes to; give the page's address with --base")
	case !inside:
		err = errors.New("the link leads outside the start file's folder")
	case found.err != nil:
		err = found.err
	case !strings.EqualFold(cmp.Or(r.Method, http.MethodGet), http.MethodGet):
		err = fmt.Errorf("a local file cannot answer a %.20s request", r.Method)
	default:
		src.Body, err = readLinked(found.name, r.File, maxSize)
	}
	if err != nil {
		shown, _, _ := strings.Cut(found.name, "?") // The query may hold a password.
		return source.Source{}, source.Named(shown, err)
	}
	if r.File != nil {
		src.Origin.URL = FileURL(found.name)
	}
	return src, nil
}

// readLinked returns the content of a file, or else copies the file as it is into to.
func readLinked(name string, to *os.File, maxSize int64) ([]byte, error) {
	file, err := source.OpenRegular(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if to != nil {
		_, err := io.Copy(to, file)
		return nil, err
	}
	content := unpack.NewReader(file)
	defer content.Close()
	return unpack.ReadAll(content, 0, maxSize)
}
