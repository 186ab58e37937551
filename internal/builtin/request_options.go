package builtin

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"

	"hawk/internal/data/json"
	"hawk/internal/input"
	"hawk/internal/lang/diag"
	"hawk/internal/page/form"
	"hawk/internal/text/spell"
	"hawk/internal/value"
)

// optionNames are the keys that the options of fetch may have.
var optionNames = []string{"method", "query", "form", "json", "body", "headers", "accept", "fresh"}

func checkFetch(args []Arg) (int, error) {
	if len(args) < 2 {
		return 0, nil
	}
	for _, entry := range args[1].Entries {
		if name := entry.Key.Literal.String(); entry.Key.IsLiteral && !slices.Contains(optionNames, name) {
			return 1, &ArgError{entry.Key.Pos, unknownOption(name)}
		}
	}
	return 0, nil
}

func unknownOption(name string) error {
	err := diag.Errorf("fetch has no option %s", diag.Quote(name))
	near := spell.Nearest(name, optionNames)
	switch name { // These are the names that other HTTP clients give the options.
	case "params":
		near = "query"
	case "data":
		near = "form"
	case "timeout", "cookies":
		return err.Hintf("the flag --%s sets that for every request", name)
	}
	if near != "" {
		return err.Hintf("did you mean %q?", near)
	}
	return err.Hintf("the options are %s", strings.Join(optionNames, ", "))
}

// applyOptions changes request as the options of fetch say. An option that is null counts as left out.
func (c *Call) applyOptions(request *input.Request, options *value.Table) error {
	bodyOption, contentType := "", ""
	for key, v := range options.All() {
		name := key.String()
		if !slices.Contains(optionNames, name) {
			return unknownOption(name)
		}
		if v.Kind() == value.KindNull {
			continue
		}
		var err error
		switch name {
		case "method":
			request.Method, err = methodOption(v)
		case "query":
			err = addQuery(request, v)
		case "headers":
			err = addHeaders(request.Header, v)
		case "accept":
			request.Accept, err = acceptOption(v)
		case "fresh":
			request.Fresh, err = freshOption(v)
		default:
			if bodyOption != "" {
				return diag.Errorf("a request has one body, so give %q or %q", bodyOption, name)
			}
			bodyOption = name
			contentType, err = setBody(request, name, v)
		}
		if err != nil {
			return err
		}
		if name == "query" || name == bodyOption {
			request.Passwords = append(request.Passwords, c.passwords.inOption(v)...)
		}
	}
	if bodyOption != "" {
		request.Method = cmp.Or(request.Method, http.MethodPost)
		if request.Header.Get("Content-Type") == "" {
			request.Header.Set("Content-Type", contentType)
		}
	}
	return nil
}

func badOption(name, want string, got value.Value) error {
	return diag.Errorf("the option %q takes %s, not %s", name, want, value.Describe(got))
}

func methodOption(v value.Value) (string, error) {
	method, ok := v.AsString()
	// A method has the same syntax as a header's name.
	if !ok || !httpguts.ValidHeaderFieldName(method) {
		return "", badOption("method", `a word such as "PUT"`, v)
	}
	return strings.ToUpper(method), nil
}

func freshOption(v value.Value) (bool, error) {
	n, ok := v.Number()
	if !ok {
		return false, badOption("fresh", "1 or 0", v)
	}
	return n != 0, nil
}

func acceptOption(v value.Value) ([]int, error) {
	var statuses []int
	for _, item := range oneOrMany(v) {
		if item.Kind() != value.KindInt || item.Int() < 100 || item.Int() > 999 {
			return nil, badOption("accept", "a list of statuses, such as {404, 410}", item)
		}
		statuses = append(statuses, int(item.Int()))
	}
	return statuses, nil
}

func addHeaders(header http.Header, v value.Value) error {
	if !isRecord(v) {
		return badOption("headers", `a record such as {"Accept": "text/csv"}`, v)
	}
	fields, err := formFields(v.Table())
	for _, field := range fields {
		for _, text := range field.Values {
			header.Add(field.Name, text)
		}
	}
	return err
}

// addQuery adds to the query that the link already has.
func addQuery(request *input.Request, v value.Value) error {
	query, err := urlEncoded("query", v)
	if err != nil || query == "" {
		return err
	}
	link, _, _ := strings.Cut(strings.TrimSpace(request.URL), "#")
	switch {
	case !strings.Contains(link, "?"):
		link += "?"
	case !strings.HasSuffix(link, "?") && !strings.HasSuffix(link, "&"):
		link += "&"
	}
	request.URL = link + query
	return nil
}

// setBody sets the body from the option form, json or body, and returns its media type.
func setBody(request *input.Request, name string, v value.Value) (contentType string, err error) {
	switch name {
	case "form":
		encoded, err := urlEncoded(name, v)
		request.Body = []byte(encoded)
		return "application/x-www-form-urlencoded", err
	case "json":
		request.Body, err = json.Append(nil, v)
		return "application/json", err
	}
	text, ok := v.AsString()
	if !ok {
		return "", badOption(name, `a string; for a table, use "json" or "form"`, v)
	}
	request.Body = []byte(text)
	return "text/plain;charset=UTF-8", nil
}

// urlEncoded returns a record as a query or a form's body. A string is taken to be encoded already.
func urlEncoded(option string, v value.Value) (string, error) {
	if text, ok := v.AsString(); ok {
		return text, nil
	}
	if !isRecord(v) {
		return "", badOption(option, `a record such as {"page": 2}`, v)
	}
	fields, err := formFields(v.Table())
	var pairs []string
	for _, field := range fields {
		for _, text := range field.Values {
			pairs = append(pairs, url.QueryEscape(field.Name)+"="+url.QueryEscape(text))
		}
	}
	return strings.Join(pairs, "&"), err
}

// formFields returns the entries of t as text. A list gives its name several values, and null gives it none.
func formFields(t *value.Table) ([]form.Field, error) {
	var fields []form.Field
	for key, v := range t.All() {
		field := form.Field{Name: key.String()}
		for _, item := range oneOrMany(v) {
			switch item.Kind() {
			case value.KindNull:
			case value.KindString:
				field.Values = append(field.Values, item.Str())
			case value.KindMatch:
				field.Values = append(field.Values, item.Match().Text())
			case value.KindInt, value.KindDouble, value.KindBool:
				// As JSON has it, the page 2.0 is 2.
				text, err := json.Append(nil, item)
				if err != nil {
					return nil, err
				}
				field.Values = append(field.Values, string(text))
			default:
				return nil, diag.Errorf("cannot send %s as %s", value.Describe(item), diag.Quote(field.Name)).
					Hintf("a value is text, a number, or a list of those")
			}
		}
		fields = append(fields, field)
	}
	return fields, nil
}

func isRecord(v value.Value) bool {
	return v.Kind() == value.KindTable && (v.Table().Len() == 0 || !v.Table().IsList())
}

// oneOrMany returns the items of a list, or else v alone.
func oneOrMany(v value.Value) []value.Value {
	if v.Kind() == value.KindTable && v.Table().IsList() {
		return v.Table().Values()
	}
	return []value.Value{v}
}
