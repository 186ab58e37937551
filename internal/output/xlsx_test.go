package output_test

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"hawk/internal/output"
	"hawk/internal/value"
)

// sheetCells returns each cell of a workbook as its reference, its type and its text.
func sheetCells(t *testing.T, workbook string) (cells []string) {
	t.Helper()
	archive, err := zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		t.Fatal(err)
	}
	var sheet struct {
		Cells []struct {
			Reference string   `xml:"r,attr"`
			Type      string   `xml:"t,attr"`
			Value     string   `xml:"v"`
			Text      string   `xml:"is>t"`
			Runs      []string `xml:"is>r>t"`
		} `xml:"sheetData>row>c"`
	}
	for _, part := range archive.File {
		markup, err := fs.ReadFile(archive, part.Name)
		if err := errors.Join(err, xml.Unmarshal(markup, &sheet)); err != nil {
			t.Fatalf("%s: %v", part.Name, err)
		}
	}
	for _, c := range sheet.Cells {
		cells = append(cells, c.Reference+" "+c.Type+" "+c.Value+c.Text+strings.Join(c.Runs, "|"))
	}
	return cells
}

func TestWorkbook(t *testing.T) {
	got := sheetCells(t, written(t, output.Options{Format: "xlsx"},
		`{a: "=1<2", b: 0.5}`, `{a: null, b: 1234567890123456, c: true}`, `{a: "\r\u0001_x000D_", b: 123456789012345}`))
	want := []string{
		"A1 inlineStr a", "B1 inlineStr b", "C1 inlineStr c",
		"A2 inlineStr =1<2", "B2  0.5",
		"B3 inlineStr 1234567890123456", "C3 b 1",
		"A4 inlineStr \r_x0001__|x000D_", "B4  123456789012345",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestWorkbookRefusesWhatASheetCannotHold(t *testing.T) {
	var workbook, printed strings.Builder
	w := open(t, &workbook, output.Options{Format: "xlsx", Stderr: &printed})
	for want, cells := range map[string][]string{
		"at most 32767 characters": {strings.Repeat("😀", 1<<14)},
		"at most 16384":            make([]string, 1<<14+1),
	} {
		if err := w.Emit(value.StringList(cells)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %s", err, want)
		}
	}
	widest := make([]string, 1<<14)
	widest[len(widest)-1] = strings.Repeat("é", 1<<15-1)
	if err := errors.Join(w.Emit(value.StringList(widest)), w.Print([]byte("note")), w.Close()); err != nil {
		t.Fatal(err)
	}
	cells := sheetCells(t, workbook.String())
	if last := cells[len(cells)-1]; last != "XFD1 inlineStr "+widest[len(widest)-1] || printed.String() != "note" {
		t.Errorf("the last cell is %.20q, and the text beside the workbook %q", last, &printed)
	}
}

func TestWorkbookRefusesARowPastTheLast(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	w := open(t, io.Discard, output.Options{Format: "xlsx"})
	defer w.Close()
	r := record(t, `{a: null}`)
	records := 0
	for records <= 1<<20 && w.Emit(r) == nil {
		records++
	}
	if records != 1<<20-1 {
		t.Errorf("the sheet took %d records below its header", records)
	}
}
