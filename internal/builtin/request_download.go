package builtin

import (
	"cmp"
	"io"
	"os"
	"strings"

	"hawk/internal/lang/diag"
	"hawk/internal/output/files"
	"hawk/internal/page"
	"hawk/internal/page/decode"
	"hawk/internal/request"
	"hawk/internal/value"
)

func downloadOne(c *Call) (value.Value, error) {
	folder, folderErr := c.downloadFolder()
	o, optionsErr := c.parseOptions("download", c.afterFolder())
	if err := cmp.Or(folderErr, optionsErr); err != nil {
		return none, err
	}
	return c.await(c.beginDownload(c.Args[0].Str(), folder, o, false)), nil
}

func downloadList(c *Call) (value.Value, error) {
	folder, folderErr := c.downloadFolder()
	o, optionsErr := c.parseOptions("download", c.afterFolder())
	links, linksErr := c.linksArg("download")
	if err := cmp.Or(folderErr, optionsErr, linksErr); err != nil {
		return none, err
	}
	paths := c.awaitAll(links, func(link string, early bool) pending { return c.beginDownload(link, folder, o, early) })
	return value.NewList(value.KindString.Type(), paths).Value(), nil
}

func downloadForm(c *Call) (value.Value, error) {
	folder, err := c.downloadFolder()
	if err != nil {
		return none, err
	}
	if !c.Allow.Fetch { // Download alone grants only what a link can do.
		return none, notAllowed("submit forms", "Fetch")
	}
	if c.clicksToDownload() {
		return c.downloadByClick(folder)
	}
	e := c.element()
	if !e.Exists() || e.Tag() == "form" || e.Tag() == "button" || e.Tag() == "input" {
		r, err := c.formRequest("download", e, c.afterFolder())
		if err != nil {
			return none, err
		}
		return c.await(c.save(e.Document(), r, folder, &download{}, false)), nil
	}
	return none, diag.Errorf("download takes a link, a form or a form's button, not <%s>", e.Tag()).Hintf(linksHint)
}

func (c *Call) downloadFolder() (files.Folder, error) {
	switch {
	case !c.Allow.Download:
		return files.Folder{}, notAllowed("download files", "Download")
	case len(c.Args) > 1:
		return c.Files.Folder(c.Args[1].Str())
	}
	return c.Files.Folder("")
}

func (c *Call) afterFolder() []value.Value { return c.Args[min(2, len(c.Args)):] }

// A download is one file on its way.
type download struct {
	name  string // that the program gave it, or ""
	asked bool   // It is not, if the folder cannot be written.
	saved files.Download
}

// beginDownload asks for each plain link once. If that failed, it has been reported, and later calls give "".
func (c *Call) beginDownload(link string, folder files.Folder, o options, early bool) pending {
	if link == "" {
		return finished(value.String(""), c.emptyLink("download"))
	}
	from, r := c.Host.Document(), c.request(link, o)
	d := &download{name: o.name}
	if url := c.Web.Identify(from, r.URL); url != "" && o.isPlain() {
		if earlier := c.downloads[url]; earlier != nil && earlier.asked {
			return func() (value.Value, error) { return earlier.copyTo(folder) }
		}
		if c.downloads == nil {
			c.downloads = map[string]*download{}
		}
		c.downloads[url] = d
	}
	return c.save(from, r, folder, d, early)
}

func (d *download) copyTo(folder files.Folder) (value.Value, error) {
	if d.saved.Path == "" {
		return value.String(""), nil
	}
	copied, err := folder.Copy(d.saved)
	return value.String(copied.Path), err
}

// save streams the answer to r into a new file in folder.
func (c *Call) save(from *page.Document, r request.Request, folder files.Folder, d *download, early bool) pending {
	part, err := folder.Create()
	if err != nil {
		return finished(value.String(""), err)
	}
	d.asked = true
	r.File = part.File
	finish := c.Web.Fetch(from, r, early)
	return func() (value.Value, error) {
		defer part.Discard()
		doc, err := finish()
		if err == nil {
			answer := doc.Origin()
			if isLoginPage(answer, part.File) {
				c.Host.Doubt(c, diag.Errorf("the download was redirected to a login page, and that is what was saved").
					Hintf("log in first with submit, or give --cookies or --auth"))
			}
			d.saved, err = part.Keep(cmp.Or(d.name, files.DownloadName(answer.Header, answer.URL)))
		}
		return value.String(d.saved.Path), err
	}
}

// isLoginPage reports whether a download was redirected to a page that asks for a password, or is named for that.
func isLoginPage(answer page.Origin, file *os.File) bool {
	const searched = 1 << 20
	if answer.RedirectedFrom == "" || decode.MediaType(answer.ContentType) != "text/html" {
		return false
	}
	start, _ := io.ReadAll(io.NewSectionReader(file, 0, searched)) // Keeping the file meets any fault again.
	unquoted := strings.NewReplacer(`"`, "", "'", "", " ", "").Replace(strings.ToLower(string(start)))
	return request.IsLoginURL(answer.URL) || strings.Contains(unquoted, "type=password")
}
