package builtin

import (
	"errors"
	"html"
	"net/http"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/page/form"
	"hawk/internal/request"
	"hawk/internal/secret"
	"hawk/internal/value"
)

func submitElement(c *Call) (value.Value, error) { return c.submit(c.element(), c.Args[1:]) }

func submitThis(c *Call) (value.Value, error) { return c.submit(c.Host.This(), c.Args) }

func (c *Call) submit(e page.Element, rest []value.Value) (value.Value, error) {
	if !c.Allow.Fetch {
		return none, notAllowed("make requests", "Fetch")
	}
	r, err := c.formRequest("submit", e, rest)
	if err != nil {
		return none, err
	}
	return c.await(c.send(e.Document(), r, false)), nil
}

// formRequest returns the request that sends the form of e. rest holds the fields, if they were given.
func (c *Call) formRequest(name string, e page.Element, rest []value.Value) (request.Request, error) {
	var fields []form.Field
	var err error
	if len(rest) > 0 && !isRecord(rest[0]) {
		err = errors.New(name + ` takes its fields as a record such as {"q": "cod"}, not as a list`)
	} else if len(rest) > 0 {
		fields, err = formFields(rest[0].Table(), c.uploadOf)
	}
	if err != nil {
		return request.Request{}, err
	}
	submission, err := form.Submit(e, fields)
	if err != nil {
		return request.Request{}, err
	}
	if submission.Method == http.MethodGet && len(c.passwordsIn(submission.Added)) > 0 {
		const refusal = "this form has no field for the password, and would put the password in a URL"
		return request.Request{}, diag.Errorf(refusal).
			Hintf(`it may be a search form; the login form is first(page, "form:has([type=password])")`)
	}
	for _, warning := range submission.Warnings {
		c.Host.Warning(warning)
	}
	r := request.Request{
		URL:       submission.URL,
		Method:    submission.Method,
		Header:    http.Header{},
		Body:      submission.Body,
		Uploads:   submission.Uploads,
		Form:      true,
		Passwords: append(submission.Passwords, c.passwordsIn(fields)...),
	}
	if r.Method == http.MethodGet && strings.Join(r.Passwords, "") != "" {
		c.Host.Doubt(c, diag.Errorf("this form puts the password into a URL, where servers and proxies log it").
			Hintf("a script may be meant to send the form; fill and click work it as a browser does"))
	}
	if submission.ContentType != "" {
		r.Header.Set("Content-Type", submission.ContentType)
	}
	return r, nil
}

// passwordsIn returns the passwords among the fields of a form, whose own password control may be the work of a script.
func (c *Call) passwordsIn(fields []form.Field) (passwords []string) {
	for _, field := range fields {
		for _, text := range field.Values {
			if secret.NamesPassword(field.Name) || c.Web.Secrets().IsPassword(text) {
				passwords = append(passwords, text)
			}
		}
	}
	return passwords
}

// upload gives the root of a document of its own, whose text is the path. The run knows that document by its identity,
// so nothing that a page says can pass for a file.
func upload(c *Call) (value.Value, error) {
	if !c.Allow.ReadFiles {
		return none, notAllowed("read files", "ReadFiles")
	}
	path := c.Args[0].Str()
	if err := c.Emitted.BeforeRead(path); err != nil {
		return none, err
	}
	file, err := c.Files.Upload(path)
	if err != nil {
		return none, err
	}
	doc := page.ParseHTML(html.EscapeString(path))
	if c.uploads == nil {
		c.uploads = map[*page.Document]request.Upload{}
	}
	c.uploads[doc] = file
	return value.Root(doc), nil
}

// uploadOf returns the file that v stands for, if upload gave v.
func (c *Call) uploadOf(v value.Value) (request.Upload, bool) {
	if v.Kind() != value.KindElement {
		return request.Upload{}, false
	}
	file, ok := c.uploads[v.Document()]
	return file, ok
}
