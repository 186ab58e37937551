package browser

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
)

// This file runs JavaScript in a frame: in the page's world, or in hawk's own.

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

// invoke sends the scripts of the world only if the document lacks them.
func (f *Frame) invoke(ctx context.Context, keep bool, name string, arguments []any) (remote, error) {
	s := f.session()
	var world struct{ ExecutionContextID int }
	if err := s.call(ctx, "Page.createIsolatedWorld", args{"frameId": f.id, "worldName": "hawk"}, &world); err != nil {
		return remote{}, err
	}
	try := func(install string) (remote, error) {
		const format = "(name, list) => (globalThis[Symbol.for('hawk')] ??= %s)[name](...list ?? [])"
		return s.runScript(ctx, "Runtime.callFunctionOn", args{
			"executionContextId":  world.ExecutionContextID,
			"functionDeclaration": fmt.Sprintf(format, install),
			"arguments":           []args{{"value": name}, {"value": arguments}},
		}, keep)
	}
	value, err := try("(() => { throw new Error('absent') })()")
	if err != nil && err.Error() == "Error: absent" {
		value, err = try(worldScript(f.tab.options))
	}
	if text, ok := strings.CutPrefix(fmt.Sprint(err), "Unready: "); ok {
		kind, reason, _ := strings.Cut(text, ": ")
		return remote{}, &Unready{UnreadyKind(kind), reason}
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
		"objectId":            resolved.Object.ObjectID,
		"functionDeclaration": function,
		"arguments":           append([]remote{}, arguments...),
	}, false)
	s.call(ctx, "Runtime.releaseObjectGroup", args{"objectGroup": objectGroup}, nil) // The frame may have gone.
	if err != nil {
		return err
	}
	return value.decode(result)
}
