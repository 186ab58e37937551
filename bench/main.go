// Bench measures hawk beside its peers, and prints a Markdown table. Start it
// with bench/run, which installs the peers and owns the scratch folder.
//
// A job is a run of hawk and the commands that it is compared with. They take
// turns for some rounds, every output is checked, and the medians are reported.
// A wrong answer is an error. A missed target is only a row of the table.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const usage = `Usage: bench/run [scale | profile] [FLAGS] [JOB]...

  bench/run          hawk beside its peers
  bench/run scale    time and memory for a tenfold input
  bench/run profile  write the profile that guides the compiler

A JOB is the start of a name in the table, such as links, regex or micro/calls.

`

// A bench knows where things are.
type bench struct {
	root    string // the checkout
	scratch string
	hawk    string // the binary

	ownPages []string
	ownBytes int64 // their size
}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "bench: FAILED:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	b := &bench{root: os.Getenv("BENCH_ROOT"), scratch: os.Getenv("BENCH_SCRATCH")}
	if b.root == "" || b.scratch == "" {
		return errors.New("start this with bench/run")
	}
	mode := ""
	if len(args) > 0 && (args[0] == "scale" || args[0] == "profile") {
		mode, args = args[0], args[1:]
	}
	flags := flag.NewFlagSet("bench/run", flag.ExitOnError)
	flags.StringVar(&b.hawk, "hawk", "", "measure this `binary`, and build none")
	flags.Func("pages", "also list the links of the .html files in this `folder`", b.addOwnPages)
	rounds := flags.Int("rounds", 0, "run each job `n` times, instead of its own number")
	output := flags.String("o", b.profilePath(), "write the profile to this `file`")
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), usage)
		flags.PrintDefaults()
	}
	var names []string
	for flags.Parse(args); flags.NArg() > 0; flags.Parse(flags.Args()[1:]) { // Flags may follow names.
		names = append(names, flags.Arg(0))
	}

	if mode != "profile" {
		if err := b.build(); err != nil {
			return err
		}
	}
	all, err := b.jobs(mode)
	if err != nil {
		return err
	}
	jobs, err := pick(all, names)
	if err != nil {
		return err
	}
	if mode == "profile" {
		return b.profile(jobs, *output)
	}
	var rows []row
	for _, j := range jobs {
		if *rounds > 0 {
			j.rounds = *rounds
		}
		measured, err := b.measure(j)
		if err != nil {
			fmt.Print(table(rows))
			return fmt.Errorf("%s: %w", j.name, err)
		}
		rows = append(rows, measured...)
	}
	fmt.Println(table(withMeans(rows, all)))
	return b.describe()
}

func (b *bench) jobs(mode string) ([]job, error) {
	if mode == "scale" {
		return b.scaleJobs(), nil
	}
	return b.speedJobs()
}

// pick returns the jobs whose names start with any of prefixes, or all if there are none.
func pick(all []job, prefixes []string) ([]job, error) {
	var names []string
	for _, j := range all {
		names = append(names, j.name)
	}
	for _, prefix := range prefixes {
		if !slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, prefix) }) {
			return nil, fmt.Errorf("no job %q; there are %s", prefix, strings.Join(names, ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(j job) bool {
		startsName := func(prefix string) bool { return strings.HasPrefix(j.name, prefix) }
		return len(prefixes) > 0 && !slices.ContainsFunc(prefixes, startsName)
	}), nil
}

// build compiles hawk with its profile, and the other Go programs with none.
func (b *bench) build() error {
	pgo := "off"
	if _, err := os.Stat(b.profilePath()); err == nil {
		pgo = b.profilePath()
	}
	if b.hawk == "" {
		if err := b.goBuild(pgo, "./cmd/hawk"); err != nil {
			return err
		}
		// The file that the linker wrote lies in the page cache in small pieces, and starts a few milliseconds
		// later than an installed copy does. The peers are installed too.
		b.hawk = b.temp("installed-hawk")
		binary, err := os.ReadFile(b.temp("hawk"))
		if err != nil {
			return err
		}
		if err := os.WriteFile(b.hawk, binary, 0o755); err != nil {
			return err
		}
	}
	return b.goBuild("off", "./bench/meter", "./bench/goregexp")
}

func (b *bench) goBuild(pgo string, packages ...string) error {
	cmd := exec.Command("go", append([]string{"build", "-pgo=" + pgo, "-o", b.scratch}, packages...)...)
	cmd.Dir = b.root
	cmd.Stderr = os.Stderr
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("building %s: %w", strings.Join(packages, " "), err)
	}
	return nil
}

func (b *bench) temp(name string) string { return filepath.Join(b.scratch, name) }

func (b *bench) program(name string) string { return filepath.Join(b.root, "bench", "programs", name) }

func (b *bench) profilePath() string { return filepath.Join(b.root, "cmd", "hawk", "default.pgo") }
