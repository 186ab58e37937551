package local

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/input/source"
)

var errNoPages = errors.New("the folder holds no .html, .htm, .xhtml, .xht, .xml, .mhtml or .mht file; " +
	"other files must be named one by one")

func (f *Reader) feedFolder(root string) {
	if found := f.walk(root, root); !found && !f.feedArchivesIn(root) && !f.stopped() {
		f.fail(source.Named(root, errNoPages))
	}
}

// walk feeds the pages under dir, in the order of their paths, and reports whether it had anything to say.
// It does not enter links to folders, so it meets no loop and no page twice.
func (f *Reader) walk(root, dir string) (found bool) {
	entries, err := listFolder(dir)
	if err != nil {
		f.fail(source.Named(dir, err))
		found = true
	}
	for _, entry := range entries {
		if f.stopped() {
			break
		}
		// Not filepath.Join, whose cleaning would change the meaning of "link/..".
		path := strings.TrimSuffix(dir, string(filepath.Separator)) + string(filepath.Separator) + entry
		if sub, isFolder := strings.CutSuffix(path, "/"); isFolder {
			found = f.walk(root, sub) || found
			continue
		}
		found = true
		if file, info, err := openFile(path); err != nil {
			f.fail(source.Named(path, err))
		} else {
			f.feedFile(file, info, root, source.Place{})
		}
	}
	return found
}

// listFolder returns the sorted names of the pages and folders in dir. A folder's ends with a slash, which makes the
// order that of the whole paths.
func listFolder(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	var names []string
	for _, entry := range entries {
		if entry.IsDir() {
			names = append(names, entry.Name()+"/")
		} else if IsPageFile(entry.Name()) && isFile(dir, entry) {
			names = append(names, entry.Name())
		}
	}
	slices.Sort(names)
	return names, err
}

// isFile is false for pipes and devices, which could keep a run waiting for ever. A broken link counts, to be reported.
func isFile(dir string, entry fs.DirEntry) bool {
	if entry.Type()&fs.ModeSymlink == 0 {
		return entry.Type().IsRegular()
	}
	info, err := os.Stat(dir + string(filepath.Separator) + entry.Name())
	return err != nil || info.Mode().IsRegular()
}

// IsPageFile reports whether the walk of a folder takes a file of this name.
func IsPageFile(name string) bool {
	name = strings.ToLower(name)
	switch ext := filepath.Ext(name); ext {
	case ".gz", ".zst", ".zstd":
		name = strings.TrimSuffix(name, ext)
	}
	switch filepath.Ext(name) {
	case ".html", ".htm", ".xhtml", ".xht", ".xml", ".mhtml", ".mht":
		return true
	}
	return false
}
