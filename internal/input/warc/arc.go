package warc

import (
	"bytes"
	"fmt"
	"net/http"
	"strings"
	"time"
)

// arcMagic starts the first record of an ARC file, which describes the file.
const arcMagic = "filedesc://"

func isARC(head []byte) bool { return bytes.HasPrefix(head, []byte(arcMagic)) }

// arcFields turns the line that heads an ARC record into WARC fields. The line is "URL address date type length", and
// version 2 has five more words before the length. Some URLs hold spaces, so the words are counted from the date.
func arcFields(line string) (http.Header, error) {
	const dateLayout = "20060102150405"
	words := strings.Fields(line)
	for i := 2; i < len(words)-1 && strings.Contains(words[0], ":"); i++ {
		if len(words[i]) != len(dateLayout) || strings.Trim(words[i], "0123456789") != "" {
			continue
		}
		fields := http.Header{}
		fields.Set("WARC-Type", "response")
		fields.Set("WARC-Target-URI", strings.Join(words[:i-1], " "))
		fields.Set("Content-Length", words[len(words)-1])
		if date, err := time.Parse(dateLayout, words[i]); err == nil {
			fields.Set("WARC-Date", date.Format(time.RFC3339))
		}
		return fields, nil
	}
	return nil, fmt.Errorf("the archive is damaged: %.40q starts no record", line)
}
