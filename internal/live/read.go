package live

import (
	"os"

	"hawk/internal/builtin"
	"hawk/internal/input/browser"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
)

// These methods of [builtin.Browser] read from the tab. On a page from a recording they fail.

func (d *Driver) Frame(t builtin.Target) (doc *page.Document, err error) {
	err = d.take("read the frame", t, waits, func(iframe browser.Target) (err error) {
		f := d.frames[iframe.Nodes[0]]
		if f == nil || len(iframe.Nodes) > 1 {
			f, err = d.tab.Frame(iframe)
		}
		if err != nil {
			return err
		}
		if len(iframe.Nodes) == 1 {
			d.frames[iframe.Nodes[0]] = f
		}
		s, err := d.readFrame(f, nil)
		if err == nil {
			doc = s.doc
		}
		return err
	})
	return doc, err
}

func (d *Driver) Responses(matches func(url string) bool) ([]*page.Document, error) {
	if err := d.open(); err != nil {
		return nil, err
	}
	return d.tab.Responses(matches), nil
}

func (d *Driver) Evaluate(script string, element page.Element, data string) (result string, err error) {
	if element.Exists() {
		err = d.take("pass", builtin.Target{Element: element}, waits, func(found browser.Target) (err error) {
			result, err = d.tab.Evaluate(script, found, data)
			return err
		})
		return result, err
	}
	err = d.takeOnPage("run a script in", func(root browser.Target) (err error) {
		err = d.tab.AdmitText(browser.Field{URL: d.tab.Address()}, script+data)
		if err == nil {
			result, err = d.tab.Evaluate(script, browser.Target{Frame: root.Frame}, data)
		}
		return err
	})
	return result, err
}

func (d *Driver) Screenshot(t *builtin.Target, format string) (picture []byte, err error) {
	const verb = "take a picture of"
	capture := func(found browser.Target) (err error) {
		if t == nil {
			found.Nodes = nil
		}
		picture, err = d.tab.Screenshot(found, format)
		return err
	}
	if t == nil {
		err = d.takeOnPage(verb, capture)
	} else {
		err = d.take(verb, *t, waits, capture)
	}
	return picture, err
}

func (d *Driver) Download(t builtin.Target, save func(name, path string) error) (link string, err error) {
	err = d.take("click", t, waits, func(found browser.Target) error {
		file, err := d.tab.Download(found)
		link = file.Link
		if err != nil || link != "" {
			return err
		}
		defer os.Remove(file.Path)
		return save(file.Name, file.Path)
	})
	if err == errRecorded {
		return "", diag.Errorf("%v", err) // It is a mistake, and no failure of a request.
	}
	return link, err
}
