package builtin

import (
	"cmp"
	"errors"
	"fmt"

	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/request"
	"hawk/internal/secret"
	"hawk/internal/value"
)

var requestFuncs = []Func{
	{
		Name: "fetch", Effects: Network,
		Doc: "The root element of the answer to [a request](requests.md), made at once. " +
			"A failure is reported, and gives the absent element. A list of links gives a list.",
		Forms: []Form{
			{"(link string, options? table T) element", fetchOne},
			{"(links table T, options? table T) table element", fetchList},
		},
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
		Name: "upload", Effects: Files,
		Doc:   "A file, as the value of [a form's file field](requests.md#forms).",
		Forms: []Form{{"(path string) any", upload}},
		Example: Example{
			Page: "<form method=post enctype=multipart/form-data action=" + ExampleSite + ">" +
				"<input type=file name=log>",
			Program: `[@ form @] { write_file("a.txt", "cod"); print(status(submit({"log": upload("a.txt")}))) }`,
			Output:  "200\n",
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
		Doc: "[Saves what a link or a form leads to](requests.md#downloads), and gives the file's path. " +
			"A failure is reported, and gives `\"\"`. A list of links gives a list. " +
			"An element of a tab [is clicked](live.md#reading).",
		Forms: []Form{
			{"(link string, folder? string, options? table T) string", downloadOne},
			{"(e element, folder? string, fields? table T) string", downloadForm},
			{"(links table T, folder? string, options? table T) table string", downloadList},
		},
		Check: checkDownload,
		Example: Example{
			Page:    "<img src=" + ExampleSite + "/cod.png>",
			Program: `[@ img @] { print(download(this["src"], "pictures")) }`,
			Output:  "pictures/cod.png\n",
		},
	},
}

// ExampleSite stands, in the examples, for a site that answers each request with its method, path and body.
const ExampleSite = "https://echo.example"

// Web makes the program's requests. from is the document that a link is relative to, or nil.
type Web interface {
	// Fetch gives r its place among the requests, and if early is set begins it at once. finish returns the answer.
	// Every finish must be called, in the order of the calls to Fetch.
	Fetch(from *page.Document, r request.Request, early bool) (finish func() (*page.Document, error))
	// Window is how many requests are worth beginning before the first of them is finished.
	Window() int
	// Identify returns the same text for all links to one URL, or "" if link is invalid.
	Identify(from *page.Document, link string) string
	// Secrets are those of the run.
	Secrets() *secret.Set
}

// A pending request is finished by a call. With an error, it gives the value that stands for a failure.
type pending func() (value.Value, error)

// finished returns the pending request that has only this to give.
func finished(v value.Value, err error) pending { return func() (value.Value, error) { return v, err } }

// await finishes a request. A failure is reported as that of an input is, and the run goes on.
func (c *Call) await(finish pending) value.Value {
	v, err := finish()
	if err != nil {
		c.Crawl.Fail(err)
	}
	return v
}

// awaitAll begins a request for each link, a window of them at a time, and returns their results.
func (c *Call) awaitAll(links []string, begin func(link string, early bool) pending) []value.Value {
	var begun []pending
	defer func() { // Reporting a failure may have ended the run.
		for _, finish := range begun {
			_, _ = finish()
		}
	}()
	window := c.Web.Window()
	results := make([]value.Value, len(links))
	for i := range results {
		for next := i + len(begun); next < len(links) && len(begun) < max(window, 1); next++ {
			begun = append(begun, begin(links[next], window > 0))
		}
		first := begun[0]
		begun = begun[1:]
		results[i] = c.await(first)
	}
	return results
}

// linksArg returns the first argument, which must be a list of strings. A null in it is a missing link.
func (c *Call) linksArg(name string) ([]string, error) {
	if t := c.Args[0].Table(); t.Len() > 0 && !t.IsList() {
		return nil, diag.Errorf("%s takes a link or a list of links, not a record", name).
			Hintf("values(t) is the list of a record's values")
	}
	var links []string
	for _, v := range c.Args[0].Table().Values() {
		link, ok := v.AsString()
		if !ok && v.Kind() != value.KindNull {
			return nil, diag.Errorf("%s takes links as strings, not %s", name, value.Describe(v)).Hintf(linksHint)
		}
		links = append(links, link)
	}
	return links, nil
}

const linksHint = `an element's link is e["href"], and texts(".//a/@href") is a list of links`

func fetchOne(c *Call) (value.Value, error) {
	o, err := c.fetchOptions()
	if err != nil {
		return none, err
	}
	return c.await(c.beginFetch(c.Args[0].Str(), o, false)), nil
}

func fetchList(c *Call) (value.Value, error) {
	o, optionsErr := c.fetchOptions()
	links, linksErr := c.linksArg("fetch")
	if err := cmp.Or(optionsErr, linksErr); err != nil {
		return none, err
	}
	pages := c.awaitAll(links, func(link string, early bool) pending { return c.beginFetch(link, o, early) })
	return value.NewList(value.KindElement.Type(), pages).Value(), nil
}

func (c *Call) fetchOptions() (options, error) {
	if !c.Allow.Fetch {
		return options{}, notAllowed("make requests", "Fetch")
	}
	return c.parseOptions("fetch", c.Args[1:])
}

func (c *Call) beginFetch(link string, o options, early bool) pending {
	if link == "" {
		return finished(absent(), c.emptyLink("fetch"))
	}
	return c.send(c.Host.Document(), c.request(link, o), early)
}

// request returns the request for a link that was found in the current input.
func (c *Call) request(link string, o options) request.Request {
	r := o.Request
	r.URL = withQuery(c.rebase(link), o.query)
	return r
}

func (c *Call) send(from *page.Document, r request.Request, early bool) pending {
	if c.links.absolute == nil {
		c.links.absolute = map[string]string{}
	}
	finish := c.Web.Fetch(from, r, early)
	return func() (value.Value, error) {
		doc, err := finish()
		if err != nil {
			return absent(), err
		}
		return value.Root(doc), nil
	}
}

// emptyLink is the failure of a link of "", which is a missing attribute far more often than it means the page itself.
func (c *Call) emptyLink(name string) error {
	err := errors.New(name + " was given an empty link")
	if doc := c.Host.Document(); doc != nil {
		return fmt.Errorf("%s: %w", doc.Source(), err)
	}
	return err
}

func absent() value.Value { return value.Element(page.Element{}) }

func visit(c *Call) (value.Value, error) {
	doc := c.Args[0].Document()
	if doc == nil {
		return none, nil // the request failed, and that has been reported
	}
	return none, c.Crawl.Visit(doc, c.contextArg())
}
