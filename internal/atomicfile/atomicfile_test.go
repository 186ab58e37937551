//go:build unix

package atomicfile

import (
	"errors"
	"os"
	"strconv"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestReplace(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("real", []byte("old"), 0o644))
	must(t, os.Symlink("real", "link"))
	must(t, os.WriteFile(".real.hawk-part", []byte("left by a killed run"), 0o666))
	for _, want := range []string{"old", "new"} {
		draft, err := Create("link", 0o600)
		must(t, err)
		if _, err := Create("real", 0o600); err != ErrLocked {
			t.Errorf("a second claim gave %v", err)
		}
		_, err = draft.WriteString("new")
		must(t, err)
		if want == "new" {
			must(t, draft.Commit())
		}
		draft.Discard()
		got, _ := os.ReadFile("real")
		if entries, _ := os.ReadDir("."); string(got) != want || len(entries) != 2 {
			t.Errorf("got %q among %v, want %q", got, entries, want)
		}
	}
	if info, _ := os.Stat("real"); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", info.Mode())
	}
}

func TestOnlyWritableFilesAreReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("kept", nil, 0o444))
	must(t, os.Mkdir("folder", 0o777))
	for _, path := range []string{"kept", "folder"} {
		if _, err := Create(path, 0o666); err == nil {
			t.Errorf("%s is claimed", path)
		}
	}
}

func TestRivalsLoseNoUpdate(t *testing.T) {
	t.Chdir(t.TempDir())
	increment := func() error {
		draft, err := Create("count", 0o666)
		if err != nil {
			return err
		}
		text, _ := os.ReadFile("count")
		n, _ := strconv.Atoi(string(text))
		_, err = draft.WriteString(strconv.Itoa(n + 1))
		return errors.Join(err, draft.Commit())
	}
	var rivals sync.WaitGroup
	for range 20 {
		rivals.Go(func() {
			err := increment()
			for err == ErrLocked {
				err = increment()
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	rivals.Wait()
	if got, _ := os.ReadFile("count"); string(got) != "20" {
		t.Errorf("the count is %s", got)
	}
}
