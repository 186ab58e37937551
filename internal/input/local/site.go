package local

import (
	"errors"
	"fmt"
	"io/fs"
	"mime"
	"net/http"
	"path/filepath"
	"strings"

	"hawk/internal/input/source"
	"hawk/internal/input/unpack"
	"hawk/internal/input/web"
)

// folderOrigin is the site at which the browser sees a local file's folder. Names under localhost count as secure.
const folderOrigin = "http://files.hawk.localhost/"

// A Site serves the folder of a local file to the browser. From a file: URL the browser would read the disk by
// itself, and would run no module. A nil Site serves nothing.
type Site struct {
	Folder  string // "" for standard input, which has no files
	MaxSize int64
}

// root is the folder's file: URL, which ends in a slash.
func (s *Site) root() string { return strings.TrimSuffix(FileURL(s.Folder), "/") + "/" }

// AddressOf returns the URL at which the browser sees a file.
func (s *Site) AddressOf(name string) string {
	if s.Folder == "" {
		return folderOrigin
	}
	return s.ToBrowser(FileURL(name))
}

// ToBrowser respells the file: URLs in text that lie in the folder.
func (s *Site) ToBrowser(text string) string {
	if s == nil || s.Folder == "" {
		return text
	}
	return strings.ReplaceAll(text, s.root(), folderOrigin)
}

// FromBrowser undoes ToBrowser, also for the links that scripts have made absolute.
func (s *Site) FromBrowser(text string) string {
	switch {
	case s == nil:
		return text
	case s.Folder == "":
		return strings.ReplaceAll(text, folderOrigin, "/")
	}
	return strings.ReplaceAll(text, folderOrigin, s.root())
}

// NameOf returns the name of the file that the browser saw at url.
func (s *Site) NameOf(url string) string {
	found, _ := s.find(url)
	return found.name
}

// Serves reports whether url lies on the site.
func (s *Site) Serves(url string) bool { return s != nil && strings.HasPrefix(url, folderOrigin) }

// find refuses hidden files too. A page may send on what it reads, and one in the home folder has .ssh beneath it.
func (s *Site) find(url string) (linkedFile, error) {
	if s.Folder == "" {
		return linkedFile{}, errors.New("a piped page has no address to start from; give --base")
	}
	found, inside := find(s.FromBrowser(url), s.Folder)
	if !inside {
		return found, errors.New("it lies outside the start file's folder")
	}
	if rest, _ := filepath.Rel(s.Folder, found.name); strings.Contains("/"+filepath.ToSlash(rest), "/.") {
		return found, errors.New("a page may not read hidden files")
	}
	return found, found.err
}

// Answer returns the file at url.
func (s *Site) Answer(url string) (*web.Page, error) {
	p, err := s.read(url)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%.200s: %w", s.FromBrowser(url), err)
	}
	return p, nil
}

func (s *Site) read(url string) (*web.Page, error) {
	found, err := s.find(url)
	if err != nil {
		return nil, err
	}
	file, err := source.OpenRegular(found.real)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	body, err := unpack.ReadAll(file, 0, s.MaxSize)
	// The type goes without the charset that package mime adds, since a file may declare another.
	name, _, _ := strings.Cut(filepath.Base(found.name), "?")
	mediaType, _, _ := strings.Cut(mime.TypeByExtension(filepath.Ext(name)), ";")
	header := http.Header{"Cache-Control": {"no-store"}} // Another input's folder has the same address.
	if mediaType != "" {
		header.Set("Content-Type", mediaType)
	}
	return &web.Page{URL: url, Status: http.StatusOK, Header: header, Body: body}, err
}
