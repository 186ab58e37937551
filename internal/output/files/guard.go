// Package files reads and writes the files that a program names, and keeps a page from choosing where they are.
//
// A path that the user wrote may be anywhere. Any other path may hold text from a page, so it must stay beneath the
// working folder or a folder that the user wrote, also once symbolic links are followed, and what it adds to that
// folder has no part that starts with a dot. A page can make no symbolic link, so a path that is checked stays safe.
package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hawk/internal/lang/diag"
)

// A Guard opens the files of one run.
type Guard struct {
	// Written are the strings that the user wrote and that may be a path, or the start of one.
	Written []string
	// Protected returns what the existing file at path is to the run, such as "an input", if it must not be replaced.
	// Otherwise it returns "".
	Protected func(path string, info fs.FileInfo) string
	// Streams write to the run's own output, by names such as /dev/stdout. Opening those would put text out of order,
	// or replace the file that the shell has sent the output to.
	Streams map[string]func(text string) error

	writings writings
}

// resolve checks that the program may use path, and returns it as an absolute path with no symbolic link.
func (g *Guard) resolve(path string) (string, error) {
	if path == "" {
		return "", errors.New("the path is empty")
	}
	if strings.ContainsAny(path, "\x00\n\r") {
		return "", diag.Errorf("the path holds a line break or a NUL").Hintf(safeNameHint)
	}
	if first, _, _ := strings.Cut(filepath.ToSlash(path), "/"); first == "~" {
		return "", diag.Errorf("only a shell takes ~ for the home folder").
			Hintf(`pass the folder with -v, as in -v out="$HOME/notes"`)
	}
	real, err := realPath(path)
	if err != nil {
		return "", err
	}
	if slices.Contains(g.Written, path) {
		return real, nil
	}
	refusal := errOutside
	for _, folder := range g.foldersFor(path) {
		err := beneath(folder, path, real)
		if err == nil {
			return real, nil
		}
		if err != errOutside {
			refusal = err
		}
	}
	return "", diag.Errorf("%v", refusal).
		Hintf("to allow this path or its folder, write it in the program or pass it with -v\n" + safeNameHint)
}

const safeNameHint = "file_name(s) makes a safe name of text from a page"

var (
	errOutside = errors.New("it is outside the working folder, and you did not write its folder")
	errDot     = errors.New("a part of it starts with a dot")
)

// foldersFor returns the folders that path may lie beneath, each as the text that path starts with.
// The working folder is "".
func (g *Guard) foldersFor(path string) []string {
	folders := []string{""}
	if wd, err := os.Getwd(); err == nil && strings.HasPrefix(path, wd+string(filepath.Separator)) {
		folders = append(folders, wd)
	}
	for _, written := range g.Written {
		rest, ok := strings.CutPrefix(path, written)
		if !ok || written == "" {
			continue
		}
		folder := written
		if rest != "" && !os.IsPathSeparator(rest[0]) && !os.IsPathSeparator(written[len(written)-1]) {
			// The text ends within a name. "/tmp/out/page-" allows the names that start so, but an existing
			// "/tmp/out" does not allow "/tmp/outside".
			if _, err := os.Lstat(written); err == nil || filepath.Base(rest) != rest {
				continue
			}
			folder, _ = filepath.Split(written)
		}
		// Programs hold "/" for many reasons, and do not mean the whole disk by it.
		if clean := filepath.Clean(folder); !filepath.IsAbs(clean) || clean != filepath.Dir(clean) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// beneath checks that path, which starts with folder and leads to real, stays in that folder.
func beneath(folder, path, real string) error {
	if folder == "" && filepath.IsAbs(path) {
		return errOutside
	}
	realFolder, err := realPath(folder)
	if err != nil {
		return errOutside
	}
	inside, err := filepath.Rel(realFolder, real)
	if err != nil || !filepath.IsLocal(inside) {
		return errOutside
	}
	if hasDotPart(path[len(folder):]) || hasDotPart(inside) {
		return errDot
	}
	return nil
}

func hasDotPart(path string) bool {
	for part := range strings.SplitSeq(filepath.ToSlash(path), "/") {
		if part != "." && strings.HasPrefix(part, ".") {
			return true
		}
	}
	return false
}

// maxLinks is how many dangling symbolic links realPath follows before it takes them for a loop.
const maxLinks = 40

// realPath returns path as an absolute path with no symbolic link. Its last parts need not exist.
func realPath(path string) (string, error) {
	existing, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	missing := ""
	for links := 0; links < maxLinks; {
		real, err := filepath.EvalSymlinks(existing)
		if err == nil {
			return filepath.Join(real, missing), nil
		}
		parent := filepath.Dir(existing)
		if !errors.Is(err, fs.ErrNotExist) || parent == existing {
			return "", err
		}
		if target, ok := linkTarget(existing); ok {
			existing = target
			links++
		} else {
			missing = filepath.Join(filepath.Base(existing), missing)
			existing = parent
		}
	}
	return "", errors.New("too many symbolic links")
}

// linkTarget returns the absolute path that the symbolic link at path names, if it is one.
func linkTarget(path string) (string, bool) {
	target, err := os.Readlink(path)
	if err != nil || filepath.IsAbs(target) {
		return target, err == nil
	}
	parent, err := filepath.EvalSymlinks(filepath.Dir(path))
	return filepath.Join(parent, target), err == nil
}

// failed returns the error for a file that cannot be read or written, which names its path once.
func failed(verb, path string, err error) error {
	hint := ""
	if refusal, ok := errors.AsType[*diag.Error](err); ok {
		hint = refusal.Hint
		err = errors.New(refusal.Msg)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return diag.Errorf("cannot %s %.200q: %v", verb, path, err).Hintf("%s", hint)
}
