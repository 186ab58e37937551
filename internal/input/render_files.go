package input

import (
	"errors"
	"fmt"
	"io/fs"
	"mime"
	"net/http"
	"path/filepath"
	"strings"

	"hawk/internal/input/unpack"
	"hawk/internal/input/web"
)

// folderOrigin is the site at which the browser sees a local file's folder. Names under localhost count as secure.
const folderOrigin = "http://files.hawk.localhost/"

// A folderSite serves the folder of a local file to the browser. From a file: URL the browser would read the disk by
// itself, and would run no module. A nil folderSite serves nothing.
type folderSite struct {
	folder  string // "" for standard input, which has no files
	maxSize int64
}

// root is the folder's file: URL, which ends in a slash.
func (s *folderSite) root() string { return strings.TrimSuffix(fileURL(s.folder), "/") + "/" }

func (s *folderSite) addressOf(name string) string {
	if s.folder == "" {
		return folderOrigin
	}
	return s.toBrowser(fileURL(name))
}

// toBrowser respells the file: URLs in text that lie in the folder.
func (s *folderSite) toBrowser(text string) string {
	if s == nil || s.folder == "" {
		return text
	}
	return strings.ReplaceAll(text, s.root(), folderOrigin)
}

// fromBrowser undoes toBrowser, also for the links that scripts have made absolute.
func (s *folderSite) fromBrowser(text string) string {
	switch {
	case s == nil:
		return text
	case s.folder == "":
		return strings.ReplaceAll(text, folderOrigin, "/")
	}
	return strings.ReplaceAll(text, folderOrigin, s.root())
}

func (s *folderSite) serves(url string) bool { return s != nil && strings.HasPrefix(url, folderOrigin) }

// find refuses hidden files too. A page may send on what it reads, and one in the home folder has .ssh beneath it.
func (s *folderSite) find(url string) (localFile, error) {
	if s.folder == "" {
		return localFile{}, errors.New("a piped page has no address to start from; give --base")
	}
	found, inside := findLocal(s.fromBrowser(url), s.folder)
	if !inside {
		return found, errors.New("it lies outside the start file's folder")
	}
	if rest, _ := filepath.Rel(s.folder, found.name); strings.Contains("/"+filepath.ToSlash(rest), "/.") {
		return found, errors.New("a page may not read hidden files")
	}
	return found, found.err
}

func (s *folderSite) answer(r web.Resource) (*web.Page, error) {
	p, err := s.read(r.URL)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%.200s: %w", s.fromBrowser(r.URL), err)
	}
	return p, nil
}

func (s *folderSite) read(url string) (*web.Page, error) {
	found, err := s.find(url)
	if err != nil {
		return nil, err
	}
	file, err := openRegular(found.real)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	body, err := unpack.ReadAll(file, 0, s.maxSize)
	// The type goes without the charset that package mime adds, since a file may declare another.
	name, _, _ := strings.Cut(filepath.Base(found.name), "?")
	mediaType, _, _ := strings.Cut(mime.TypeByExtension(filepath.Ext(name)), ";")
	header := http.Header{"Cache-Control": {"no-store"}} // Another input's folder has the same address.
	if mediaType != "" {
		header.Set("Content-Type", mediaType)
	}
	return &web.Page{URL: url, Status: http.StatusOK, Header: header, Body: body}, err
}
