// Package form works out the request that a browser makes for a form, by HTML's form submission algorithm.
//
// [Submit] finds the controls that belong to the form, gives each the state that its markup declares, changes that
// state as the caller's fields say, and encodes what the controls then hold. It sends nothing and changes no tree.
//
// The browser that it imitates runs no scripts and does not validate, so a required field may be empty. Where Chromium
// departs from the standard, it follows Chromium: conformance/forms compares the two.
package form

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"hawk/internal/data/weburl"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/request"
	"hawk/internal/text/ascii"
)

// A Field gives the values to send under a name, in place of the form's own. With no values, the name is left out.
type Field struct {
	Name    string
	Values  []string
	Uploads []request.Upload
}

// A Submission is the request for a form.
type Submission struct {
	Method      string // GET or POST
	URL         string // It has no fragment, and is relative only if the page has no address.
	ContentType string // It is "" for GET.
	Body        []byte
	Uploads     []request.Upload // the files that go into Body
	Passwords   []string         // the values of the password controls, empty ones included
	Added       []Field          // those that the form lacks
	Warnings    []string
}

// A form is a form element while it is being filled in.
type form struct {
	element  page.Element
	controls []*control // those that the form owns, in tree order, and then those that the caller added
	byName   map[string][]*control
	pressed  *control // It is nil if no button is pressed.
	labels   labels
	added    []Field
	warnings []string
}

// Submit returns the request that e makes once fields are filled in. e is a submit button, or else a form, whose first
// submit button is pressed as by the Enter key.
func Submit(e page.Element, fields []Field) (Submission, error) {
	f, err := newForm(e)
	if err != nil {
		return Submission{}, err
	}
	if e == f.element {
		f.chooseButton(fields)
	}
	f.press()
	for _, field := range fields {
		if err := f.fill(field); err != nil {
			return Submission{}, err
		}
	}
	return f.submission()
}

func newForm(e page.Element) (*form, error) {
	if !e.Exists() {
		return nil, diag.Errorf("there is no form to send: the element is absent").
			Hintf("test it with exists: a login form is gone while --auth or --cookies keeps you logged in")
	}
	if e.Node().Type != html.ElementNode {
		return nil, errors.New("only an element can be a form or a submit button")
	}
	if e.Tag() != "form" && !isSubmitButton(kindOf(e)) {
		return nil, fmt.Errorf("%s is neither a form nor a submit button", describe(e))
	}
	index := newIndex(e)
	f := &form{element: e, byName: map[string][]*control{}, labels: index.labels}
	if e.Tag() != "form" {
		f.element = index.owner(e)
	}
	if !f.element.Exists() {
		return nil, errors.New("the button belongs to no form")
	}
	for _, element := range index.controls {
		if index.owner(element) == f.element {
			c := newControl(element)
			f.add(c)
			if element == e {
				f.pressed = c
			}
		}
	}
	keepLastRadios(f.controls)
	return f, nil
}

func (f *form) add(c *control) {
	f.controls = append(f.controls, c)
	f.byName[c.name] = append(f.byName[c.name], c)
}

func describe(e page.Element) string {
	if kind, ok := e.Attr("type"); ok {
		return fmt.Sprintf("<%s type=%.20q>", e.Tag(), kind)
	}
	return "<" + e.Tag() + ">"
}

// press makes the pressed button the only one that is sent. It is sent even if it is disabled, since pages disable a
// button until a script has seen the form filled in.
func (f *form) press() {
	controls := f.controls
	f.controls = nil
	clear(f.byName)
	for _, c := range controls {
		switch {
		case c == f.pressed && c.kind == "image":
			prefix := ""
			if c.name != "" {
				prefix = c.name + "."
			}
			f.add(newHidden(prefix+"x", "0"))
			f.add(newHidden(prefix+"y", "0"))
		case c == f.pressed:
			c.disabled = false
			f.add(c)
		case !isButton(c.kind):
			f.add(c)
		}
	}
}

// setting returns the form's action, method or enctype, unless the pressed button overrides it.
func (f *form) setting(name string) string {
	if f.pressed != nil {
		if value, ok := f.pressed.element.Attr("form" + name); ok {
			return value
		}
	}
	return attr(f.element, name)
}

func (f *form) submission() (Submission, error) {
	action, err := f.action()
	if err != nil {
		return Submission{}, err
	}
	s := Submission{Passwords: f.passwords(), Added: f.added, Warnings: f.warnings}
	switch ascii.Lower(f.setting("method")) {
	case "dialog":
		return Submission{}, errors.New("the form only closes a dialog (method=dialog), and sends nothing")
	case "post":
		s.Method = http.MethodPost
		s.URL = action
		s.encodeBody(f.entries(), ascii.Lower(f.setting("enctype")))
	default:
		s.Method = http.MethodGet
		path, _, _ := strings.Cut(action, "?")
		s.URL = path + "?" + urlEncode(f.entries())
	}
	if len(s.Uploads) == 0 && slices.ContainsFunc(f.controls, func(c *control) bool { return len(c.uploads) > 0 }) {
		s.Warnings = append(s.Warnings, "the form is no multipart POST, so only the name of the file was sent")
	}
	return s, nil
}

// action returns the address that the form goes to. An empty action is the page itself, whatever its <base> says.
func (f *form) action() (string, error) {
	action := cmp.Or(f.element.Resolve(trimSpace(f.setting("action"))), f.element.Document().URL())
	action, _, _ = strings.Cut(action, "#")
	// The stand-in base lets the relative action of a local file through.
	resolved, err := weburl.Resolve("file:///", action)
	if err != nil {
		return "", fmt.Errorf("the form's action, %.80q, is not a valid URL", action)
	}
	if scheme, _, _ := strings.Cut(resolved, ":"); !slices.Contains([]string{"http", "https", "file"}, scheme) {
		return "", fmt.Errorf("the form's action is a %.20s: URL, to which no request can be sent", scheme)
	}
	return action, nil
}

func (f *form) passwords() []string {
	var passwords []string
	for _, c := range f.controls {
		if c.kind != "password" {
			continue
		}
		if len(c.values) == 0 {
			passwords = append(passwords, "")
		}
		passwords = append(passwords, c.values...)
	}
	return passwords
}

func attr(e page.Element, name string) string {
	value, _ := e.Attr(name)
	return value
}

func hasAttr(e page.Element, name string) bool {
	_, ok := e.Attr(name)
	return ok
}

// spaces are the characters that HTML counts as white space.
const spaces = " \t\n\f\r"

func isSpace(r rune) bool { return strings.ContainsRune(spaces, r) }

func trimSpace(s string) string { return strings.Trim(s, spaces) }
