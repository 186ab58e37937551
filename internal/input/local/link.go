package local

import (
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/data/weburl"
	"hawk/internal/input/source"
	"hawk/internal/input/unpack"
	"hawk/internal/input/web"
	"hawk/internal/page"
)

// Resolver resolves the links of the local file at base, as a browser that opened it would. --base plays no part,
// so that a saved site can be crawled while url() gives its addresses on the web.
func Resolver(doc *page.Document, base string) func(ref string) (target string, ok bool) {
	if declared, err := weburl.Resolve(base, doc.BaseHref()); err == nil {
		base = declared
	}
	return func(ref string) (string, bool) {
		target, err := weburl.Resolve(base, ref)
		if web.IsURL(target) {
			return web.Canonical(target)
		}
		target, _, _ = strings.Cut(target, "#")
		return target, err == nil && strings.HasPrefix(target, "file:")
	}
}

// FileURL returns the file: URL of a path, or "" if the working folder is gone.
func FileURL(name string) string {
	path, err := filepath.Abs(name)
	if err != nil {
		return ""
	}
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return u.String()
}

// PathOf returns the path that the name of an input stands for, which differs from it only for a file: URL.
func PathOf(name string) string {
	if path, ok := fileURLPath(name); ok {
		return path
	}
	return name
}

// fileURLPath returns the path in a file: URL of this machine.
func fileURLPath(address string) (string, bool) {
	path, ok := strings.CutPrefix(strings.Replace(address, "file://localhost/", "file:///", 1), "file:///")
	if !ok {
		return "", false
	}
	if end := strings.IndexAny(path, "?#"); end >= 0 {
		path = path[:end]
	}
	path = filepath.FromSlash(unescape(path))
	if filepath.VolumeName(path) == "" {
		path = string(filepath.Separator) + path
	}
	return filepath.Clean(path), true
}

// unescape decodes each %XX, and leaves any other % as it is.
func unescape(s string) string {
	parts := strings.Split(s, "%")
	for i, part := range parts[1:] {
		decoded, err := url.PathUnescape("%" + part)
		if err != nil {
			decoded = "%" + part
		}
		parts[i+1] = decoded
	}
	return strings.Join(parts, "")
}

// FeedLink feeds the file that a followed link leads to, unless it was read before. target is a file: URL, perhaps with
// a route, and may not leave folder. The error is a *web.Skip, refusal, or names the file. refusal, which may be nil,
// is what to give in place of feeding a page.
func (f *Reader) FeedLink(target, folder string, refusal error) error {
	address, route := web.CutFragment(target)
	found, inside := find(address, folder)
	switch {
	case !inside:
		return &web.Skip{Reason: web.OtherFolder, Example: found.name}
	case !f.files.visit(found.real + route):
		return nil
	case found.err == nil && !holdsPage(found.name):
		return &web.Skip{Reason: web.NotPage, Example: found.name}
	case refusal != nil:
		return refusal
	case found.err != nil:
		return source.Named(found.name, found.err)
	}
	file, info, err := openFile(found.name)
	if err != nil {
		return source.Named(found.name, err)
	}
	f.feedFile(file, info, folder, source.Place{Link: target, Fragment: route})
	return nil
}

// A linkedFile is what a link in a local file leads to.
type linkedFile struct {
	name string // as messages spell it
	real string // its path without symbolic links, or name if it has none
	err  error  // why it has none
}

// find returns the file that stands for a file: URL, and whether that lies inside folder.
func find(target, folder string) (found linkedFile, inside bool) {
	name, ok := nameInFolder(target, folder)
	if !ok {
		return linkedFile{name: target}, false
	}
	name = pickFile(name, target)
	real, err := realPath(name)
	if err != nil {
		return linkedFile{name: name, real: name, err: err}, true
	}
	root, err := realPath(folder)
	return linkedFile{name: name, real: real}, err == nil && isInside(real, root)
}

// nameInFolder returns the path of target, spelled as starting with folder, or false if it lies outside.
// It does not touch the disk, so a page learns nothing of what is there.
func nameInFolder(target, folder string) (string, bool) {
	path, ok := fileURLPath(target)
	root, err := filepath.Abs(folder)
	if !ok || err != nil || !isInside(path, root) {
		return "", false
	}
	return filepath.Join(folder, strings.TrimPrefix(path, root)), true
}

func isInside(path, folder string) bool {
	rest, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(rest)
}

// pickFile finds the file that stands for a page, under the names that wget saves it by: with the query, with .html
// added, and as the index of a folder.
func pickFile(name, target string) string {
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		name = filepath.Join(name, "index.html")
		if short := strings.TrimSuffix(name, "l"); !exists(name) && exists(short) {
			name = short
		}
	}
	candidates := []string{name, name + ".html"}
	if _, query, ok := strings.Cut(target, "?"); ok {
		saved := name + "?" + strings.ReplaceAll(unescape(query), "/", "%2F")
		candidates = append([]string{saved, saved + ".html"}, candidates...)
	}
	if i := slices.IndexFunc(candidates, exists); i >= 0 {
		return candidates[i]
	}
	return name
}

func exists(name string) bool {
	_, err := os.Stat(name)
	return err == nil
}

// realPath returns an absolute path without links. filepath.Abs would get ".." wrong in a working folder that is
// a link.
func realPath(name string) (string, error) {
	if !filepath.IsAbs(name) {
		wd, err := os.Getwd()
		if err != nil {
			return "", err
		}
		name = wd + string(filepath.Separator) + name
	}
	return filepath.EvalSymlinks(name)
}

// holdsPage is false for a pipe, a device or a download. A file that cannot be read counts, to be reported.
func holdsPage(name string) bool {
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return false
	}
	if IsPageFile(name) {
		return true
	}
	if strings.EqualFold(filepath.Ext(name), ".svg") { // This is the one image that is text.
		return false
	}
	file, err := os.Open(name)
	if err != nil {
		return true
	}
	defer file.Close()
	content := unpack.NewFileReader(file)
	defer content.Close()
	return web.LooksLikePage(content)
}

// visitedFiles is the set of local files that were read, by their real paths.
type visitedFiles struct {
	starts []string // resolved only if a link is ever followed
	real   map[string]bool
}

func (v *visitedFiles) addStart(name string) { v.starts = append(v.starts, name) }

// visit reports whether the file is new.
func (v *visitedFiles) visit(real string) bool {
	if v.real == nil {
		v.real = map[string]bool{}
	}
	for _, name := range v.starts {
		if path, err := realPath(name); err == nil {
			v.real[path] = true
		}
	}
	v.starts = nil
	known := v.real[real]
	v.real[real] = true
	return !known
}
