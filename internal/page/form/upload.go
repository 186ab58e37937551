package form

import (
	"cmp"
	"fmt"
	"mime"
	"path/filepath"
	"strings"

	"hawk/internal/request"
)

// attach gives the uploads of a field to its group of controls, one each, and the rest to the last.
func attach(group []*control, field Field) error {
	if !group[0].element.Exists() { // A script would have added the control.
		group[0].kind = "file"
	}
	boxes := filter(group, func(c *control) bool { return c.kind == "file" })
	if len(boxes) == 0 || len(field.Values) > 0 {
		return fmt.Errorf("the field %q takes text, or else only files", field.Name)
	}
	for i, upload := range field.Uploads {
		c := boxes[min(i, len(boxes)-1)]
		if i < len(boxes) {
			c.clear()
		}
		c.values = append(c.values, upload.Name)
		c.uploads = append(c.uploads, upload)
	}
	return nil
}

// typeOfFile goes by the extension, as browsers do.
func typeOfFile(upload request.Upload) string {
	mediaType, _, _ := strings.Cut(mime.TypeByExtension(filepath.Ext(upload.Name)), ";")
	return cmp.Or(mediaType, "application/octet-stream")
}
