package form

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/bidi"

	"hawk/internal/page/decode"
	"hawk/internal/request"
	"hawk/internal/text/ascii"
)

// An entry is a name and a value to send. Both are in the form's charset, with CRLF line ends.
type entry struct {
	name, value string
	isFile      bool // The value is a file's name, or "" if none was chosen.
	upload      request.Upload
}

func (f *form) entries() []entry {
	charset := f.charset()
	lineEnds := strings.NewReplacer("\r\n", "\r\n", "\r", "\r\n", "\n", "\r\n")
	encode := func(text string) string { return charset.Encode(lineEnds.Replace(text)) }
	var entries []entry
	for _, c := range f.controls {
		if c.disabled || c.name == "" {
			continue
		}
		values := c.sentValues(charset)
		for i, value := range values {
			e := entry{name: encode(c.name), value: encode(value), isFile: c.kind == "file"}
			if i < len(c.uploads) {
				e.upload = c.uploads[i]
			}
			entries = append(entries, e)
		}
		if name := attr(c.element, "dirname"); name != "" && len(values) > 0 && hasDirection(c.kind) {
			entries = append(entries, entry{name: encode(name), value: direction(c, values[0])})
		}
	}
	return entries
}

func (c *control) sentValues(charset decode.Encoding) []string {
	if c.kind == "hidden" && ascii.EqualFold(c.name, "_charset_") && !c.filled {
		return []string{officialName(charset)}
	}
	var values []string
	for _, o := range c.choices {
		if o.selected && !o.disabled {
			values = append(values, o.value)
		}
	}
	return append(values, c.values...)
}

// charset returns the first known encoding in accept-charset, or else the page's.
func (f *form) charset() decode.Encoding {
	for label := range strings.FieldsSeq(strings.ReplaceAll(attr(f.element, "accept-charset"), ",", " ")) {
		if charset, err := decode.Lookup(label); err == nil {
			return charset.ForOutput()
		}
	}
	return f.element.Document().Encoding().ForOutput()
}

// officialName returns the name of an encoding in the letter case that the Encoding Standard gives it.
func officialName(charset decode.Encoding) string {
	switch name := string(charset); {
	case name == "shift_jis":
		return "Shift_JIS"
	case name == "big5":
		return "Big5"
	case name == "gb18030", name == "macintosh", strings.HasPrefix(name, "windows-"), strings.HasPrefix(name, "x-"):
		return name
	default:
		return strings.ToUpper(name)
	}
}

func hasDirection(kind string) bool {
	kinds := []string{"text", "textarea", "search", "tel", "url", "email", "password", "hidden", "submit"}
	return slices.Contains(kinds, kind)
}

// direction returns "ltr" or "rtl" for a control that holds value.
func direction(c *control, value string) string {
	for e := c.element; e.Exists(); e = e.Parent() {
		switch dir := ascii.Lower(attr(e, "dir")); {
		case dir == "ltr" || dir == "rtl":
			return dir
		case dir == "auto" && e == c.element:
			return directionOfText(value)
		case dir == "auto":
			return directionOfText(textContent(e.Node()))
		case c.kind == "tel":
			return "ltr"
		}
	}
	return "ltr"
}

// directionOfText goes by the first letter that has a direction.
func directionOfText(text string) string {
	for _, r := range text {
		switch properties, _ := bidi.LookupRune(r); properties.Class() {
		case bidi.L:
			return "ltr"
		case bidi.R, bidi.AL:
			return "rtl"
		}
	}
	return "ltr"
}
