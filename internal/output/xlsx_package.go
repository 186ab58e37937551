package output

import (
	"archive/zip"
	"cmp"
	"embed"
	"fmt"
	"io"
	"time"
)

// A workbook is a zip file of XML parts. All but the sheet are the same each time, and lie in the folder xlsx.
//
// The styles of cells in xl/styles.xml are, in order: general, text, bold text, and a whole number.
// A cell in the text format stays text even when someone edits it.
//
//go:embed all:xlsx
var fixedParts embed.FS

const (
	sheetOpening = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">`

	frozenHeaderXML = `<sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>
</sheetView></sheetViews>`
)

func (f *workbook) end() { f.out.fail(f.writePackage()) }

func (f *workbook) writePackage() error {
	archive := zip.NewWriter(f.out)
	for _, name := range []string{
		"[Content_Types].xml", "_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml",
	} {
		content, err := fixedParts.ReadFile("xlsx/" + name)
		if err == nil {
			_, err = startPart(archive, name, content)
		}
		if err != nil {
			return err
		}
	}
	sheet, err := startPart(archive, "xl/worksheets/sheet1.xml", f.sheetStart())
	if err != nil {
		return err
	}
	if err := f.rows.drain(sheet); err != nil {
		return err
	}
	_, err = io.WriteString(sheet, "</sheetData></worksheet>")
	return cmp.Or(err, archive.Close())
}

// startPart adds an XML file to archive, and returns the writer for any more of it.
func startPart(archive *zip.Writer, name string, content []byte) (io.Writer, error) {
	epoch := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC) // The same records then make the same file.
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: epoch})
	if err == nil {
		_, err = w.Write(content)
	}
	return w, err
}

// sheetStart returns the markup of the sheet up to its first record.
func (f *workbook) sheetStart() []byte {
	var headerRow []byte
	if f.columns.header != nil {
		cells := make([]sheetCell, len(f.columns.header))
		for i, name := range f.columns.header {
			cells[i] = sheetCell{headerCell, name}
		}
		headerRow = f.rowXML(1, cells)
	}
	b := []byte(sheetOpening)
	if len(f.widths) > 0 {
		b = fmt.Appendf(b, `<dimension ref="A1:%s%d"/>`, appendColumnName(nil, len(f.widths)-1), f.lastRow())
		if headerRow != nil {
			b = append(b, frozenHeaderXML...)
		}
		b = append(b, "<cols>"...)
		for i, width := range f.widths {
			b = fmt.Appendf(b, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width+2)
		}
		b = append(b, "</cols>"...)
	}
	return append(append(b, "<sheetData>\n"...), headerRow...)
}
