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

	"hawk/internal/input/local"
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
				own().addInput(r.doc.Source()) // A link may have led to it.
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
	inputs  map[stamp][]fs.FileInfo
	folders []string  // the real paths of those among the inputs
	others  []ownFile // They are few, and some of them grow.
}

// A stamp is the same under each of a file's names, and seldom the same for two files.
type stamp struct{ size, modified int64 }

func stampOf(info fs.FileInfo) stamp { return stamp{info.Size(), info.ModTime().UnixNano()} }

type ownFile struct {
	info fs.FileInfo
	role string
}

func (r *run) ownFiles() *ownFiles {
	own := &ownFiles{inputs: map[stamp][]fs.FileInfo{}}
	own.addOther(r.source.Name, "the program")
	own.addOther(r.config.State, "the state")
	own.addOther(r.input.Cache, "the cache")
	own.addOther(r.input.Auth, "the saved login")
	own.addOther(r.input.Record, "the recording")
	own.addStream(r.config.Stdin, anInput)
	own.addStream(r.config.Stdout, "the standard output")
	own.addStream(r.config.Stderr, "the standard error")
	for _, name := range slices.Concat(r.config.Inputs, []string{r.input.FilesFrom, r.input.Cookies, r.input.CACert}) {
		own.addInput(name)
	}
	// A list that is a pipe cannot be read twice.
	if info, err := os.Stat(r.input.FilesFrom); err == nil && info.Mode().IsRegular() {
		list, _ := os.ReadFile(r.input.FilesFrom) // The stream reports a list that cannot be read.
		for line := range strings.Lines(string(list)) {
			own.addInput(strings.TrimRight(line, "\r\n"))
		}
	}
	return own
}

// addOther ignores a path that leads to nothing.
func (o *ownFiles) addOther(path, role string) {
	if info, err := os.Stat(path); err == nil {
		o.others = append(o.others, ownFile{info, role})
	}
}

// addStream ignores a reader or a writer that is no file.
func (o *ownFiles) addStream(stream any, role string) {
	if file, ok := stream.(*os.File); ok {
		if info, err := file.Stat(); err == nil {
			o.others = append(o.others, ownFile{info, role})
		}
	}
}

// addInput ignores a name that leads to no file or folder.
func (o *ownFiles) addInput(name string) {
	path := local.PathOf(name)
	info, err := os.Stat(path)
	switch {
	case err != nil:
	case info.IsDir():
		o.folders = append(o.folders, files.Identify(path))
	case !o.isInput(info):
		o.inputs[stampOf(info)] = append(o.inputs[stampOf(info)], info)
	}
}

func (o *ownFiles) isInput(info fs.FileInfo) bool {
	isSame := func(known fs.FileInfo) bool { return os.SameFile(known, info) }
	return slices.ContainsFunc(o.inputs[stampOf(info)], isSame)
}

// role returns what the file at a real path is to the run, or "" if it is nothing.
func (o *ownFiles) role(path string, info fs.FileInfo) string {
	for _, file := range o.others {
		if os.SameFile(file.info, info) {
			return file.role
		}
	}
	holdsIt := func(folder string) bool { return strings.HasPrefix(path, folder+string(filepath.Separator)) }
	if o.isInput(info) || local.IsPageFile(path) && slices.ContainsFunc(o.folders, holdsIt) {
		return anInput
	}
	return ""
}
