package cache

import (
	"cmp"
	"io"
	"runtime"
	"slices"

	"hawk/internal/atomicfile"
)

// compact rewrites the file without its replaced answers, if those are most of it. All else is copied as it is, damage
// included. It is called last, with s.appending held.
func (s *Store) compact() error {
	replaced := s.index.replaced()
	var waste int64
	for _, e := range replaced {
		waste += e.size
	}
	if waste <= s.size/2 {
		return nil
	}
	draft, err := atomicfile.Create(s.file.Name(), 0o666)
	if err != nil {
		return err
	}
	defer draft.Discard()
	slices.SortFunc(replaced, func(a, b extent) int { return cmp.Compare(a.offset, b.offset) })
	var copied int64
	for _, gap := range append(replaced, extent{offset: s.size}) {
		if _, err := io.Copy(draft, io.NewSectionReader(s.file, copied, gap.offset-copied)); err != nil {
			return err
		}
		copied = gap.offset + gap.size
	}
	if runtime.GOOS == "windows" { // It replaces no file that is open.
		s.file.Close()
	}
	return draft.Commit()
}
