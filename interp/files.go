package interp

import (
	"io/fs"
	"maps"
	"slices"

	"hawk/internal/output/files"
)

func (r *run) newFileGuard() *files.Guard {
	return &files.Guard{
		Written:   slices.Concat(r.config.Inputs, slices.Collect(maps.Values(r.config.Vars))),
		Protected: func(string, fs.FileInfo) string { return "" },
	}
}
