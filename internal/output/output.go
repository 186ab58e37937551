// Package output is what a program writes: the text of print, and the records
// of emit in one of the [Formats].
//
// Make a [Writer] with [New], and call [Writer.Close] however the run ends.
// Text and records come out in the order in which they were given. A record
// that cannot be written is refused whole, and the Writer stays usable.
// A [FileSet] has a Writer for each file that the program emits to.
package output

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"hawk/internal/value"
)

// Options say how records are written.
type Options struct {
	Format   string // one of [Formats]; "" is jsonl
	RawCells bool   // leave alone the CSV and TSV cells that a spreadsheet would run
	Terminal bool   // flush each line, and escape control characters
	Table    string // that the sql format fills; "" is "records"

	// Each of these may be nil.
	Stderr  io.Writer         // takes the printed text that a workbook cannot hold
	Warn    func(msg string)  // is told where a format could not keep a name or a value as it was
	Guarded func(cell string) // is told of each cell that RawCells would have left alone
}

func (o *Options) setDefaults() {
	if o.Stderr == nil {
		o.Stderr = io.Discard
	}
	if o.Warn == nil {
		o.Warn = func(string) {}
	}
	if o.Guarded == nil {
		o.Guarded = func(string) {}
	}
}

// Formats returns the names of the formats, the default first.
func Formats() []string {
	return []string{"jsonl", "json", "csv", "tsv", "table", "markdown", "sql", "xlsx"}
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
	if err := checkTableName(o.Table); err != nil {
		return nil, err
	}
	o.setDefaults()
	out := &sink{w: w, terminal: o.Terminal}
	var f format
	switch o.Format {
	case "", "jsonl":
		f = &jsonLines{out: out}
	case "json":
		f = &jsonArray{out: out}
	case "csv":
		f = &delimited{out: out, rawCells: o.RawCells, guarded: o.Guarded, writeRow: csvRows(out)}
	case "tsv":
		f = &delimited{out: out, rawCells: o.RawCells, guarded: o.Guarded, writeRow: tsvRows(out)}
	case "table", "markdown":
		f = &aligned{out: out, markdown: o.Format == "markdown", columns: columns{widens: true}}
	case "sql":
		f = newSQLScript(out, o)
	case "xlsx":
		if o.Terminal {
			return nil, errors.New("a workbook is not written to a terminal: redirect it, as in -o xlsx > out.xlsx")
		}
		f = newWorkbook(out, o)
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

// Flush writes what is buffered. Aligned tables, SQL and workbooks wait for [Writer.Close].
func (w *Writer) Flush() error {
	w.out.flush()
	return w.out.err
}

// Close writes what the format has held back, and flushes.
func (w *Writer) Close() error {
	if !w.closed {
		w.closed = true
		w.format.end()
	}
	return w.Flush()
}

// Finish is Close for output that must outlast a crash of the machine, if it goes to a file.
func (w *Writer) Finish() error {
	if err := w.Close(); err != nil {
		return err
	}
	if file, ok := w.out.w.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			w.out.fail(file.Sync())
		}
	}
	return w.out.err
}

// IsJSON reports whether the format is one of JSON's, and so has no columns.
func (w *Writer) IsJSON() bool {
	_, ok := w.format.(jsonFormat)
	return ok
}

// EmitJSON writes a record that is JSON already. The format must be one of JSON's.
func (w *Writer) EmitJSON(record []byte) error {
	w.format.(jsonFormat).emitJSON(record)
	return w.out.err
}

// A WriteError is a failure of the underlying writer. Once there has been one,
// every method of the [Writer] returns it.
type WriteError struct{ err error }

func (e *WriteError) Error() string { return "cannot write the output: " + e.err.Error() }
func (e *WriteError) Unwrap() error { return e.err }
