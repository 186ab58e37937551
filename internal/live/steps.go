package live

import (
	"mime"
	"os"
	"path/filepath"
	"strings"

	"hawk/internal/builtin"
	"hawk/internal/input/browser"
	"hawk/internal/lang/diag"
	"hawk/internal/page"
	"hawk/internal/page/form"
)

// These methods are the steps of [builtin.Browser]. On a page from a recording they do nothing.

func (d *Driver) Click(t builtin.Target) error {
	_, err := d.click(t, waits)
	return err
}

func (d *Driver) TryClick(t builtin.Target) (changed bool, err error) { return d.click(t, givesUp) }

func (d *Driver) click(t builtin.Target, p patience) (changed bool, err error) {
	err = d.take("click", t, p, func(found browser.Target) (err error) {
		changed, err = d.tab.Click(found)
		return err
	})
	return changed, unlessRecorded(err)
}

func (d *Driver) Hover(t builtin.Target) error {
	hover := func(found browser.Target) error { return d.tab.Hover(found) }
	return unlessRecorded(d.take("hover over", t, waits, hover))
}

func (d *Driver) Fill(t builtin.Target, field form.Field) error {
	var files []browser.File
	for _, upload := range field.Uploads {
		if upload.Size > browser.MaxUpload {
			return diag.Errorf("%s is too large to give to a browser", diag.Quote(upload.Name)).
				Hintf("submit sends a file of any size")
		}
		content, err := os.ReadFile(upload.Path)
		if err != nil {
			return err
		}
		kind, _, _ := strings.Cut(mime.TypeByExtension(filepath.Ext(upload.Name)), ";")
		files = append(files, browser.File{Name: upload.Name, Type: kind, Content: content})
	}
	admit := func(f browser.Field) error { return d.tab.AdmitText(f, strings.Join(field.Values, "")) }
	fill := func(found browser.Target) error { return d.tab.Fill(found, field.Values, files, admit) }
	return unlessRecorded(d.take("fill", t, waits, fill))
}

func (d *Driver) Press(key string) error {
	press := func(browser.Target) error { return d.tab.Press(key) }
	return unlessRecorded(d.takeOnPage("press a key in", press))
}

// takeOnPage takes a step that has no target.
func (d *Driver) takeOnPage(verb string, step func(browser.Target) error) error {
	if err := d.open(); err != nil {
		return err
	}
	return d.take(verb, builtin.Target{Element: d.top.doc.Root()}, waits, step)
}

func (d *Driver) Scroll(t builtin.Target) (added bool, err error) {
	scroll := func(found browser.Target) (err error) {
		added, err = d.tab.Scroll(found)
		return err
	}
	if t.Selector == nil && !t.Element.Exists() {
		err = d.takeOnPage("scroll", scroll)
	} else {
		err = d.take("scroll", t, waits, scroll)
	}
	return added, unlessRecorded(err)
}

func (d *Driver) WaitFor(t builtin.Target) error {
	t.Element = page.Element{}
	// What belongs with the match may be just behind it.
	return unlessRecorded(d.take("find", t, waits, func(browser.Target) error { return d.tab.Settle() }))
}
