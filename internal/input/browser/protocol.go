package browser

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"sync"
	"sync/atomic"
)

var (
	errGone   = errors.New("the browser ended unexpectedly")
	errSilent = errors.New("the browser stopped answering")
)

// A connection speaks the DevTools protocol over a pair of pipes: JSON messages, each of which ends in a NUL byte.
// It is safe for many goroutines.
type connection struct {
	outgoing chan []byte
	gone     chan struct{} // closed when the browser's end of the pipe is
	silent   atomic.Bool   // It was ended because it did not answer.

	mu        sync.Mutex
	lastID    int
	calls     map[int]openCall
	listeners map[string]func(message) // by session
}

type openCall struct {
	session string
	answer  chan message
}

// A message from the browser is the answer to a call, which has an ID, or else an event.
type message struct {
	ID      int
	Session string `json:"sessionId"`
	Method  string
	Params  json.RawMessage
	Result  json.RawMessage
	Error   *refusal
}

// An event holds the parameters of any of the events that hawk heeds.
type event struct {
	Type       string
	URL        string
	Reason     string
	SessionID  string
	TargetInfo struct{ TargetID, Type, URL string }

	FrameID      string
	LoaderID     string
	RequestID    string
	NetworkID    string // of an intercepted request, its RequestID in the Network events
	ResourceType string
	Request      struct {
		URL, Method     string
		Headers         map[string]string
		PostDataEntries []struct{ Bytes []byte }
	}

	GUID, SuggestedFilename, State string // of a download
}

// A refusal is the browser's answer to a call that it could not carry out.
type refusal struct{ Message string }

func (r *refusal) Error() string { return "the browser refused a command: " + r.Message }

func isRefusal(err error) bool { return errors.As(err, new(*refusal)) }

// args are the parameters of a call.
type args map[string]any

func connect(from io.Reader, to io.Writer) *connection {
	c := &connection{
		outgoing:  make(chan []byte),
		gone:      make(chan struct{}),
		calls:     map[int]openCall{},
		listeners: map[string]func(message){},
	}
	go c.read(bufio.NewReaderSize(from, 64<<10))
	go c.write(to)
	return c
}

func (c *connection) read(from *bufio.Reader) {
	defer close(c.gone)
	for {
		text, err := from.ReadBytes(0)
		if err != nil {
			return
		}
		var m message
		if json.Unmarshal(text[:len(text)-1], &m) != nil {
			return
		}
		c.mu.Lock()
		answer := c.calls[m.ID].answer
		delete(c.calls, m.ID)
		listener := c.listeners[m.Session]
		c.mu.Unlock()
		if answer != nil {
			answer <- m
		} else if m.ID == 0 && listener != nil {
			listener(m)
		}
	}
}

// write has a goroutine of its own, so that a browser which has stopped reading holds no caller past its deadline.
func (c *connection) write(to io.Writer) {
	for {
		select {
		case text := <-c.outgoing:
			to.Write(text) // If the pipe is broken, read finds out.
		case <-c.gone:
			return
		}
	}
}

func (c *connection) isGone() bool {
	select {
	case <-c.gone:
		return true
	default:
		return false
	}
}

// A session addresses one tab, frame or worker. The one with no id addresses the browser itself.
type session struct {
	*connection
	id string
}

// listen passes the session's events to listener, in their order among the answers. So listener must not wait for a
// call.
func (s session) listen(listener func(from session, method string, e *event)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.listeners[s.id] = func(m message) {
		var e event
		if json.Unmarshal(m.Params, &e) == nil {
			listener(s, m.Method, &e)
		}
	}
}

// detach is for a session whose target has gone. The browser would leave its calls unanswered.
func (s session) detach() {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.listeners, s.id)
	for id, c := range s.calls {
		if c.session == s.id {
			delete(s.calls, id)
			c.answer <- message{Error: &refusal{"its target has gone"}}
		}
	}
}

// call runs a command, and decodes its answer into result unless that is nil.
func (s session) call(ctx context.Context, method string, params args, result any) error {
	return s.send(ctx, command{method, params})(result)
}

// send starts a call, and returns the function that waits for its answer. That must be called.
func (s session) send(ctx context.Context, c command) (wait func(result any) error) {
	answer := make(chan message, 1)
	s.mu.Lock()
	s.lastID++
	id := s.lastID
	s.calls[id] = openCall{s.id, answer}
	s.mu.Unlock()

	text, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Session string `json:"sessionId,omitempty"`
		Method  string `json:"method"`
		Params  args   `json:"params,omitempty"`
	}{id, s.id, c.method, c.params})
	if err == nil {
		select {
		case s.outgoing <- append(text, 0):
		case <-s.gone:
		case <-ctx.Done():
		}
	}
	return func(result any) error {
		defer func() {
			s.mu.Lock()
			defer s.mu.Unlock()
			delete(s.calls, id)
		}()
		if err != nil {
			return err
		}
		select {
		case m := <-answer:
			return m.decode(result)
		case <-s.gone:
			return s.loss()
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// loss says why the browser is gone.
func (c *connection) loss() error {
	if c.silent.Load() {
		return errSilent
	}
	return errGone
}

func (m message) decode(result any) error {
	switch {
	case m.Error != nil:
		return m.Error
	case result == nil:
		return nil
	}
	return json.Unmarshal(m.Result, result)
}

// A command is a call whose answer is of no interest.
type command struct {
	method string
	params args
}

// run makes the calls in order, up to the first that fails.
func (s session) run(ctx context.Context, commands ...command) error {
	for _, c := range commands {
		if err := s.call(ctx, c.method, c.params, nil); err != nil {
			return err
		}
	}
	return nil
}

// runAtOnce makes the calls in order, but sends each without waiting for the one before.
func (s session) runAtOnce(ctx context.Context, commands ...command) (err error) {
	var waits []func(any) error
	for _, c := range commands {
		waits = append(waits, s.send(ctx, c))
	}
	for _, wait := range waits {
		err = cmp.Or(err, wait(nil))
	}
	return err
}
