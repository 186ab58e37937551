package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/input/browser/browsertest"
)

const (
	root = "../.."
	// In the docs this site stands for a live one. The tests serve examples/site in its place.
	docsSite = "https://birds.example"
)

// A reader follows the examples, with a shell in a copy of the examples folder.
type reader struct {
	*testing.T
	dir, site string
}

func newReader(t *testing.T) reader {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the examples are shell commands, and there is no bash")
	}
	t.Parallel()
	dir := t.TempDir()
	examples := os.DirFS(filepath.Join(root, "examples"))
	for _, to := range []string{dir, filepath.Join(dir, "examples")} {
		if err := os.CopyFS(to, examples); err != nil {
			t.Fatal(err)
		}
	}
	return reader{t, dir, serveBirds(t).URL}
}

// expect runs a command, and compares all that it writes.
func (r reader) expect(command, want string) {
	if _, err := exec.LookPath("sqlite3"); err != nil && strings.Contains(command, "sqlite3 ") {
		r.Logf("skipped, since there is no sqlite3: %s", command)
		return
	}
	if strings.Contains(command, "kites.hawk") && !strings.Contains(command, "--check") {
		browsertest.Need(r.T) // It is the tutorial's last example.
	}
	localize := strings.NewReplacer(docsSite, r.site, "go run ./cmd/hawk", "hawk")
	shell := exec.Command("bash", "-c", localize.Replace(command))
	shell.Dir = r.dir
	shell.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0", "no_proxy=127.0.0.1")
	output, _ := shell.CombinedOutput() // an example may show a failure
	if diff := cmp.Diff(want, strings.ReplaceAll(string(output), r.site, docsSite)); diff != "" {
		r.Errorf("%s\n(-want +got):\n%s", command, diff)
	}
}

func (r reader) save(name, text string) {
	text = strings.ReplaceAll(text, docsSite, r.site)
	if err := os.WriteFile(filepath.Join(r.dir, name), []byte(text), 0o666); err != nil {
		r.Fatal(err)
	}
}

func find(t *testing.T, patterns ...string) (texts map[string]string) {
	texts = map[string]string{}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(filepath.Join(root, pattern))
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			name, _ := filepath.Rel(root, path)
			texts[filepath.ToSlash(name)] = string(text)
		}
	}
	return texts
}

// Each example names its command in a comment, and has its output beside it.
func TestExamples(t *testing.T) {
	for name, program := range find(t, "examples/*.hawk", "examples/manual/*.hawk") {
		t.Run(name, func(t *testing.T) {
			_, command, _ := strings.Cut(program, "\n#   ")
			command, _, _ = strings.Cut(command, "\n")
			out := strings.TrimSuffix(name, ".hawk") + ".out"
			newReader(t).expect("cd "+filepath.Dir(name)+" && "+command, find(t, out)[out])
		})
	}
}

// TestDocs follows each page from top to bottom. The language of a fenced block says what is done with it:
//
//	console  each "$ command", with its "> " lines, must write what follows it
//	hawk     must compile; it is saved as the file that a first line "# NAME.hawk" names
//	html     is saved as page.html
//	output   is what the last hawk block prints for page.html
//	sh, go, text  are not run: they build, install or only illustrate
func TestDocs(t *testing.T) {
	fenced := regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	named := regexp.MustCompile(`^# (\S+\.hawk)\b`)
	for name, text := range find(t, "README.md", "docs/*.md") {
		if name == "docs/builtins.md" {
			continue // generated from examples that package builtin runs
		}
		t.Run(name, func(t *testing.T) {
			r := newReader(t)
			program := ""
			r.save("page.html", "")
			for _, block := range fenced.FindAllStringSubmatch(text, -1) {
				body := block[2]
				switch language := block[1]; language {
				case "console":
					r.console(body)
				case "hawk":
					program = "unnamed.hawk"
					if named.MatchString(body) {
						program = named.FindStringSubmatch(body)[1]
					}
					r.save(program, body)
					r.expect("hawk --check "+program, "")
				case "html":
					r.save("page.html", body)
				case "output":
					r.expect("hawk "+program+" page.html", body)
				case "sh", "go", "text":
				default:
					t.Errorf("this block has no known language:\n%s", block[0])
				}
			}
		})
	}
}

func (r reader) console(session string) {
	for _, step := range strings.Split("\n"+strings.TrimSuffix(session, "\n"), "\n$ ")[1:] {
		command, output, _ := strings.Cut(step+"\n", "\n")
		for strings.HasPrefix(output, "> ") {
			var more string
			more, output, _ = strings.Cut(output[2:], "\n")
			command += "\n" + more
		}
		r.expect(command, output)
	}
}

func TestDocLinks(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):]*?)(?:#([^)]*))?\)`)
	heading := regexp.MustCompile(`(?m)^#+ (.*)`)
	code := regexp.MustCompile("(?s)```.*?```|`[^`]*`")
	punctuation := regexp.MustCompile(`[^\w -]`)
	pages := find(t, "README.md", "docs/*.md")
	anchors := map[string]bool{}
	for name, text := range pages {
		for _, h := range heading.FindAllStringSubmatch(text, -1) {
			words := punctuation.ReplaceAllString(strings.ToLower(h[1]), "")
			anchors[name+"#"+strings.ReplaceAll(words, " ", "-")] = true
		}
	}
	for name, text := range pages {
		for _, l := range link.FindAllStringSubmatch(code.ReplaceAllString(text, ""), -1) {
			target := name
			if l[1] != "" {
				target = filepath.ToSlash(filepath.Join(filepath.Dir(name), l[1]))
			}
			if _, err := os.Stat(filepath.Join(root, target)); err != nil || l[2] != "" && !anchors[target+"#"+l[2]] {
				t.Errorf("%s: broken link %s", name, l[0])
			}
		}
	}
}
