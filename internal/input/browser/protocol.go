package browser

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"sync"
)

var errGone = errors.New("the browser ended unexpectedly")

// A connection speaks the DevTools protocol over a pair of pipes: JSON messages, each of which ends in a NUL byte.
// It is safe for many goroutines.
type connection struct {
	outgoing chan []byte
	gone     chan struct{} // closed when the browser's end of the pipe is

	mu        sync.Mutex
	lastID    int
	calls     map[int]chan message
	listeners map[string]func(message) // by session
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
		calls:     map[int]chan message{},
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
		answer := c.calls[m.ID]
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
func (s session) listen(listener func(message)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.listeners[s.id] = listener
}

func (s session) stopListening() {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.listeners, s.id)
}

// call runs a command, and decodes its answer into result unless that is nil.
func (s session) call(ctx context.Context, method string, params args, result any) error {
	answer := make(chan message, 1)
	s.mu.Lock()
	s.lastID++
	id := s.lastID
	s.calls[id] = answer
	s.mu.Unlock()
	defer func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.calls, id)
	}()

	text, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Session string `json:"sessionId,omitempty"`
		Method  string `json:"method"`
		Params  args   `json:"params,omitempty"`
	}{id, s.id, method, params})
	if err != nil {
		return err
	}
	text = append(text, 0)
	for outgoing := s.outgoing; ; outgoing = nil {
		select {
		case outgoing <- text:
		case m := <-answer:
			return m.decode(result)
		case <-s.gone:
			return errGone
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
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

// evaluate runs JavaScript in the given execution context, or in the page's own for 0. It waits for a promise.
func (s session) evaluate(ctx context.Context, world int, script string, value any) error {
	params := args{"expression": script, "returnByValue": true, "awaitPromise": true}
	if world != 0 {
		params["contextId"] = world
	}
	var answer struct {
		Result           struct{ Value json.RawMessage }
		ExceptionDetails *struct{ Exception struct{ Description string } }
	}
	if err := s.call(ctx, "Runtime.evaluate", params, &answer); err != nil {
		return err
	}
	if thrown := answer.ExceptionDetails; thrown != nil {
		return &refusal{firstLine(thrown.Exception.Description)}
	}
	if value == nil {
		return nil
	}
	return json.Unmarshal(answer.Result.Value, value)
}
