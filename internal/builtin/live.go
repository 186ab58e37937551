package builtin

import (
	"hawk/internal/lang/diag"
	"hawk/internal/lang/pattern"
	"hawk/internal/page"
	"hawk/internal/page/form"
	"hawk/internal/value"
)

// A Browser is the tab that the program is on, as the built-ins see it. docs/live.md says what each method does.
type Browser interface {
	Browse(link string) error
	Click(Target) error
	TryClick(Target) (changed bool, err error)
	Fill(Target, form.Field) error
	Press(key string) error
	Hover(Target) error
	Scroll(Target) (added bool, err error)
	WaitFor(Target) error
	NextPage(*Call, Target) error

	Frame(Target) (*page.Document, error)
	Responses(matches func(url string) bool) ([]*page.Document, error)
	// Evaluate returns JSON. The script is given element if that exists, and otherwise data, which is JSON.
	Evaluate(script string, element page.Element, data string) (string, error)
	// Screenshot takes the whole page if the target is nil.
	Screenshot(t *Target, format string) ([]byte, error)
	// Download passes the file to save. For one that is too large for the browser, it returns a link instead.
	Download(t Target, save func(name, path string) error) (link string, err error)
	// Shows reports whether e came from a tab, or from the recording of one.
	Shows(e page.Element) bool
}

// A Target is an element, or the matches of a selector beneath it. Beneath the absent element, those are the matches
// in the whole page.
type Target struct {
	Element  page.Element
	Selector *pattern.Selector // or nil
	Source   string            // of Selector
}

// stepEffects are those of a built-in that may make the page do something.
const stepEffects = Tab | Network

var stepFuncs = []Func{
	{
		Name: "browse", Effects: stepEffects,
		Doc:     "In BEGIN or END, loads a link in [the program's own tab](live.md#the-tab).",
		Forms:   []Form{{"(link string)", browse}},
		Example: Example{Program: `BEGIN { browse("` + ExampleSite + `/tides") } [@ body @]`, Output: "GET /tides\n"},
	},
	{
		Name: "click", UsesThis: true, Effects: stepEffects,
		Doc:   "Clicks [a target](live.md#targets), once it is visible, enabled, still and uncovered.",
		Forms: []Form{{"(target selector)", click}, {"(target element)", click}},
		Example: Example{
			Page:    `<p onclick="this.append('!')">Cod`,
			Program: `[@ p @] { click(); print(text()) }`, Output: "Cod!\n",
		},
	},
	{
		Name: "try_click", UsesThis: true, Effects: stepEffects,
		Doc:   "Like `click`, and 1 if the page changed. It is 0 at once for a missing, hidden or disabled target.",
		Forms: []Form{{"(target selector) int", tryClick}, {"(target element) int", tryClick}},
		Example: Example{
			Page:    `<p onclick="this.remove()">More`,
			Program: `[@ html @] { print(try_click("p"), try_click("p")) }`, Output: "1 0\n",
		},
	},
	{
		Name: "fill", UsesThis: true, Effects: stepEffects,
		Doc:   "Replaces a field's text, or makes its choice as `submit` does. A file field takes `upload(path)`.",
		Forms: []Form{{"(target selector, value value)", fill}, {"(target element, value value)", fill}},
		Example: Example{
			Page:    `<input oninput="this.after(value)">`,
			Program: `[@ body @] { fill("input", "cod"); print(text()) }`, Output: "cod\n",
		},
	},
	{
		Name: "press", Effects: stepEffects,
		Doc:   "Sends a key, such as `\"Enter\"` or `\"Control+a\"`, to what has the focus.",
		Forms: []Form{{"(key string)", press}},
		Example: Example{
			Page:    `<body onkeyup="document.body.append(event.key)">`,
			Program: `[@ body @] { press("Tab"); print(text()) }`, Output: "Tab\n",
		},
	},
	{
		Name: "hover", UsesThis: true, Effects: stepEffects,
		Doc:   "Moves the pointer to a target.",
		Forms: []Form{{"(target selector)", hover}, {"(target element)", hover}},
		Example: Example{
			Page:    `<p onmouseenter="this.append('!')">Cod`,
			Program: `[@ p @] { hover(); print(text()) }`, Output: "Cod!\n",
		},
	},
	{
		Name: "scroll", Effects: stepEffects,
		Doc:     "One round of [`--scroll`](rendering.md#scrolling) in a box or the page, and 1 if it added content.",
		Forms:   []Form{{"(target? selector) int", scroll}, {"(target element) int", scroll}},
		Example: Example{Page: "<p>All", Program: `[@ html @] { print(scroll()) }`, Output: "0\n"},
	},
	{
		Name: "wait_for", Effects: Tab,
		Doc:   "Waits until a selector matches anywhere in the page.",
		Forms: []Form{{"(selector selector)", waitFor}},
		Example: Example{
			Page:    "<p>Cod",
			Program: `[@ html @] { wait_for("p"); print(text()) }`, Output: "Cod\n",
		},
	},
	{
		Name: "next_page", UsesThis: true, Effects: stepEffects,
		Doc:   "Clicks a target after the patterns, which then run on [the new page](live.md#pagers) too.",
		Forms: []Form{{"(target selector)", nextPage}, {"(target element)", nextPage}},
		Example: Example{
			Page:    `<p onclick="innerText = 2">1`,
			Program: `[@ p @] { print(text()); next_page() }`, Output: "1\n2\n",
		},
	},
}

// browser returns the tab, if the run may use one.
func (c *Call) browser() (Browser, error) {
	if !c.Allow.Fetch {
		return nil, notAllowed("use a browser", "Fetch")
	}
	return c.Browser, nil
}

// target returns the browser, and the target that argument i names. One that is left out is this.
func (c *Call) target(i int) (b Browser, t Target, err error) {
	b, err = c.browser()
	t.Element = c.Host.This()
	switch {
	case err != nil || i >= len(c.Args):
	case c.Args[i].Kind() == value.KindElement:
		t.Element = c.Args[i].Element()
	default:
		t.Source = c.Args[i].Str()
		t.Selector, err = c.lastSelector.get(t.Source, &c.selectors, compileSelector)
	}
	return b, t, err
}

// step takes one on the first argument.
func (c *Call) step(take func(Browser, Target) error) (value.Value, error) {
	b, t, err := c.target(0)
	if err != nil {
		return none, err
	}
	return none, take(b, t)
}

// trial is step for one that says whether it had an effect.
func (c *Call) trial(take func(Browser, Target) (bool, error)) (value.Value, error) {
	b, t, err := c.target(0)
	if err != nil {
		return none, err
	}
	effect, err := take(b, t)
	return value.Truth(effect), err
}

func click(c *Call) (value.Value, error)    { return c.step(Browser.Click) }
func hover(c *Call) (value.Value, error)    { return c.step(Browser.Hover) }
func waitFor(c *Call) (value.Value, error)  { return c.step(Browser.WaitFor) }
func tryClick(c *Call) (value.Value, error) { return c.trial(Browser.TryClick) }
func scroll(c *Call) (value.Value, error)   { return c.trial(Browser.Scroll) }

func nextPage(c *Call) (value.Value, error) {
	return c.step(func(b Browser, t Target) error { return b.NextPage(c, t) })
}

func browse(c *Call) (value.Value, error) {
	b, err := c.browser()
	if err != nil {
		return none, err
	}
	return none, b.Browse(c.Args[0].Str())
}

func press(c *Call) (value.Value, error) {
	b, err := c.browser()
	if err != nil {
		return none, err
	}
	return none, b.Press(c.Args[0].Str())
}

func fill(c *Call) (value.Value, error) {
	record := value.NewObject(value.KindAny.Type(), 1)
	record.Add(value.StringKey("value"), c.Args[1])
	fields, err := formFields(record, c.uploadOf)
	if err != nil {
		return none, diag.Errorf("cannot fill a field with %s", value.Describe(c.Args[1])).
			Hintf("a value is text, a number, upload(path), or a list of those")
	}
	return c.step(func(b Browser, t Target) error { return b.Fill(t, fields[0]) })
}
