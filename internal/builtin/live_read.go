package builtin

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"hawk/internal/data/json"
	"hawk/internal/lang/diag"
	"hawk/internal/output/files"
	"hawk/internal/page"
	"hawk/internal/value"
)

var tabFuncs = []Func{
	{
		Name: "frame", UsesThis: true, Effects: Tab,
		Doc:   "The root element of an `iframe`'s document, as it is now. Its elements can be targets.",
		Forms: []Form{{"(iframe selector) element", frame}, {"(iframe element) element", frame}},
		Example: Example{
			Page:    "<iframe srcdoc='<p>Cod'></iframe>",
			Program: `[@ iframe @] { print(text(frame())) }`, Output: "Cod\n",
		},
	},
	{
		Name: "responses", Effects: Tab,
		Doc: "The answers to the page's own requests for data, oldest first, each as `fetch` would give it. " +
			"With `url`, those whose URL matches.",
		Forms: []Form{{"(url? regex) table element", responses}},
		Example: Example{
			Page:    `<script>fetch("` + ExampleSite + `/tides")</script>`,
			Program: `[@ html @] { print(body(responses(/tides/)[0])) }`, Output: "GET /tides \n",
		},
	},
	{
		Name: "evaluate", Effects: stepEffects,
		Doc: "The awaited result of JavaScript, as `parse_json` would give it. " +
			"The script gets `value` as `arg`: as data, or for an element as its node.",
		Forms: []Form{{"(script string, value? value) any", evaluate}},
		Example: Example{
			Page:    "<input value=cod>",
			Program: `[@ input @] { print(evaluate("arg.value.length", this)) }`, Output: "3\n",
		},
	},
	{
		Name: "screenshot", Effects: Tab | Files,
		Doc:   "Writes the page or a target to a `.png` or `.jpg` [file](files.md), or the page to a `.pdf`.",
		Forms: []Form{{"(path string, target? selector)", screenshot}, {"(path string, target element)", screenshot}},
		Check: checkScreenshot,
		Example: Example{
			Page:    "<h1>Tides</h1>",
			Program: `[@ h1 @] { screenshot("title.png", this); print("saved") }`, Output: "saved\n",
		},
	},
}

func frame(c *Call) (value.Value, error) {
	b, t, err := c.target(0)
	if err != nil {
		return none, err
	}
	doc, err := b.Frame(t)
	if err != nil {
		return none, err
	}
	return value.Root(doc), nil
}

func responses(c *Call) (value.Value, error) {
	b, err := c.browser()
	if err != nil {
		return none, err
	}
	docs, err := b.Responses(func(url string) bool { return len(c.Args) == 0 || c.Args[0].Regex().Matches(url) })
	roots := make([]value.Value, len(docs))
	for i, doc := range docs {
		roots[i] = value.Root(doc)
	}
	return value.NewList(value.KindElement.Type(), roots).Value(), err
}

func evaluate(c *Call) (value.Value, error) {
	b, err := c.browser()
	var element page.Element
	data := []byte("null")
	switch {
	case err != nil || len(c.Args) == 1 || !c.Args[1].Exists():
	case c.Args[1].Kind() == value.KindElement:
		element = c.Args[1].Element()
	default:
		data, err = json.Append(nil, c.Args[1])
	}
	if err != nil {
		return none, err
	}
	result, err := b.Evaluate(c.Args[0].Str(), element, string(data))
	if err != nil {
		return none, err
	}
	return json.Parse(result)
}

// pictureFormat returns the format that a path asks for.
func pictureFormat(path string, hasTarget bool) (string, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case extension == ".png":
		return "png", nil
	case extension == ".jpg" || extension == ".jpeg":
		return "jpeg", nil
	case extension != ".pdf":
		return "", diag.Errorf("a screenshot's name ends in .png, .jpg or .pdf, and %s does not", diag.Quote(path))
	case hasTarget:
		return "", diag.Errorf("a PDF is of the whole page").Hintf("leave the target out, or write a .png")
	}
	return "pdf", nil
}

func checkScreenshot(args []Arg) (int, error) {
	path, ok := args[0].literalString()
	if !ok {
		return 0, nil
	}
	_, err := pictureFormat(path, len(args) > 1)
	return 0, err
}

func screenshot(c *Call) (value.Value, error) {
	if !c.Allow.WriteFiles {
		return none, notAllowed("write files", "WriteFiles")
	}
	path := c.Args[0].Str()
	format, err := pictureFormat(path, len(c.Args) > 1)
	if err != nil {
		return none, err
	}
	b, t, err := c.target(1)
	if err != nil {
		return none, err
	}
	var part *Target
	if len(c.Args) > 1 {
		part = &t
	}
	picture, err := b.Screenshot(part, format)
	if err == nil {
		err = c.Emitted.BeforeWrite(path)
	}
	if err != nil {
		return none, err
	}
	return none, c.Files.Write(path, string(picture))
}

// clicksToDownload reports whether download is given an element of the tab, and nothing that only a form can take.
func (c *Call) clicksToDownload() bool {
	return c.Browser != nil && len(c.Args) < 3 && c.element().Tag() != "form" && c.Browser.Shows(c.element())
}

func (c *Call) downloadByClick(folder files.Folder) (value.Value, error) {
	var saved files.Download
	link, err := c.Browser.Download(Target{Element: c.element()}, func(name, path string) error {
		from, err := os.Open(path)
		if err != nil {
			return err
		}
		defer from.Close()
		part, err := folder.Create()
		if err != nil {
			return err
		}
		defer part.Discard()
		if _, err := io.Copy(part.File, from); err != nil {
			return err
		}
		saved, err = part.Keep(name)
		return err
	})
	if link != "" {
		return c.await(c.beginDownload(link, folder, options{}, false)), nil
	}
	if _, isMistake := errors.AsType[*diag.Error](err); err != nil && !isMistake {
		c.Crawl.Fail(err) // As for a link, the run goes on.
		err = nil
	}
	return value.String(saved.Path), err
}
