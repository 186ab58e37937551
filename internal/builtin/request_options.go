package builtin

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/http/httpguts"

	"hawk/internal/data/json"
	"hawk/internal/lang/diag"
	"hawk/internal/page/form"
	"hawk/internal/request"
	"hawk/internal/text/spell"
	"hawk/internal/value"
)

// optionNames returns the keys that the options of fetch or download may have.
func optionNames(function string) []string {
	names := []string{"method", "query", "form", "json", "body", "headers", "accept", "fresh"}
	if function == "download" {
		return append(names, "name")
	}
	return names
}

// options are what a call adds to each of its links.
type options struct {
	request.Request        // with no URL
	query           string // encoded
	name            string // of a download
}

// isPlain reports whether the options leave a request the mere GET of its URL.
func (o options) isPlain() bool {
	return o.Method == "" && len(o.Header) == 0 && !o.Fresh && o.name == ""
}

func checkFetch(args []Arg) (int, error) {
	if args[0].Type.Kind() == value.KindElement {
		return 0, diag.Errorf("fetch needs a string for link, not an element").Hintf(linksHint)
	}
	return checkRequest("fetch", args, 1)
}

func checkDownload(args []Arg) (int, error) {
	if args[0].Type.Kind() == value.KindElement || args[0].Type.Kind() == value.KindAny {
		return 0, nil // The last argument may be a form's fields.
	}
	return checkRequest("download", args, 2)
}

// checkRequest checks the links, and the options at args[at].
func checkRequest(function string, args []Arg, at int) (int, error) {
	if links := args[0].Type; links.Kind() == value.KindMatch {
		return 0, diag.Errorf("%s needs a string for link, not a match", function).Hintf("its text is text(m)")
	} else if links.Kind() == value.KindTable && links.Elem().Kind() == value.KindElement {
		return 0, diag.Errorf("%s takes links as strings, not as elements", function).Hintf(linksHint)
	}
	if len(args) <= at {
		return 0, nil
	}
	for _, entry := range args[at].Entries {
		if name := entry.Key.Literal.String(); entry.Key.IsLiteral && !slices.Contains(optionNames(function), name) {
			return at, &ArgError{entry.Key.Pos, unknownOption(function, name)}
		}
	}
	return 0, nil
}

func unknownOption(function, name string) error {
	err := diag.Errorf("%s has no option %s", function, diag.Quote(name))
	near := spell.Nearest(name, optionNames(function))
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
	return err.Hintf("the options are %s", strings.Join(optionNames(function), ", "))
}

// parseOptions reads the record in rest, if there is one. An option that is null counts as left out.
func (c *Call) parseOptions(function string, rest []value.Value) (options, error) {
	o := options{Request: request.Request{Header: http.Header{}}}
	if len(rest) == 0 {
		return o, nil
	}
	bodyOption, contentType := "", ""
	for key, v := range rest[0].Table().All() {
		name := key.String()
		if !slices.Contains(optionNames(function), name) {
			return o, unknownOption(function, name)
		}
		if v.Kind() == value.KindNull {
			continue
		}
		var err error
		switch name {
		case "method":
			o.Method, err = methodOption(v)
		case "query":
			o.query, err = urlEncoded(name, v)
		case "headers":
			err = addHeaders(o.Header, v)
		case "accept":
			o.Accept, err = acceptOption(v)
		case "fresh":
			o.Fresh, err = freshOption(v)
		case "name":
			o.name, err = nameOption(v)
		default:
			if bodyOption != "" {
				return o, diag.Errorf("a request has one body, so give %q or %q", bodyOption, name)
			}
			bodyOption = name
			contentType, err = setBody(&o.Request, name, v)
		}
		if err != nil {
			return o, err
		}
	}
	if bodyOption != "" {
		o.Method = cmp.Or(o.Method, http.MethodPost)
		if o.Header.Get("Content-Type") == "" {
			o.Header.Set("Content-Type", contentType)
		}
	}
	if !c.Allow.Fetch && (o.Method != "" || len(o.Header) > 0) { // Download alone grants only what a link can do.
		return o, notAllowed("choose a request's method, headers or body", "Fetch")
	}
	return o, nil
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

func nameOption(v value.Value) (string, error) {
	name, ok := v.AsString()
	if !ok {
		return "", badOption("name", `a string such as "report.pdf"`, v)
	}
	return name, nil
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
	fields, err := formFields(v.Table(), nil)
	for _, field := range fields {
		for _, text := range field.Values {
			header.Add(field.Name, text)
		}
	}
	return err
}

// withQuery adds to the query that a link already has.
func withQuery(link, query string) string {
	if query == "" {
		return link
	}
	link, _, _ = strings.Cut(strings.TrimSpace(link), "#")
	switch {
	case !strings.Contains(link, "?"):
		link += "?"
	case !strings.HasSuffix(link, "?") && !strings.HasSuffix(link, "&"):
		link += "&"
	}
	return link + query
}

// setBody sets the body from the option form, json or body, and returns its media type.
func setBody(r *request.Request, name string, v value.Value) (contentType string, err error) {
	switch name {
	case "form":
		encoded, err := urlEncoded(name, v)
		r.Body = []byte(encoded)
		return "application/x-www-form-urlencoded", err
	case "json":
		r.Body, err = json.Append(nil, v)
		return "application/json", err
	}
	text, ok := v.AsString()
	if !ok {
		return "", badOption(name, `a string; for a table, use "json" or "form"`, v)
	}
	r.Body = []byte(text)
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
	fields, err := formFields(v.Table(), nil)
	var pairs []string
	for _, field := range fields {
		for _, text := range field.Values {
			pairs = append(pairs, url.QueryEscape(field.Name)+"="+url.QueryEscape(text))
		}
	}
	return strings.Join(pairs, "&"), err
}

// formFields returns the entries of t as text. A list gives its name several values, and null gives it none.
// uploadOf is nil where no file can be sent.
func formFields(t *value.Table, uploadOf func(value.Value) (request.Upload, bool)) ([]form.Field, error) {
	var fields []form.Field
	for key, v := range t.All() {
		field := form.Field{Name: key.String()}
		for _, item := range oneOrMany(v) {
			if uploadOf != nil {
				if file, ok := uploadOf(item); ok {
					field.Uploads = append(field.Uploads, file)
					continue
				}
			}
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
