package builtin

import (
	"errors"
	"fmt"
	"net/http"
	"os"

	"hawk/internal/input"
	"hawk/internal/lang/diag"
	"hawk/internal/output/files"
	"hawk/internal/page"
	"hawk/internal/page/form"
	"hawk/internal/value"
)

var requestFuncs = []Func{
	{
		Name: "fetch", Effects: Network,
		Doc: "The root element of the answer to [a request](requests.md), made at once. " +
			"A failure is reported, and gives the absent element.",
		Forms: []Form{{"(link string, options? table T) element", fetch}},
		Check: checkFetch,
		Example: Example{
			Program: `BEGIN { page = fetch("` + ExampleSite + `/tides", {"query": {"port": "Leith"}}); ` +
				`print(text(page)) }`,
			Output: "GET /tides?port=Leith\n",
		},
	},
	{
		Name: "submit", Effects: Network,
		Doc: "Like `fetch`, for [a form sent as a browser sends it](requests.md#forms). " +
			"`e`, or else `this`, is the form or the button to press.",
		Forms: []Form{
			{"(e element, fields? table T) element", submitElement},
			{"(fields? table T) element", submitThis},
		},
		Example: Example{
			Page:    "<form method=post action=" + ExampleSite + "/find><input name=q><input name=page value=1></form>",
			Program: `[@ form @] { print(text(submit({"q": "cod"}))) }`,
			Output:  "POST /find q=cod&page=1\n",
		},
	},
	{
		Name: "visit", Effects: Network,
		Doc:   "Queues a fetched page, so that the patterns run on it too. A copy of `context` goes with it.",
		Forms: []Form{{"(page element, context? table T)", visit}},
		Example: Example{
			Program: `BEGIN { visit(fetch("` + ExampleSite + `/tides")) } [@ body @]`,
			Output:  "GET /tides\n",
		},
	},
	{
		Name: "download", Effects: Network | Files,
		Doc: "[Saves what a link leads to](requests.md#downloads), and gives the file's path. " +
			"A failure is reported, and gives `\"\"`.",
		Forms: []Form{{"(link string, folder? string) string", download}},
		Example: Example{
			Page:    "<img src=" + ExampleSite + "/cod.png>",
			Program: `[@ img @] { print(download(this["src"], "pictures")) }`,
			Output:  "pictures/cod.png\n",
		},
	},
}

// ExampleSite stands, in the examples, for a site that answers each request with its method, path and body.
const ExampleSite = "https://echo.example"

func fetch(c *Call) (value.Value, error) {
	if !c.Allow.Fetch {
		return none, notAllowed("make requests", "Fetch")
	}
	request := c.request(c.Args[0].Str())
	if len(c.Args) > 1 {
		if err := c.applyOptions(&request, c.Args[1].Table()); err != nil {
			return none, err
		}
	}
	if c.Args[0].Str() == "" {
		c.failEmptyLink("fetch")
		return absent(), nil
	}
	return c.send(request)
}

// request returns the GET of a link that was found in the current input.
func (c *Call) request(link string) input.Request {
	return input.Request{
		URL:       c.rebase(link),
		From:      c.Host.Document(),
		Header:    http.Header{},
		Passwords: c.passwords.inLink(link),
	}
}

func (c *Call) send(request input.Request) (value.Value, error) {
	doc, err := c.Session.Fetch(request)
	if err != nil {
		c.Crawl.Fail(err)
		return absent(), nil
	}
	return value.Root(doc), nil
}

// failEmptyLink reports a link of "", which is a missing attribute far more often than it means the page itself.
func (c *Call) failEmptyLink(name string) {
	err := errors.New(name + " was given an empty link")
	if doc := c.Host.Document(); doc != nil {
		err = fmt.Errorf("%s: %w", doc.Source(), err)
	}
	c.Crawl.Fail(err)
}

func absent() value.Value { return value.Element(page.Element{}) }

func submitElement(c *Call) (value.Value, error) { return c.submit(c.element(), c.Args[1:]) }

func submitThis(c *Call) (value.Value, error) { return c.submit(c.Host.This(), c.Args) }

// submit sends the form of e. rest holds the fields, if they were given.
func (c *Call) submit(e page.Element, rest []value.Value) (value.Value, error) {
	if !c.Allow.Fetch {
		return none, notAllowed("make requests", "Fetch")
	}
	var fields []form.Field
	if len(rest) > 0 {
		if !isRecord(rest[0]) {
			return none, errors.New(`submit takes its fields as a record such as {"q": "cod"}, not as a list`)
		}
		var err error
		fields, err = formFields(rest[0].Table())
		if err != nil {
			return none, err
		}
	}
	submission, err := form.Submit(e, fields)
	if err != nil {
		return none, err
	}
	if submission.Method == http.MethodGet && len(c.passwords.inFields(submission.Added)) > 0 {
		return none, diag.Errorf("this form has no field for the password, and would put the password in a URL").
			Hintf(`it may be a search form; the login form is first(page, "form:has([type=password])")`)
	}
	for _, warning := range submission.Warnings {
		c.Host.Warning(warning)
	}
	request := input.Request{
		URL:       submission.URL,
		From:      e.Document(),
		Method:    submission.Method,
		Header:    http.Header{},
		Body:      submission.Body,
		Form:      true,
		Passwords: append(submission.Passwords, c.passwords.inFields(fields)...),
	}
	if submission.ContentType != "" {
		request.Header.Set("Content-Type", submission.ContentType)
	}
	return c.send(request)
}

func visit(c *Call) (value.Value, error) {
	doc := c.Args[0].Document()
	if doc == nil {
		return none, nil // the request failed, and that has been reported
	}
	return none, c.Crawl.Visit(doc, c.contextArg())
}

func download(c *Call) (value.Value, error) {
	if !c.Allow.Download {
		return none, notAllowed("download files", "Download")
	}
	path := ""
	if len(c.Args) > 1 {
		path = c.Args[1].Str()
	}
	folder, err := c.Files.Folder(path)
	if err != nil {
		return none, err
	}
	if c.Args[0].Str() == "" {
		c.failEmptyLink("download")
		return value.String(""), nil
	}
	saved, err := c.download(c.request(c.Args[0].Str()), folder)
	if err != nil {
		c.Crawl.Fail(err)
	}
	return value.String(saved.Path), nil
}

// download asks for each URL once. If that failed, it has been reported, and later calls give the zero Download.
func (c *Call) download(request input.Request, folder files.Folder) (files.Download, error) {
	url := c.Session.Resolve(request)
	if earlier, done := c.downloads[url]; done {
		if earlier.Path == "" {
			return earlier, nil
		}
		return folder.Copy(earlier)
	}
	asked := false // It is not, if the folder cannot be written.
	saved, err := folder.Save(func(file *os.File) (string, error) {
		asked = true
		origin, err := c.Session.Download(request, file)
		return files.DownloadName(origin.Header, origin.URL), err
	})
	if asked && url != "" {
		if c.downloads == nil {
			c.downloads = map[string]files.Download{}
		}
		c.downloads[url] = saved
	}
	return saved, err
}
