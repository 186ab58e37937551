package live

import (
	"crypto/sha256"
	"errors"
	"fmt"

	"hawk/internal/builtin"
	"hawk/internal/input/browser"
	"hawk/internal/lang/diag"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
)

// A pager is what next_page knows of one input.
type pager struct {
	call    *builtin.Call // the first that noted a target on this page, or nil
	targets []builtin.Target
	shown   map[[sha256.Size]byte]bool
	warned  bool
}

// NextPage is part of [builtin.Browser].
func (d *Driver) NextPage(c *builtin.Call, t builtin.Target) error {
	if !d.inAction {
		return diag.Errorf("next_page works only in an action").Hintf("in BEGIN and END, write try_click")
	}
	if d.tab == nil {
		return unlessRecorded(d.open())
	}
	p := &d.pager
	if (t.Selector != nil || t.Element.Exists()) && (p.call == nil || p.call == c) {
		p.call = c
		p.targets = append(p.targets, t)
	}
	return nil
}

// Noted returns the call of next_page that [Driver.TurnPage] is to carry out, or nil.
func (d *Driver) Noted() *builtin.Call { return d.pager.call }

// NotePage counts what the tab shows among the pages that next_page must not come back to. It reports whether that is
// a new one.
func (d *Driver) NotePage() (look browser.Look, isNew bool, err error) {
	if d.tab == nil {
		return look, false, nil
	}
	look, err = d.tab.Look()
	if err != nil {
		return look, false, d.tab.Failure(err)
	}
	if d.pager.shown == nil {
		d.pager.shown = map[[sha256.Size]byte]bool{}
	}
	key := sha256.Sum256(fmt.Append(nil, look.Lines))
	isNew = !d.pager.shown[key]
	d.pager.shown[key] = true
	return look, isNew, nil
}

// TurnPage clicks the target that was noted, and reports whether the tab then shows a new page.
func (d *Driver) TurnPage() (turned bool, err error) {
	targets := d.pager.targets
	d.pager.call = nil
	d.pager.targets = nil
	before, _, err := d.NotePage()
	if err != nil {
		return false, err
	}
	d.tab.TurnPage()
	if err := d.clickFirstShown(targets); err != nil {
		return false, err
	}
	after, isNew, err := d.NotePage()
	if err != nil || !isNew {
		return false, err
	}
	if onlyAdds(before, after) && !d.pager.warned {
		d.pager.warned = true
		d.tab.Warn("next_page only added to the page, so the patterns see its old items again; " +
			`for a "load more" button, write while (try_click(...)) {}`)
	}
	if err := d.tab.Complete(); err != nil {
		return false, d.tab.Failure(err)
	}
	return true, d.open()
}

// clickFirstShown passes over hidden targets, since a page may have one pager for phones and another for desks.
func (d *Driver) clickFirstShown(targets []builtin.Target) error {
	for _, t := range targets {
		if t.Selector == nil {
			t.Element = d.orRedrawn(t.Element)
		}
		var refusal *browser.Unready
		tried := false
		err := d.take("click", t, givesUp, func(found browser.Target) error {
			_, err := d.tab.Click(found)
			refusal, _ = errors.AsType[*browser.Unready](err)
			tried = true
			return err
		})
		if err != nil || tried && (refusal == nil || refusal.Kind != browser.Hidden) {
			return err
		}
	}
	return nil
}

// orRedrawn returns e, or if the page has replaced it since it was noted, the element with its place and its text.
func (d *Driver) orRedrawn(e page.Element) page.Element {
	if snapshotOf(e.Document()).frame != d.top.frame || d.top.find(e).Exists() {
		return e
	}
	place, err := pattern.CompileArgument(e.Handle())
	if err != nil {
		return e
	}
	if twin := place.First(d.top.doc.Root()); twin.Exists() && twin.Text() == e.Text() {
		return twin
	}
	return e
}

// onlyAdds reports whether a page has kept what it showed, but for a counter or the like, and shows more.
func onlyAdds(before, after browser.Look) bool {
	left := map[uint32]int{}
	for _, line := range after.Lines {
		left[line]++
	}
	lost := 0
	for _, line := range before.Lines {
		left[line]--
		if left[line] < 0 {
			lost++
		}
	}
	growth := len(after.Lines) - len(before.Lines)
	return growth > 0 && lost <= min(growth/4, 2)
}
