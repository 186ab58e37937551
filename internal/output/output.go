// Package output is a program's standard output: the text of print, and the
// records of emit in one of six formats.
//
// Make a [Writer] with [New], and call [Writer.Close] however the run ends.
// Text and records come out in the order in which they were given. A record
// that cannot be written is refused whole, and the Writer stays usable.
package output

import (
	"fmt"
	"io"
	"strings"

	"hawk/internal/value"
)

// Options say how records are written.
type Options struct {
	Format   string // one of [Formats]; "" is jsonl
	RawCells bool   // leave alone the CSV and TSV cells that a spreadsheet would run
	Terminal bool   // flush each line, and escape control characters
}

// Formats returns the names of the formats, the default first.
func Formats() []string {
	return []string{"jsonl", "json", "csv", "tsv", "table", "markdown"}
}

// A Writer buffers the output of one run.
type Writer struct {
	out    *sink
	format format
	closed bool
}

// A format lays out text and records. It leaves write errors to its sink.
type format interface {
	print(text []byte)
	emit(t *value.Table) error
	end()
}

// New returns a Writer to w.
func New(w io.Writer, o Options) (*Writer, error) {
	out := &sink{w: w, terminal: o.Terminal}
	var f format
	switch o.Format {
	case "", "jsonl":
		f = &jsonLines{out: out}
	case "json":
		f = &jsonArray{out: out}
	case "csv":
		f = &delimited{out: out, rawCells: o.RawCells, writeRow: csvRows(out)}
	case "tsv":
		f = &delimited{out: out, rawCells: o.RawCells, writeRow: tsvRows(out)}
	case "table":
		f = &aligned{out: out}
	case "markdown":
		f = &aligned{out: out, markdown: true}
	default:
		return nil, fmt.Errorf("unknown format %q: the formats are %s; "+
			"to write a file, redirect the output, as in -o csv > out.csv", o.Format, strings.Join(Formats(), ", "))
	}
	return &Writer{out: out, format: f}, nil
}

// Print writes text, and does not keep it.
func (w *Writer) Print(text []byte) error {
	w.format.print(text)
	return w.out.err
}

// Emit writes t as one record.
func (w *Writer) Emit(t *value.Table) error {
	if err := w.format.emit(t); err != nil && w.out.err == nil {
		return err
	}
	return w.out.err
}

// Flush writes what is buffered. Aligned tables wait for [Writer.Close].
func (w *Writer) Flush() error {
	w.out.flush()
	return w.out.err
}

// Close ends a JSON array or writes an aligned table, and flushes.
func (w *Writer) Close() error {
	if !w.closed {
		w.closed = true
		w.format.end()
	}
	return w.Flush()
}

// A WriteError is a failure of the underlying writer. Once there has been one,
// every method of the [Writer] returns it.
type WriteError struct{ Err error }

func (e *WriteError) Error() string { return "cannot write the output: " + e.Err.Error() }
func (e *WriteError) Unwrap() error { return e.Err }
