package interp

import (
	"errors"
	"fmt"
	"io"

	"hawk/internal/lang/diag"
	"hawk/internal/output"
)

// A console is where a run's output and messages go. It keeps each message after the output that came before it.
type console struct {
	out           *output.Writer
	files         *output.FileSet
	stderr        io.Writer
	notify        func(error) // Config.Warn, which may be nil
	failed        bool        // an input or a request has failed, or an action under KeepGoing
	guardReported bool
}

func newConsole(c *Config) (*console, error) {
	con := &console{stderr: orDiscard(c.Stderr), notify: c.Warn}
	options := output.Options{
		Format:   c.Format,
		RawCells: c.RawCells,
		Terminal: c.Terminal,
		Table:    c.Table,
		Stderr:   con.stderr,
		Warn:     con.Warning,
		Guarded:  con.reportGuard,
	}
	con.files = output.NewFileSet(options)
	var err error
	con.out, err = output.New(orDiscard(c.Stdout), options)
	return con, err
}

// reportGuard warns of the first cell of the run that is changed so that a spreadsheet does not run it.
func (c *console) reportGuard(cell string) {
	if !c.guardReported {
		c.guardReported = true
		c.Warning("a ' was put before " + diag.Quote(cell) + ", and any other cell that a spreadsheet would take " +
			"for a formula; --raw-cells leaves them as they are")
	}
}

func orDiscard(w io.Writer) io.Writer {
	if w == nil {
		return io.Discard
	}
	return w
}

// flush writes out what is buffered. A failure is sticky, so the next write reports it.
func (c *console) flush() { _ = c.out.Flush() }

// Warn writes a line of the program's own to standard error.
func (c *console) Warn(line string) {
	c.flush()
	fmt.Fprintln(c.stderr, diag.Printable(line))
}

// Warning reports a doubt.
func (c *console) Warning(msg string) { c.report(errors.New("warning: " + msg)) }

// failure reports what does not stop the run, but makes its status 1.
func (c *console) failure(err error) {
	c.failed = true
	c.report(err)
}

func (c *console) report(err error) {
	if c.notify == nil {
		c.Warn(err.Error())
		return
	}
	c.flush()
	c.notify(err)
}
