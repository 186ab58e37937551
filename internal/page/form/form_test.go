package form

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"hawk/internal/page"
)

// first returns the first element in the body of markup.
func first(markup string) page.Element {
	body := page.ParseHTML("<body>" + markup).Root().Children()[1]
	if len(body.Children()) == 0 {
		return page.Element{}
	}
	return body.Children()[0]
}

// parseFields reads fields such as "a=1,2 b= c", in which c has no values.
func parseFields(text string) []Field {
	var fields []Field
	for word := range strings.FieldsSeq(text) {
		name, values, ok := strings.Cut(word, "=")
		field := Field{Name: name}
		if ok {
			field.Values = strings.Split(values, ",")
		}
		fields = append(fields, field)
	}
	return fields
}

func TestFields(t *testing.T) {
	const (
		list   = "<select name=s><option value=1>Cod<option value=2 selected>1<option value=3 disabled> Eel </select>"
		boxes  = "<input type=checkbox name=c value=1 checked><label><input type=checkbox name=c value=2> Ray</label>"
		radios = "<input type=radio name=r value=1 checked><input type=radio name=r value=2 id=x>" +
			"<label for=x>Eel</label>"
		buttons = "<button name=go value=1></button><button name=go value=2 formaction=two></button><button name=b>"
	)
	for _, c := range []struct{ name, controls, fields, want, warning string }{
		{"in place", "<input name=a><input type=hidden name=b value=2>", "b=x a=y", "?a=y&b=x", ""},
		{"not sanitised", "<input type=number name=a>", "a=x", "?a=x", ""},
		{"left out", "<input name=a>" + list, "a s", "?", ""},
		{"more values", "<input name=a><input name=b><input name=a>", "a=1,2,3", "?a=1&b=&a=2&a=3", ""},
		{"fewer values", "<input name=a><input name=a value=2>", "a=1", "?a=1", ""},
		{"added", "<input name=user>", "z=1,2 y=", "?user=&z=1&z=2&y=", ""},
		{"misspelt", "<input name=user_name>", "username=u", "?user_name=&username=u", `did you mean "user_name"?`},
		{"disabled", "<input name=a disabled><input name=b disabled><input name=b>", "a=1 b=2", "?a=1&b=2", ""},
		{"charset field", "<input type=hidden name=_charset_>", "_charset_=x", "?_charset_=x", ""},
		{"value before label", list, "s=1", "?s=1", ""},
		{"option by label", list, "s=EEL", "?s=3", ""},
		{"unknown option", list, "s=9", "?s=9", `"9", so it was sent as it is (the choices are "1", "2", "3")`},
		{"options from a script", "<select name=s></select>", "s=9", "?s=9", ""},
		{"two lists", list + list, "s=2,1", "?s=2&s=1", ""},
		{"checkboxes", boxes, "c=ray", "?c=2", ""},
		{"both checkboxes", boxes, "c=2,1", "?c=1&c=2", ""},
		{"no checkbox", boxes, "c=", "?", ""},
		{"which checkbox", boxes, "c=true", "?c=true", `no choice "true"`},
		{"checked", "<input type=checkbox name=a><input type=checkbox name=b value=y>", "a=1 b=true", "?a=on&b=y", ""},
		{"unchecked", "<input type=hidden name=a value=n><input type=checkbox name=a checked>", "a=0", "?a=n", ""},
		{"radio by label", radios, "r=eel", "?r=2", ""},
		{"no radio", radios, "r=", "?", ""},
		{"radios and a box", radios + "<input name=r>", "r=other", "?r=other", ""},
		{"button by value", buttons, "go=2", "two?go=2", ""},
		{"button by name", buttons, "b=x", "?b=x", ""},
		{"no button", buttons, "go", "?", ""},
		{"postback", buttons, "__EVENTTARGET=next", "?__EVENTTARGET=next", ""},
		{"no postback", buttons, "__EVENTTARGET=", "?go=1&__EVENTTARGET=", ""},
		{"postback with a button", buttons, "__EVENTTARGET=next b=x", "?b=x&__EVENTTARGET=next", ""},
		{"disabled button", "<button name=go disabled>", "", "?go=", ""},
		{"point on an image", "<input type=image name=m>", "m.x=5", "?m.x=5&m.y=0", ""},
		{"no file", "<input type=file name=f>", "f=", "?f=", ""},
	} {
		s, err := Submit(first("<form>"+c.controls), parseFields(c.fields))
		warnings := strings.Join(s.Warnings, "\n")
		warnedRight := strings.Contains(warnings, c.warning) && (c.warning != "" || warnings == "")
		if err != nil || s.URL != c.want || !warnedRight {
			t.Errorf("%s: got %q, warnings %q, error %v", c.name, s.URL, warnings, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for markup, want := range map[string]string{
		"":                                  "the element is absent",
		"<div>":                             "<div> is neither a form nor a submit button",
		"<button type=button>":              `<button type="button"> is neither`,
		"<button>":                          "belongs to no form",
		"<form method=dialog>":              "only closes a dialog",
		"<form action='JavaScript:go()'>":   "is a javascript: URL",
		"<form action='http://[x'>":         "is not a valid URL",
		"<form><input type=file name=file>": "give it upload(path)",
	} {
		if _, err := Submit(first(markup), parseFields("file=x")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", markup, err, want)
		}
	}
}

func TestPasswords(t *testing.T) {
	e := first("<form><input name=u><input type=PASSWORD name=a><input type=password name=b><input type=password>")
	s, err := Submit(e, parseFields("u=me a=secret b"))
	if want := []string{"secret", "", ""}; err != nil || !slices.Equal(s.Passwords, want) {
		t.Errorf("got %q, %v", s.Passwords, err)
	}
}

func TestMultipartBodyIsRepeatable(t *testing.T) {
	e := first("<form method=post enctype=multipart/form-data><input name=a>")
	one, _ := Submit(e, nil)
	again, _ := Submit(e, nil)
	if len(one.Body) == 0 || !bytes.Equal(one.Body, again.Body) {
		t.Errorf("got %q, then %q", one.Body, again.Body)
	}
	nested, _ := Submit(e, []Field{{Name: "a", Values: []string{string(one.Body)}}})
	if nested.ContentType == one.ContentType {
		t.Error("a value holds the boundary")
	}
}

// BenchmarkSubmit sets every control of a form, so each size should take ten times the one before.
func BenchmarkSubmit(b *testing.B) {
	for _, size := range []int{1000, 10000} {
		var options, boxes strings.Builder
		fields := []Field{{Name: "s"}, {Name: "c"}}
		for i := range size {
			fmt.Fprintf(&options, "<option value=%d>o%[1]d", i)
			fmt.Fprintf(&boxes, "<label><input type=checkbox name=c value=%d>c%[1]d</label><input name=t%[1]d>", i)
			fields[0].Values = append(fields[0].Values, fmt.Sprint("o", i))
			fields[1].Values = append(fields[1].Values, fmt.Sprint("c", i))
			fields = append(fields, Field{Name: fmt.Sprint("t", i)}, Field{Name: fmt.Sprint("added", i)})
		}
		e := first("<form><select name=s multiple>" + options.String() + "</select>" + boxes.String())
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			for b.Loop() {
				if _, err := Submit(e, fields); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func FuzzSubmit(f *testing.F) {
	f.Add("<table><input type=range name=a min=1><select name=b><option>1</select><button name=c>", "a=1 b c=2,3")
	f.Fuzz(func(t *testing.T, controls, fields string) {
		s, _ := Submit(first("<form>"+controls), parseFields(fields))
		if strings.Contains(s.URL, "#") {
			t.Errorf("%q has a fragment", s.URL)
		}
	})
}
