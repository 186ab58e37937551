package interp

import (
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"hawk/internal/input"
	"hawk/internal/lang/analysis"
	"hawk/internal/lang/diag"
	"hawk/internal/output/files"
)

func (r *run) newFileGuard() *files.Guard {
	written := slices.Concat(r.config.Inputs, analysis.PathStarts(r.program.checked))
	own := sync.OnceValue(r.ownFiles)
	return &files.Guard{
		Written: slices.AppendSeq(written, maps.Values(r.config.Vars)),
		Protected: func(path string, info fs.FileInfo) string {
			if r.doc != nil {
				own().add(r.doc.Source(), anInput) // A link may have led to it.
			}
			return own().role(path, info)
		},
		Streams: map[string]func(string) error{
			"/dev/stdout": func(text string) error { return r.out.Print([]byte(text)) },
			"/dev/stderr": func(text string) error {
				r.flush()
				_, err := io.WriteString(r.stderr, diag.Printable(text))
				return err
			},
		},
	}
}

const anInput = "an input"

// ownFiles are the files that a run reads, or writes by itself, and that its program must not replace.
type ownFiles struct {
	byName  map[string][]ownFile // by the last part of the real path, in lower case
	folders []string             // the real paths of those among the inputs
	streams []ownFile            // those of the standard streams that are files
}

type ownFile struct {
	info fs.FileInfo
	role string
}

func (r *run) ownFiles() *ownFiles {
	own := &ownFiles{byName: map[string][]ownFile{}}
	own.add(r.source.Name, "the program")
	own.add(r.input.Cache, "the cache")
	own.add(r.input.Record, "the recording")
	for _, path := range slices.Concat(r.config.Inputs, []string{r.input.FilesFrom, r.input.Cookies, r.input.CACert}) {
		own.add(path, anInput)
	}
	// A list that is a pipe cannot be read twice.
	if info, err := os.Stat(r.input.FilesFrom); err == nil && info.Mode().IsRegular() {
		list, _ := os.ReadFile(r.input.FilesFrom) // The stream reports a list that cannot be read.
		for line := range strings.Lines(string(list)) {
			own.add(strings.TrimRight(line, "\r\n"), anInput)
		}
	}
	own.addStream(r.config.Stdin, anInput)
	own.addStream(r.config.Stdout, "the standard output")
	own.addStream(r.config.Stderr, "the standard error")
	return own
}

// addStream ignores a reader or a writer that is no file.
func (o *ownFiles) addStream(stream any, role string) {
	if file, ok := stream.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			o.streams = append(o.streams, ownFile{info, role})
		}
	}
}

// add ignores a path that leads to nothing.
func (o *ownFiles) add(path, role string) {
	info, err := os.Stat(path)
	if err != nil {
		return
	}
	real := files.Identify(path)
	switch {
	case info.IsDir():
		o.folders = append(o.folders, real)
	case o.role(real, info) == "":
		name := strings.ToLower(filepath.Base(real))
		o.byName[name] = append(o.byName[name], ownFile{info, role})
	}
}

// role returns what the file at a real path is to the run, or "" if it is nothing.
func (o *ownFiles) role(path string, info fs.FileInfo) string {
	for _, file := range slices.Concat(o.byName[strings.ToLower(filepath.Base(path))], o.streams) {
		if os.SameFile(file.info, info) {
			return file.role
		}
	}
	holdsIt := func(folder string) bool { return strings.HasPrefix(path, folder+string(filepath.Separator)) }
	if input.IsPageFile(path) && slices.ContainsFunc(o.folders, holdsIt) {
		return anInput
	}
	return ""
}
