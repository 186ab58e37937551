package browser

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"hawk/internal/text/spell"
)

// MaxUpload is the size of the largest File. The browser passes it back within one message, with a request.
const MaxUpload = maxBody

// A File is one that a field is given.
type File struct {
	Name    string `json:"name"`
	Type    string `json:"type"`
	Content []byte `json:"content"`
}

// A Field is what [Tab.Fill] is about to fill.
type Field struct {
	Password bool
	URL      string // of its document, or the origin of one that a script made
}

// Fill replaces the text, the choices or the files of a field. It asks admit first, whose error ends the step.
func (t *Tab) Fill(target Target, values []string, files []File, admit func(Field) error) error {
	f := target.Frame
	fill := func(ctx context.Context) error {
		var field Field
		if err := f.call(ctx, &field, "inspect", target.Nodes); err != nil {
			return err
		}
		if err := cmp.Or(admit(field), t.takeLook()); err != nil {
			return err
		}
		var mustType bool
		err := f.call(ctx, &mustType, "fill", target.Nodes, append([]string{}, values...), append([]File{}, files...))
		if err != nil || !mustType {
			return done(err)
		}
		if err := t.window.run(ctx, typing(strings.Join(values, ""))...); err != nil {
			return done(err)
		}
		return done(f.call(ctx, nil, "typed"))
	}
	return t.step(func() error { return t.attempt(fill) })
}

// typing replaces the selected text at once, as an input method does. Some pages listen only for keys, so one goes with
// it.
func typing(text string) []command {
	if text == "" {
		events, _ := keyEvents("Delete")
		return events
	}
	return []command{
		{"Input.dispatchKeyEvent", args{"type": "rawKeyDown", "key": "Unidentified"}},
		{"Input.insertText", args{"text": text}},
		{"Input.dispatchKeyEvent", args{"type": "keyUp", "key": "Unidentified"}},
	}
}

// Press sends a key, such as "Enter" or "Control+a", to what has the focus.
func (t *Tab) Press(combination string) error {
	events, err := keyEvents(combination)
	if err != nil {
		return err
	}
	press := func(ctx context.Context) error {
		if err := t.takeLook(); err != nil {
			return err
		}
		return done(t.window.run(ctx, events...))
	}
	return t.step(func() error { return t.attempt(press) })
}

// A key is one of a US keyboard.
type key struct {
	name, code string // as in the DOM's key and code
	number     int    // as in its keyCode
	text       string // that it types
	modifier   int    // its bit among the modifiers of the protocol, or 0
}

const shiftModifier = 8

func namedKeys() map[string]key {
	keys := map[string]key{
		"Alt": {"Alt", "AltLeft", 18, "", 1}, "Control": {"Control", "ControlLeft", 17, "", 2},
		"Meta": {"Meta", "MetaLeft", 91, "", 4}, "Shift": {"Shift", "ShiftLeft", 16, "", shiftModifier},
		"Enter": {"Enter", "Enter", 13, "\r", 0}, "Space": {" ", "Space", 32, " ", 0},
	}
	numbers := map[string]int{
		"Backspace": 8, "Tab": 9, "Escape": 27, "PageUp": 33, "PageDown": 34, "End": 35, "Home": 36,
		"ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40, "Insert": 45, "Delete": 46,
	}
	for n := range 12 {
		numbers[fmt.Sprint("F", n+1)] = 112 + n
	}
	for name, number := range numbers {
		keys[name] = key{name: name, code: name, number: number}
	}
	return keys
}

func findKey(name string, modifiers int) (key, error) {
	keys := namedKeys()
	if k, ok := keys[name]; ok {
		return k, nil
	}
	c, size := utf8.DecodeRuneInString(name)
	if name == "" || size < len(name) || !unicode.IsPrint(c) {
		hint := `fill types text, and a key is one character or a name such as "Enter", "Tab" or "ArrowDown"`
		if near := spell.Nearest(name, slices.Sorted(maps.Keys(keys))); near != "" {
			hint = fmt.Sprintf("did you mean %q?", near)
		}
		return key{}, fmt.Errorf("there is no key %q; %s", name, hint)
	}
	upper := unicode.ToUpper(c)
	if modifiers&shiftModifier != 0 {
		name = string(upper)
	}
	switch {
	case c == ' ':
		return keys["Space"], nil
	case 'A' <= upper && upper <= 'Z':
		return key{name: name, code: "Key" + string(upper), number: int(upper), text: name}, nil
	case '0' <= c && c <= '9':
		return key{name: name, code: "Digit" + name, number: int(c), text: name}, nil
	}
	return key{name: name, text: name}, nil
}

// keyEvents presses the keys of a combination in order, and releases them in reverse.
func keyEvents(combination string) ([]command, error) {
	var downs, ups []command
	modifiers := 0
	for rest := combination; rest != "" || downs == nil; {
		// The first character is never a separator, so "+" and "Control++" name the plus key.
		first := rest[:min(1, len(rest))]
		name, after, _ := strings.Cut(rest[len(first):], "+")
		rest = after
		k, err := findKey(first+name, modifiers)
		if err != nil {
			return nil, err
		}
		ups = append(ups, k.event("keyUp", modifiers))
		modifiers |= k.modifier
		downs = append(downs, k.event("keyDown", modifiers))
	}
	slices.Reverse(ups)
	return append(downs, ups...), nil
}

func (k key) event(kind string, modifiers int) command {
	params := args{
		"type": kind, "key": k.name, "code": k.code, "windowsVirtualKeyCode": k.number, "modifiers": modifiers,
	}
	if kind == "keyDown" && modifiers&^shiftModifier == 0 {
		params["text"] = k.text
	}
	return command{"Input.dispatchKeyEvent", params}
}
