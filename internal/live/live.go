// Package live lets a program work the pages that a browser shows. Its [Driver] is the [builtin.Browser] of a run.
//
// The program never touches the browser's tree. It sees snapshots, which are ordinary documents, and each step ends
// with a new one. The browser numbers the elements, and an element keeps its number from one snapshot to the next. So a
// step goes like this:
//
//  1. hawk's own matchers search the latest snapshot for the target, and give the numbers of the matches.
//  2. The browser takes the first visible one, and makes its checks. If one fails, the page settles and 1 comes again.
//  3. The browser acts, once, and the page settles.
//  4. The run is shown the new snapshot, and finds this in it by its number.
package live

import (
	"errors"
	"time"

	"hawk/internal/input"
	"hawk/internal/input/browser"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
)

// A Driver works the tab that the program is on. Its methods belong to the goroutine that runs the program.
type Driver struct {
	session *input.Session
	timeout time.Duration
	show    func(*page.Document)

	own      *input.Tab             // that browse opened last, or nil
	tab      *input.Tab             // that steps are taken in, or nil
	top      *snapshot              // the latest of its main frame
	frames   map[int]*browser.Frame // by the number of the iframe
	inAction bool
	browsed  bool
	recorded bool // The page is from a recording, so there is no tab, and no need of one.
	pager    pager
}

// New returns a Driver that calls show with each new snapshot of the page.
func New(session *input.Session, timeout time.Duration, show func(*page.Document)) *Driver {
	return &Driver{session: session, timeout: timeout, show: show}
}

// Enter turns to an input. Its tab is nil if it has none, or if it is the page of the program's own.
func (d *Driver) Enter(doc *page.Document, tab *input.Tab) error {
	if tab == nil && d.own != nil && snapshotOf(doc).tab == d.own {
		tab = d.own
	}
	d.turnTo(tab)
	d.inAction = true
	d.recorded = doc.Origin().Replayed
	if tab == nil {
		return nil
	}
	prepare := tab.Revive
	if tab == d.own { // It may have shown a login first, which --wait-for and --scroll are not meant for.
		prepare = tab.Complete
	}
	if err := prepare(); err != nil {
		return tab.Failure(err)
	}
	return d.read()
}

// Leave turns back to the program's own tab.
func (d *Driver) Leave() {
	d.turnTo(d.own)
	d.inAction = false
}

func (d *Driver) turnTo(tab *input.Tab) {
	d.tab = tab
	d.top = nil
	d.frames = map[int]*browser.Frame{}
	d.pager = pager{}
}

// Lost reports whether the tab has crashed or hung. That costs its input, and no more.
func (d *Driver) Lost() bool { return d.tab != nil && d.tab.Lost() }

// Browse is part of [builtin.Browser].
func (d *Driver) Browse(link string) error {
	if d.inAction {
		return diag.Errorf("browse works only in BEGIN and END").Hintf("in an action, follow(link) queues a page")
	}
	var from *page.Document
	if d.top != nil {
		from = d.top.doc
	}
	if d.own != nil {
		d.own.Close()
	}
	d.own = nil
	doc, tab, err := d.session.Browse(from, link)
	d.own = tab
	d.turnTo(tab)
	if err != nil {
		return err
	}
	d.browsed = true
	d.recorded = d.session.Replays()
	if tab == nil {
		d.show(doc)
		return nil
	}
	return d.afterStep()
}

// errRecorded is what open gives on a page from a recording. A step then does nothing.
var errRecorded = errors.New("a recording holds a page's last tree, and no tab to read from; " +
	"to repeat a run with its steps, make it with --cache FILE, and then add --offline")

// open checks that there is a tab, and brings the snapshot up to date.
func (d *Driver) open() error {
	switch {
	case d.tab != nil && (d.top == nil || d.tab.IsStale()):
		return d.read()
	case d.tab != nil:
		return nil
	case d.recorded:
		return errRecorded
	case d.inAction || d.browsed:
		return diag.Errorf("this page has no tab").Hintf("XML, JSON, plain text and the pages of an archive have none")
	}
	return diag.Errorf("there is no page to work yet").Hintf("in BEGIN and END, load one first with browse(link)")
}

// unlessRecorded passes over the error of a step on a recorded page.
func unlessRecorded(err error) error {
	if errors.Is(err, errRecorded) {
		return nil
	}
	return err
}

// read takes a snapshot of the page, and shows it to the run.
func (d *Driver) read() error {
	s, err := d.readFrame(d.tab.Top(), d.top)
	if err != nil {
		return err
	}
	if s != d.top {
		d.top = s
		d.show(s.doc)
	}
	return nil
}

// afterStep brings the snapshot up to date, and passes on what BEGIN has stored.
func (d *Driver) afterStep() error {
	if err := d.open(); err != nil || d.inAction {
		return err
	}
	return d.tab.ShareSession()
}
