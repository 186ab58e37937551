package browser

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"hawk/internal/input/unpack"
)

// A Frame is the place of a document in a tab: the main one, or that of an iframe.
type Frame struct {
	tab   *Tab
	id    string
	owner Target // the iframe; zero for the main frame
}

// A Snapshot is the tree of a document.
type Snapshot struct {
	Markup   string
	Nodes    []int  // Under Options.Live, the number of each start tag's element. An element keeps its number.
	URL      string // what the address bar would show
	Base     string // what its links are relative to
	Encoding string // of the document's source
}

// A Target is the first visible one of some elements of a frame.
type Target struct {
	Frame *Frame
	Nodes []int
}

// Top returns the main frame.
func (t *Tab) Top() *Frame { return t.top }

// Read returns the frame's document as it is now.
func (f *Frame) Read() (s Snapshot, err error) {
	t := f.tab
	limit := t.options.MaxSize
	next := 0
	if t.options.Live {
		next = t.lastNumber + 1
	}
	err = t.bounded(func(ctx context.Context) error {
		err := f.call(ctx, &s, "snapshot", limit, next)
		for tries := 1; isRefusal(err) && tries < 5; tries++ { // The page is navigating just now.
			time.Sleep(probePause)
			err = f.call(ctx, &s, "snapshot", limit, next)
		}
		return err
	})
	if int64(len(s.Markup)) > limit {
		return Snapshot{}, unpack.TooLargeError{Limit: limit}
	}
	t.lastNumber = slices.Max(append(s.Nodes, t.lastNumber))
	t.mu.Lock()
	defer t.mu.Unlock()
	switch fault := t.frameFaults[f.id]; {
	case err != nil || f == t.top:
		return s, err
	case fault != nil:
		return s, fmt.Errorf("the frame could not be loaded: %w", fault)
	case strings.HasPrefix(s.URL, "chrome-error:"):
		return s, errors.New("the browser would not show the frame; its site may forbid that, so follow its src")
	}
	return s, nil
}

// Frame scrolls to an iframe, and returns its frame once that has settled. From then on, each step waits for it too.
func (t *Tab) Frame(iframe Target) (f *Frame, err error) {
	err = t.step(func() error {
		f, err = t.findFrame(iframe)
		return err
	})
	return f, err
}

func (t *Tab) findFrame(iframe Target) (*Frame, error) {
	var described struct{ Node struct{ FrameID string } }
	err := t.attempt(func(ctx context.Context) error {
		if err := iframe.Frame.call(ctx, nil, "reveal", iframe.Nodes, false); err != nil {
			return err
		}
		return iframe.describe(ctx, &described)
	})
	id := described.Node.FrameID
	switch i := slices.IndexFunc(t.frames, func(f *Frame) bool { return f.id == id }); {
	case err != nil:
		return nil, err
	case id == "" || id == iframe.Frame.id:
		return nil, &Unready{Wrong, "it is no iframe"}
	case i >= 0:
		return t.frames[i], nil
	}
	f := &Frame{tab: t, id: id, owner: iframe}
	t.frames = append(t.frames, f)
	return f, nil
}

// session returns that of the process which has the frame now.
func (f *Frame) session() session {
	w := f.tab.window
	w.mu.Lock()
	defer w.mu.Unlock()
	for ; f != nil; f = f.owner.Frame {
		if s, ok := w.frames[f.id]; ok {
			return s
		}
	}
	return w.session
}

// A remote is a JavaScript value, or the id of one that has stayed in the browser.
type remote struct {
	Value    json.RawMessage `json:"value,omitempty"`
	ObjectID string          `json:"objectId,omitempty"`
}

// A thrown is an exception. It counts as a refusal.
type thrown struct{ refusal }

func (t *thrown) Error() string { return t.Message }
func (t *thrown) Unwrap() error { return &t.refusal }

// objectGroup holds the remote objects, so that they can be released together.
const objectGroup = "hawk"

// runScript makes a call that runs JavaScript, and waits for a promise. Only an object that is kept has an id.
func (s session) runScript(ctx context.Context, method string, params args, keep bool) (remote, error) {
	params["awaitPromise"] = true
	params["returnByValue"] = !keep
	params["objectGroup"] = objectGroup
	var answer struct {
		Result           remote
		ExceptionDetails *struct {
			Exception struct {
				Description string
				Value       json.RawMessage
			}
		}
	}
	if err := s.call(ctx, method, params, &answer); err != nil {
		return remote{}, err
	}
	if details := answer.ExceptionDetails; details != nil {
		line, _, _ := strings.Cut(details.Exception.Description, "\n")
		return remote{}, &thrown{refusal{line + string(details.Exception.Value)}}
	}
	return answer.Result, nil
}

func (r remote) decode(result any) error {
	if result == nil || r.Value == nil {
		return nil
	}
	return json.Unmarshal(r.Value, result)
}

// evaluate runs an expression in the page's world of the session's own frame.
func (s session) evaluate(ctx context.Context, expression string, result any) error {
	value, err := s.runScript(ctx, "Runtime.evaluate", args{"expression": expression}, false)
	if err != nil {
		return err
	}
	return value.decode(result)
}

// evaluate runs an expression in the page's world of the frame.
func (f *Frame) evaluate(ctx context.Context, expression string, result any) error {
	if f == f.tab.top {
		return f.session().evaluate(ctx, expression, result)
	}
	return Target{Frame: f}.callInPage(ctx, result, "() => "+expression)
}

// call runs a function of hawk's own world, and decodes its result.
func (f *Frame) call(ctx context.Context, result any, name string, arguments ...any) error {
	value, err := f.invoke(ctx, false, name, arguments)
	if err != nil {
		return err
	}
	return value.decode(result)
}

// invoke sends the scripts of the world only if the document lacks them. What they throw on purpose comes back as a
// string of JSON, and is an *Unready.
func (f *Frame) invoke(ctx context.Context, keep bool, name string, arguments []any) (remote, error) {
	s := f.session()
	var world struct{ ExecutionContextID int }
	if err := s.call(ctx, "Page.createIsolatedWorld", args{"frameId": f.id, "worldName": "hawk"}, &world); err != nil {
		return remote{}, err
	}
	const absent = `"absent"`
	const format = `async (name, list) => {
		const hawk = globalThis[Symbol.for('hawk')] ??= %s
		if (!hawk) throw %s
		try { return await hawk[name](...list ?? []) } catch (e) { throw e.unready ? JSON.stringify(e.unready) : e }
	}`
	try := func(install string) (remote, error) {
		return s.runScript(ctx, "Runtime.callFunctionOn", args{
			"executionContextId":  world.ExecutionContextID,
			"functionDeclaration": fmt.Sprintf(format, install, absent),
			"arguments":           []args{{"value": name}, {"value": arguments}},
		}, keep)
	}
	value, err := try("null")
	if err != nil && err.Error() == absent {
		value, err = try(worldScript(f.tab.options))
	}
	var text string
	var unready Unready
	if err != nil && json.Unmarshal([]byte(err.Error()), &text) == nil && json.Unmarshal([]byte(text), &unready) == nil {
		return remote{}, &unready
	}
	return value, err
}

// describe asks the protocol about the target's node, or about the document if it names none.
func (t Target) describe(ctx context.Context, result any) error {
	object, err := t.Frame.invoke(ctx, true, "element", []any{t.Nodes})
	if err != nil {
		return err
	}
	return t.Frame.session().call(ctx, "DOM.describeNode", args{"objectId": object.ObjectID}, result)
}

// callInPage calls a function in the page's world, with the target's node as this. The worlds share no objects, so the
// node crosses by its id in the protocol.
func (t Target) callInPage(ctx context.Context, result any, function string, arguments ...remote) error {
	var described struct{ Node struct{ BackendNodeID int } }
	if err := t.describe(ctx, &described); err != nil {
		return err
	}
	s := t.Frame.session()
	var resolved struct{ Object remote }
	node := args{"backendNodeId": described.Node.BackendNodeID, "objectGroup": objectGroup}
	if err := s.call(ctx, "DOM.resolveNode", node, &resolved); err != nil {
		return err
	}
	value, err := s.runScript(ctx, "Runtime.callFunctionOn", args{
		"objectId": resolved.Object.ObjectID, "functionDeclaration": function, "arguments": append([]remote{}, arguments...),
	}, false)
	s.call(ctx, "Runtime.releaseObjectGroup", args{"objectGroup": objectGroup}, nil) // The frame may have gone.
	if err != nil {
		return err
	}
	return value.decode(result)
}
