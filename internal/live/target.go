package live

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"hawk/internal/advice/explain"
	"hawk/internal/builtin"
	"hawk/internal/input/browser"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
)

const noMatch = "nothing matches it"

// locate returns the elements that a target may be, in the page as it is now.
func (d *Driver) locate(t builtin.Target) (browser.Target, error) {
	scope := t.Element
	if t.Selector == nil && !scope.Exists() {
		return browser.Target{}, &browser.Unready{Kind: browser.Gone, Reason: "it is the absent element"}
	}
	if !scope.Exists() {
		scope = d.top.doc.Root()
	}
	from := snapshotOf(scope.Document())
	if from.tab != d.tab || from.number(scope) == 0 {
		const reason = "it is not of this tab's page, but of another page or a copy"
		return browser.Target{}, &browser.Unready{Kind: browser.Wrong, Reason: reason}
	}
	now := d.top
	if from.frame != now.frame {
		var err error
		now, err = d.readFrame(from.frame, from)
		if err != nil {
			return browser.Target{}, err
		}
	}
	scope = now.find(scope)
	if !scope.Exists() {
		reason := "the page has removed or replaced it"
		if t.Selector != nil {
			reason = "it is searched beneath this, which the page has removed or replaced"
		}
		return browser.Target{}, &browser.Unready{Kind: browser.Gone, Reason: reason}
	}
	matches := []page.Element{scope}
	if t.Selector != nil {
		matches = t.Selector.Select(scope)
	}
	if !t.Element.Exists() && t.Selector.Matches(scope) { // The whole page includes its root.
		matches = slices.Insert(matches, 0, scope)
	}
	found := browser.Target{Frame: now.frame}
	for _, e := range matches {
		found.Nodes = append(found.Nodes, now.number(e))
	}
	if found.Nodes == nil {
		return found, &browser.Unready{Kind: browser.Hidden, Reason: noMatch}
	}
	return found, nil
}

// A patience says what a step does about a target that is missing, hidden or disabled.
type patience bool

const (
	waits   patience = true
	givesUp patience = false
)

// take takes a step once its target is ready, and reads the page that results. A step that gives up is no error.
func (d *Driver) take(verb string, t builtin.Target, p patience, step func(browser.Target) error) error {
	if err := d.open(); err != nil {
		return err
	}
	for start := time.Now(); ; {
		found, err := d.locate(t)
		if err == nil {
			err = step(found)
		}
		unready, ok := errors.AsType[*browser.Unready](err)
		switch {
		case err == nil:
			return d.afterStep()
		case !ok:
			return d.tab.Failure(err)
		case p == givesUp && unready.Kind != browser.Blocked && unready.Kind != browser.Wrong:
			return nil
		case unready.Kind == browser.Wrong || unready.Kind == browser.Gone:
			return d.refuse(fmt.Sprintf("cannot %s %s", verb, describe(t)), t, unready)
		case d.isOverdue(start):
			return d.refuse(fmt.Sprintf("cannot %s %s within --timeout (%s)", verb, describe(t), d.timeout), t, unready)
		}
		if err := d.pause(); err != nil {
			return err
		}
	}
}

func (d *Driver) isOverdue(start time.Time) bool {
	return d.timeout > 0 && time.Since(start) >= d.timeout
}

// pause lets the page go on for a moment.
func (d *Driver) pause() error {
	if err := d.tab.Settle(); err != nil {
		return d.tab.Failure(err)
	}
	return d.open()
}

// refuse returns the error for a step whose target has failed a check.
func (d *Driver) refuse(step string, t builtin.Target, why *browser.Unready) error {
	hint := ""
	switch root := d.top.doc.Root(); {
	case why.Kind == browser.Gone && t.Element.Exists():
		hint = "find it again in the page as it is now, with first(document(), ...)"
	case why.Reason != noMatch:
	case t.Selector.First(root).Exists():
		hint = fmt.Sprintf("it is searched beneath this, and matches elsewhere; write first(document(), %q)", t.Source)
	default:
		hint = strings.Join(explain.NoMatch(d.top.doc, t.Source), "\n")
	}
	mask := d.session.Secrets().Mask
	return diag.Errorf("%s: %s", mask(step), mask(why.Reason)).Hintf("%s", mask(hint))
}

// describe names a target for a message.
func describe(t builtin.Target) string {
	if t.Selector != nil {
		return diag.Quote(t.Source)
	}
	if !t.Element.Exists() {
		return "this target"
	}
	name := "<" + t.Element.Tag() + ">"
	if text := t.Element.Text(); text != "" {
		name += " " + diag.Quote(text)
	}
	return name
}
