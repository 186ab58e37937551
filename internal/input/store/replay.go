package store

import (
	"slices"
	"sync"

	"hawk/internal/input/source"
	"hawk/internal/input/store/cache"
	"hawk/internal/input/unpack"
	"hawk/internal/input/warc"
)

// Replays are the recordings among the inputs, which answer the program's requests in place of the network. They are
// looked for only once the program makes a request. But for Offer, the methods belong to the program's goroutine.
type Replays struct {
	Options cache.Options  // with which they are opened
	Current *source.Replay // the last that an input came from, or nil

	open []openRecording

	mu         sync.Mutex
	candidates []string // inputs that have not been looked at
}

type openRecording struct {
	name  string
	id    string // as in its source.Replay
	store *cache.Store
}

// Offer adds the path of an input that may be a recording.
func (r *Replays) Offer(name string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.candidates = append(r.candidates, name)
}

// Stores returns the recordings that have come to light so far. The one that is being replayed comes first, since the
// others may hold answers to the same requests from another day.
func (r *Replays) Stores() ([]*cache.Store, error) {
	if err := r.openCandidates(); err != nil {
		return nil, err
	}
	var stores []*cache.Store
	for _, recording := range r.open {
		if r.Current != nil && recording.id == r.Current.ID {
			stores = slices.Insert(stores, 0, recording.store)
		} else {
			stores = append(stores, recording.store)
		}
	}
	return stores, nil
}

// openCandidates leaves one that fails among them: the next request must fail too, rather than go to the network.
func (r *Replays) openCandidates() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for ; len(r.candidates) > 0; r.candidates = r.candidates[1:] {
		name := r.candidates[0]
		if slices.ContainsFunc(r.open, func(known openRecording) bool { return known.name == name }) {
			continue
		}
		id, ok := recordingID(name)
		if !ok {
			continue
		}
		o := r.Options
		o.ReadOnly = true
		o.Replay = true
		store, err := OpenCache(name, name, o)
		if err != nil {
			return err
		}
		r.open = append(r.open, openRecording{name, id, store})
	}
	return nil
}

// OpenCache opens a cache or a recording, which its errors and warnings call label.
func OpenCache(name, label string, o cache.Options) (*cache.Store, error) {
	warn := o.Warn
	o.Warn = func(msg string) { warn(label + ": " + msg) }
	store, err := cache.Open(name, o)
	if err != nil {
		return nil, source.Named(label, err)
	}
	return store, nil
}

// Close closes the recordings.
func (r *Replays) Close() {
	for _, recording := range r.open {
		recording.store.Close() // It was only read.
	}
}

// recordingID returns false unless name is a regular file, and an archive whose first response hawk wrote.
func recordingID(name string) (id string, ok bool) {
	file, err := source.OpenRegular(name)
	if err != nil {
		return "", false
	}
	defer file.Close()
	content := unpack.NewFileReader(file)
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
		if fields.Get(PageField) != "" || fields.Get(AddressField) != "" {
			return fields.Get("WARC-Warcinfo-ID"), true
		}
	}
	return "", false
}
