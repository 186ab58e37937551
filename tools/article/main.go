// Command article reads pages for train.py, so that training sees them through the code that will use the model.
//
// It takes a job as JSON on standard input. For each page it writes a 32-bit length, and then that many bytes:
//
//	terms  the page's article.Sample, and that of its label, as JSON
//	rows   the features for the model's next stage, as 32-bit floats
//	text   the text that the model extracts
package main

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"log"
	"os"
	"strings"

	"hawk/internal/page"
	"hawk/internal/page/article"
)

type job struct {
	Output string
	Models []article.Model
	Pages  []struct {
		Path, Label string
		Model       int
		Bare, Short bool
	}
}

func main() {
	log.SetFlags(0)
	var j job
	if err := json.NewDecoder(os.Stdin).Decode(&j); err != nil {
		log.Fatalf("reading the job: %v", err)
	}
	for i, p := range j.Pages {
		answer, err := j.answer(i)
		if err != nil {
			log.Fatalf("%s: %v", p.Path, err)
		}
		length := binary.LittleEndian.AppendUint32(nil, uint32(len(answer)))
		if _, err := os.Stdout.Write(append(length, answer...)); err != nil {
			log.Fatal(err)
		}
	}
}

func (j *job) answer(i int) ([]byte, error) {
	p := j.Pages[i]
	doc, err := load(p.Path)
	if err != nil {
		return nil, err
	}
	if p.Bare {
		strip(doc.Root())
	}
	if p.Short {
		shorten(doc.Root())
	}
	switch j.Output {
	case "terms":
		label := page.ParseHTML(strings.ReplaceAll(html.EscapeString(p.Label), "\n", "<p>"))
		return json.Marshal([]article.Sample{article.SampleOf(doc), article.SampleOf(label)})
	case "rows":
		return binary.Append(nil, binary.LittleEndian, j.Models[p.Model].Rows(doc))
	case "text":
		return []byte(j.Models[p.Model].Extract(doc).Text()), nil
	}
	return nil, fmt.Errorf("unknown output %q", j.Output)
}

func load(path string) (*page.Document, error) {
	body, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if strings.HasSuffix(path, ".gz") {
		unzipped, err := gzip.NewReader(bytes.NewReader(body))
		if err != nil {
			return nil, err
		}
		body, err = io.ReadAll(unzipped)
		if err != nil {
			return nil, err
		}
	}
	return page.Load(body, page.Origin{Name: path, ContentType: "text/html"}, page.Options{})
}
