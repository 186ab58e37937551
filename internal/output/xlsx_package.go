package output

import (
	"archive/zip"
	"cmp"
	"fmt"
	"io"
	"time"
)

// A workbook is a zip file of XML parts. All but the sheet are the same each time.
const (
	xmlDeclaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas        = "http://schemas.openxmlformats.org/"
	sheetNamespace = schemas + "spreadsheetml/2006/main"
	relationTypes  = schemas + "officeDocument/2006/relationships"
	mediaTypes     = "application/vnd.openxmlformats-officedocument.spreadsheetml."

	contentTypesXML = `<Types xmlns="` + schemas + `package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="` + mediaTypes + `sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="` + mediaTypes + `styles+xml"/>
<Override PartName="/xl/worksheets/sheet1.xml" ContentType="` + mediaTypes + `worksheet+xml"/>
</Types>`

	packageRelationsXML = `<Relationships xmlns="` + schemas + `package/2006/relationships">
<Relationship Id="rId1" Type="` + relationTypes + `/officeDocument" Target="xl/workbook.xml"/>
</Relationships>`

	workbookXML = `<workbook xmlns="` + sheetNamespace + `" xmlns:r="` + relationTypes + `">
<bookViews><workbookView/></bookViews>
<sheets><sheet name="records" sheetId="1" r:id="rId1"/></sheets>
</workbook>`

	workbookRelationsXML = `<Relationships xmlns="` + schemas + `package/2006/relationships">
<Relationship Id="rId1" Type="` + relationTypes + `/worksheet" Target="worksheets/sheet1.xml"/>
<Relationship Id="rId2" Type="` + relationTypes + `/styles" Target="styles.xml"/>
</Relationships>`

	// The styles of cells are, in order: general, text, bold text, and a whole number.
	// A cell in the text format stays text even when someone edits it.
	stylesXML = `<styleSheet xmlns="` + sheetNamespace + `">
<fonts count="2">
<font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font>
</fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="4">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
<xf numFmtId="1" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`

	frozenHeaderXML = `<sheetViews><sheetView workbookViewId="0">
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>
</sheetView></sheetViews>`
)

func (f *workbook) end() { f.out.fail(f.writePackage()) }

func (f *workbook) writePackage() error {
	archive := zip.NewWriter(f.out)
	for _, part := range []struct{ name, content string }{
		{"[Content_Types].xml", contentTypesXML},
		{"_rels/.rels", packageRelationsXML},
		{"xl/workbook.xml", workbookXML},
		{"xl/_rels/workbook.xml.rels", workbookRelationsXML},
		{"xl/styles.xml", stylesXML},
	} {
		if _, err := startPart(archive, part.name, part.content); err != nil {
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
func startPart(archive *zip.Writer, name, content string) (io.Writer, error) {
	epoch := time.Date(1980, time.January, 1, 0, 0, 0, 0, time.UTC) // The same records then make the same file.
	w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: epoch})
	if err == nil {
		_, err = io.WriteString(w, xmlDeclaration+content)
	}
	return w, err
}

// sheetStart returns the markup of the sheet up to its first record.
func (f *workbook) sheetStart() string {
	var headerRow []byte
	if f.columns.header != nil {
		cells := make([]sheetCell, len(f.columns.header))
		for i, name := range f.columns.header {
			cells[i] = sheetCell{headerCell, name}
		}
		headerRow = f.rowXML(1, cells)
	}
	b := []byte(`<worksheet xmlns="` + sheetNamespace + `">`)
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
	return string(b) + "<sheetData>\n" + string(headerRow)
}
