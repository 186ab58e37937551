// Package auth reads and writes the file of --auth, which keeps a login from one run to the next.
//
// The format is Playwright's storage state, and docs/live.md describes it. What hawk has no use for, such as the
// content of IndexedDB, is written back as it was read.
package auth

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/atomicfile"
	"hawk/internal/input/web/cookies"
)

// A File is one that was read, or that does not exist yet.
type File struct {
	Cookies      []cookies.Cookie
	LocalStorage map[string]map[string]string // by origin, and then by name

	path      string
	indexedDB map[string]json.RawMessage // by origin
	others    map[string]json.RawMessage // of the top level
}

type origin struct {
	Origin       string          `json:"origin"`
	LocalStorage []item          `json:"localStorage"`
	IndexedDB    json.RawMessage `json:"indexedDB,omitempty"`
}

type item struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Read reads the file at path. One that is missing or empty holds nothing. No error quotes the content.
func Read(path string) (*File, error) {
	f := &File{path: path, LocalStorage: map[string]map[string]string{}, indexedDB: map[string]json.RawMessage{}}
	info, err := os.Stat(f.path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		_, err := os.Stat(filepath.Dir(path)) // A login must not be made, only to be lost.
		return f, err
	case err == nil && !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	}
	text, err := os.ReadFile(f.path)
	if err != nil || len(text) == 0 {
		return f, err
	}
	if err := f.parse(bytes.TrimPrefix(text, []byte("\ufeff"))); err != nil {
		return nil, fmt.Errorf("not a saved login: %w; it is left as it is, so mend it or remove it", err)
	}
	return f, nil
}

func (f *File) parse(text []byte) error {
	var state struct {
		Cookies []cookies.JSON
		Origins []origin
	}
	err := cmp.Or(json.Unmarshal(text, &state), json.Unmarshal(text, &f.others))
	if broken, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("its JSON is broken on line %d", 1+bytes.Count(text[:broken.Offset], []byte("\n")))
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
		return fmt.Errorf("%s has the wrong type", strings.ToLower(wrong.Field))
	}
	if err != nil || f.others == nil || len(f.others) > 0 && state.Cookies == nil && state.Origins == nil {
		return errors.New(`it is no object with "cookies" and "origins"`)
	}
	for i, c := range state.Cookies {
		if strings.Trim(c.Domain, ".") == "" {
			return fmt.Errorf("cookie %d has no domain", i+1)
		}
		f.Cookies = append(f.Cookies, c.Cookie())
	}
	for i, o := range state.Origins {
		address, err := url.Parse(o.Origin)
		if err != nil || address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
			return fmt.Errorf("origin %d is no http or https address", i+1)
		}
		name := address.Scheme + "://" + address.Host
		f.indexedDB[name] = o.IndexedDB
		f.LocalStorage[name] = map[string]string{}
		for _, it := range o.LocalStorage {
			f.LocalStorage[name][it.Name] = it.Value
		}
	}
	return nil
}

// Write replaces the file, whole or not at all, by one that only its owner can read.
func (f *File) Write() error {
	list := []cookies.JSON{}
	for _, c := range f.Cookies {
		c.SameSite = cmp.Or(c.SameSite, "Lax") // Playwright needs one, and this is what a browser assumes.
		list = append(list, c.JSON())
	}
	slices.SortFunc(list, func(a, b cookies.JSON) int {
		return cmp.Or(cmp.Compare(a.Domain, b.Domain), cmp.Compare(a.Path, b.Path), cmp.Compare(a.Name, b.Name))
	})
	origins := []origin{}
	for _, name := range slices.Sorted(maps.Keys(f.LocalStorage)) {
		o := origin{Origin: name, LocalStorage: []item{}, IndexedDB: f.indexedDB[name]}
		for _, key := range slices.Sorted(maps.Keys(f.LocalStorage[name])) {
			o.LocalStorage = append(o.LocalStorage, item{key, f.LocalStorage[name][key]})
		}
		if len(o.LocalStorage) > 0 || o.IndexedDB != nil {
			origins = append(origins, o)
		}
	}
	state := map[string]any{}
	for key, text := range f.others {
		state[key] = text
	}
	state["cookies"] = list
	state["origins"] = origins
	text, err := json.MarshalIndent(state, "", "  ")
	if err != nil {
		return err
	}
	draft, err := atomicfile.Create(f.path, 0o600)
	if errors.Is(err, atomicfile.ErrLocked) { // Runs may share a login, and another is saving it just now.
		return nil
	}
	if err != nil {
		return err
	}
	defer draft.Discard()
	if _, err := draft.Write(append(text, '\n')); err != nil {
		return err
	}
	return draft.Commit()
}
