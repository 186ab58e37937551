package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// stateJobs watch a million records that are all new, and a million that have all changed.
func (b *bench) stateJobs() []job {
	return []job{b.stateJob("new"), b.stateJob("changed")}
}

func (b *bench) stateJob(kind string) job {
	const n = 1_000_000
	flats := func(n, day int, state string) script {
		s := script{file: "flats.hawk", vars: map[string]string{"size": strconv.Itoa(n), "day": strconv.Itoa(day)}}
		if state != "" {
			s.flags = []string{"--state", b.temp(state), "--key", "id"}
		}
		return s
	}
	reset := func(n int, state string) error {
		if err := os.Remove(b.temp(state)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		if kind == "new" {
			return nil
		}
		argv := b.argv(flats(n, 0, state))
		return exec.Command(argv[0], argv[1:]...).Run()
	}
	return job{
		name: "state/" + kind, rounds: 5, ceiling: 200e6,
		reset: func() error { return errors.Join(reset(n, "large.state"), reset(n/10, "small.state")) },
		hawk:  flats(n, 1, "large.state"),
		peers: []peer{
			// The number of lines must be the same.
			{name: "itself without --state", argv: b.argv(flats(n, 1, "")), slack: 1e-9, limits: cost{wall: 3}},
			{
				name: "a tenth of the input", argv: b.argv(flats(n/10, 1, "small.state")),
				want: changes(kind, n/10), limits: cost{wall: tenfold},
			},
		},
	}
}

// changes returns what flats.hawk reports on day 1.
func changes(kind string, n int) string {
	var text strings.Builder
	for i := range n {
		was := "null"
		if kind == "changed" {
			was = fmt.Sprintf(`{"rent":%d}`, i%1000)
		}
		fmt.Fprintf(&text, `{"_change":%q,"id":"/f/%d","name":"Quay Street %[2]d","rent":%d,"_was":%s}`+"\n",
			kind, i, i%1000+1, was)
	}
	return text.String()
}
