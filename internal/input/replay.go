package input

import (
	"os"
	"slices"
	"sync"

	"hawk/internal/input/cache"
	"hawk/internal/input/warc"
	"hawk/internal/input/web"
)

// replays are the recordings among the inputs, which answer the program's requests in place of the network. They are
// looked for only once the program makes a request.
type replays struct {
	mu         sync.Mutex
	candidates []string // inputs that have not been looked at

	// These belong to the program's goroutine.
	names  []string
	stores []*cache.Store
}

// offer adds an archive that the feeder has come across.
func (r *replays) offer(name string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.candidates = append(r.candidates, name)
}

func (r *replays) takeCandidates() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	candidates := r.candidates
	r.candidates = nil
	return candidates
}

func (r *replays) close() {
	for _, store := range r.stores {
		store.Close() // It was only read.
	}
}

// openReplays gives the client the recordings that it does not have yet.
func (s *Session) openReplays() error {
	r := &s.replays
	for _, name := range r.takeCandidates() {
		if path, ok := fileURLPath(name); ok {
			name = path
		}
		if slices.Contains(r.names, name) || !isRecording(name) {
			continue
		}
		store, err := s.openStore(name, name, cache.Options{ReadOnly: true, Replay: true})
		if err != nil {
			r.offer(name) // The next request must fail too, rather than go to the network.
			return err
		}
		r.names = append(r.names, name)
		r.stores = append(r.stores, store)
		s.web().Replay(store, slices.ContainsFunc(s.options.Names, web.IsURL))
	}
	return nil
}

// isRecording reports whether name is a regular file, and an archive whose first response hawk wrote.
func isRecording(name string) bool {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer file.Close()
	content := contentOf(file)
	defer content.Close()
	if !warc.IsArchive(content.Peek(warc.MagicSize)) {
		return false
	}
	records := warc.NewReader(content)
	for range 2 { // The first is the warcinfo record.
		fields, err := records.Next()
		if err != nil {
			return false
		}
		if web.IsOurs(fields) {
			return true
		}
	}
	return false
}
