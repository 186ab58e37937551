package unpack

import "io"

// A History is a reader that can go back over the last bytes that it gave. Damage is often noticed only after the
// reader has passed the place where good data starts again, and a pipe cannot seek.
type History struct {
	r      io.Reader
	err    error  // r's, which comes again after the bytes that are read again
	ring   []byte // grows to size; the byte at an offset is at offset % size
	size   int64
	offset int64 // of the next byte to give
	end    int64 // how much was read from r
	reread int64 // how much has been given again
}

// NewHistory returns a History that keeps the last size bytes of r.
func NewHistory(r io.Reader, size int64) *History { return &History{r: r, size: size} }

func (h *History) Read(p []byte) (int, error) {
	at := h.offset % h.size
	p = p[:min(int64(len(p)), h.size-at)]
	if h.offset < h.end {
		n := copy(p[:min(int64(len(p)), h.end-h.offset)], h.ring[at:])
		h.offset += int64(n)
		return n, nil
	}
	if h.err != nil {
		return 0, h.err
	}
	n, err := h.r.Read(p)
	if h.end < h.size {
		h.ring = append(h.ring, p[:n]...)
	} else {
		copy(h.ring[at:], p[:n])
	}
	h.end += int64(n)
	h.offset = h.end
	h.err = err
	return n, err
}

// Rewind goes back to offset, or as near to it as it can, and returns the offset that it reached. Going back is
// rationed, so that a stream that is all damage is still read in linear time.
func (h *History) Rewind(offset int64) int64 {
	const timesOver = 8
	ration := timesOver*(h.end+h.size) - h.reread
	offset = min(max(offset, h.end-h.size, h.offset-ration), h.offset)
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
