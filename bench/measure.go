package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
)

// measure runs hawk and its peers in turn, checks every output, and returns a row for each peer.
func (b *bench) measure(j job) ([]row, error) {
	fmt.Fprintln(os.Stderr, "bench:", j.name)
	if j.prepare != nil {
		if err := j.prepare(); err != nil {
			return nil, err
		}
	}
	commands := append([]peer{{name: "hawk", argv: b.argv(j.hawk)}}, j.peers...)
	samples := make([][]cost, len(commands))
	answer := j.want
	meter := b.meter
	if j.withChildren {
		meter = b.meterWithChildren
	}
	for round := range j.rounds {
		if j.reset != nil {
			if err := j.reset(); err != nil {
				return nil, err
			}
		}
		for i, c := range commands {
			if c.once && round > 0 {
				continue
			}
			sample, output, err := meter(c.argv)
			if err == nil {
				answer = cmp.Or(answer, output)
				err = c.check(output, answer)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", c.name, err)
			}
			samples[i] = append(samples[i], sample)
		}
	}
	hawk := median(samples[0])
	var rows []row
	for i, p := range j.peers {
		rows = append(rows, row{job: j.name, against: p.name, hawk: hawk, peer: median(samples[i+1]), limits: p.limits})
	}
	rows[0].ceiling = j.ceiling
	return rows, nil
}

// meter runs a command once. Its output goes to a file, since grep stops at the first match if that is /dev/null.
func (b *bench) meter(argv []string) (c cost, output string, err error) {
	out, err := os.Create(b.temp("output"))
	if err != nil {
		return c, "", err
	}
	defer out.Close()
	cmd := exec.Command(b.temp("meter"), append([]string{b.temp("figures")}, argv...)...)
	cmd.Stdout, cmd.Stderr = out, os.Stderr
	// The C locale is grep's fastest. Python is told to write UTF-8 all the same, and to buffer it.
	cmd.Env = append(os.Environ(), "LC_ALL=C", "PYTHONUTF8=1", "PYTHONUNBUFFERED=")
	if err := cmd.Run(); err != nil {
		return c, "", err
	}
	figures, err := os.ReadFile(b.temp("figures"))
	if err != nil {
		return c, "", err
	}
	if _, err := fmt.Sscan(string(figures), &c.wall, &c.cpu, &c.memory); err != nil {
		return c, "", err
	}
	printed, err := os.ReadFile(out.Name())
	return c, string(printed), err
}

// check holds the peer's output to hawk's answer.
func (p peer) check(output, answer string) error {
	if p.slack == 0 || output == "" {
		return compare(output, cmp.Or(p.want, answer))
	}
	got := strings.Count(output, "\n")
	want := strings.Count(answer, "\n")
	if math.Abs(float64(got-want)) > p.slack*float64(want) {
		return fmt.Errorf("it printed %d lines, and hawk %d", got, want)
	}
	return nil
}

// compare names the first line at which two outputs differ. No output is an
// error too, since two commands that find nothing agree.
func compare(got, want string) error {
	if got == "" {
		return errors.New("no output")
	}
	if got == want {
		return nil
	}
	// Each list ends in a piece without a line end, so neither is a prefix of the other.
	gotLines, wantLines := strings.SplitAfter(got, "\n"), strings.SplitAfter(want, "\n")
	i := 0
	for gotLines[i] == wantLines[i] {
		i++
	}
	return fmt.Errorf("the answers differ at line %d:\n   got %.300q\n  want %.300q", i+1, gotLines[i], wantLines[i])
}
