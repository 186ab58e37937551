package input

import (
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
	open    []openRecording
	current *replay // the last that an input came from, or nil
}

type openRecording struct {
	name  string
	id    string // as in its replay
	store *cache.Store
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
	for _, recording := range r.open {
		recording.store.Close() // It was only read.
	}
}

// stores returns the open recordings. The one that is being replayed comes first, since the others may hold answers to
// the same requests from another day.
func (r *replays) stores() []*cache.Store {
	var stores []*cache.Store
	for _, recording := range r.open {
		if r.current != nil && recording.id == r.current.id {
			stores = slices.Insert(stores, 0, recording.store)
		} else {
			stores = append(stores, recording.store)
		}
	}
	return stores
}

// openReplays opens the recordings that have come to light since it was last called.
func (s *Session) openReplays() error {
	r := &s.replays
	for _, name := range r.takeCandidates() {
		name = PathOf(name)
		if slices.ContainsFunc(r.open, func(known openRecording) bool { return known.name == name }) {
			continue
		}
		id, ok := recordingID(name)
		if !ok {
			continue
		}
		store, err := s.openStore(name, name, cache.Options{ReadOnly: true, Replay: true})
		if err != nil {
			r.offer(name) // The next request must fail too, rather than go to the network.
			return err
		}
		r.open = append(r.open, openRecording{name, id, store})
	}
	return nil
}

// recordingID returns false unless name is a regular file, and an archive whose first response hawk wrote.
func recordingID(name string) (id string, ok bool) {
	file, err := openRegular(name)
	if err != nil {
		return "", false
	}
	defer file.Close()
	content := contentOf(file)
	defer content.Close()
	if !warc.IsArchive(content.Peek(warc.MagicSize)) {
		return "", false
	}
	records := warc.NewReader(content)
	for range 2 { // The first is the warcinfo record.
		fields, err := records.Next()
		if err != nil {
			return "", false
		}
		if web.IsOurs(fields) {
			return fields.Get("WARC-Warcinfo-ID"), true
		}
	}
	return "", false
}
