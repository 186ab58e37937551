package unpack

import "io"

// A History is a reader that can go back over the last bytes that it gave. Damage is often noticed only after the
// reader has passed the place where good data starts again, and a pipe cannot seek.
type History struct {
	r     io.Reader
	err   error // r's, which comes again after the bytes that are read again
	limit int64

	pages  []*historyPage // the bytes from start to end
	spare  []*historyPage
	start  int64
	end    int64 // how much was read from r
	offset int64 // of the next byte to give
	reread int64 // how much has been given again
}

// The bytes are kept in pages that are used again, so that a History makes no garbage.
type historyPage [historyPageSize]byte

const historyPageSize = 16 << 10

// NewHistory returns a History that can go back by limit bytes.
func NewHistory(r io.Reader, limit int64) *History { return &History{r: r, limit: limit} }

func (h *History) Read(p []byte) (int, error) {
	if h.offset < h.end {
		n := copy(p[:min(int64(len(p)), h.end-h.offset)], h.pageFrom(h.offset))
		h.offset += int64(n)
		return n, nil
	}
	if h.err != nil {
		return 0, h.err
	}
	n, err := h.r.Read(p)
	for rest := p[:n]; len(rest) > 0; {
		if h.end%historyPageSize == 0 {
			h.addPage()
		}
		copied := copy(h.pageFrom(h.end), rest)
		rest = rest[copied:]
		h.end += int64(copied)
	}
	h.offset = h.end
	h.err = err
	return n, err
}

// pageFrom returns the rest of the page that holds an offset.
func (h *History) pageFrom(offset int64) []byte {
	return h.pages[(offset-h.start)/historyPageSize][offset%historyPageSize:]
}

func (h *History) addPage() {
	h.Forget(h.end - h.limit)
	if last := len(h.spare) - 1; last >= 0 {
		h.pages = append(h.pages, h.spare[last])
		h.spare = h.spare[:last]
	} else {
		h.pages = append(h.pages, new(historyPage))
	}
}

// Forget says that nothing before offset, which has been read, will be wanted again.
func (h *History) Forget(offset int64) {
	for ; h.start+historyPageSize <= offset; h.start += historyPageSize {
		h.spare = append(h.spare, h.pages[0])
		h.pages = h.pages[1:]
	}
}

// Rewind goes back to offset, or as near to it as it can, and returns the offset that it reached. Going back is
// rationed, so that a stream that is all damage is still read in linear time.
func (h *History) Rewind(offset int64) int64 {
	const timesOver = 8
	ration := timesOver*(h.end+h.limit) - h.reread
	offset = min(max(offset, h.start, h.offset-ration), h.offset)
	h.reread += h.offset - offset
	h.offset = offset
	return offset
}

// Resume goes on with r's next byte although r has failed, and returns that byte's offset.
func (h *History) Resume() int64 {
	h.err = nil
	h.offset = h.end
	return h.offset
}
