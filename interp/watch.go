package interp

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/lang/diag"
	"hawk/internal/value"
	"hawk/internal/watch"
)

// A watcher is what a run keeps for [Config.State]. It is the run's [builtin.History].
type watcher struct {
	state    *watch.Watch // nil without Config.State
	outcome  watch.Outcome
	failures int // of inputs and requests
	broken   bool
}

// openState claims the state file, if there is one.
func (r *run) openState() (err error) {
	c := &r.config
	if c.State == "" {
		if len(c.Key)+len(c.Ignore)+len(c.Changes) > 0 || c.Accept {
			return errors.New("--key, --ignore, --changes and --accept go with --state FILE")
		}
		return nil
	}
	r.state, err = watch.Open(watch.Options{
		Path: c.State, Key: c.Key, Ignore: c.Ignore, Changes: c.Changes, Accept: c.Accept, Warn: r.Warning,
	})
	return err
}

func (w *watcher) closeState() {
	if w.state != nil {
		w.state.Close()
	}
}

// Emit is part of [builtin.Host].
func (r *run) Emit(_ *builtin.Call, t *value.Table) error {
	if r.state != nil {
		return r.state.Add(t)
	}
	return r.out.Emit(t)
}

func (w *watcher) Known(key []value.Value) (bool, error) {
	if w.state == nil {
		return false, nil
	}
	return w.state.Known(key)
}

func (w *watcher) Failures() int { return w.failures }

// fellShort notes why the run may have missed records. The first reason stands.
func (w *watcher) fellShort(reason string) {
	w.outcome.Incomplete = cmp.Or(w.outcome.Incomplete, reason)
}

// inputFailed reports an input or a request that failed.
func (r *run) inputFailed(err error) {
	r.failures++
	r.fellShort("an input or a request failed")
	r.failure(err)
}

// noteMissed notes the pages that a stream has kept from the program without a failure.
func (w *watcher) noteMissed(s *stream) {
	forbidden, unread := s.Missed()
	w.outcome.Forbidden = forbidden
	if unread > 0 {
		w.fellShort("a page or a record of an archive was skipped")
	}
	if s.Limited() {
		w.outcome.Incomplete = "--max-pages stopped the run" // It was also reported as an input that failed.
	}
}

// reportChanges writes the changes and stores the state, after a run that ended with runErr and was not cancelled.
func (r *run) reportChanges(runErr error) error {
	if r.state == nil || r.out.Flush() != nil {
		return runErr // Run meets the write error again.
	}
	switch {
	case runErr != nil || r.failed:
		r.fellShort("there was an error")
	case r.config.RequireMatch && slices.Contains(r.counts, 0):
		r.fellShort("a pattern never matched")
	}
	err := r.state.Finish(r.out, r.outcome)
	r.broken = errors.As(err, new(*watch.BrokenError))
	if !r.broken {
		return join(runErr, err)
	}
	r.report(diag.Errorf("%v", err).Hintf("if the page has changed, try hawk --outline --state %s %s\n"+
		"if the run is right, add --accept", shellWord(r.config.State), shellWord(r.firstInput())))
	return runErr
}

// firstInput returns an input for a hint, or a stand-in for one that may hold credentials.
func (r *run) firstInput() string {
	if len(r.config.Inputs) == 0 || strings.ContainsAny(r.config.Inputs[0], "@?") {
		return "URL"
	}
	return r.config.Inputs[0]
}

func shellWord(s string) string {
	if !strings.ContainsAny(s, " \t'\"`$&;|<>()[]{}*?!#") {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
