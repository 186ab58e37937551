package number

import (
	"bytes"
	"math"
	"strconv"
)

// Round rounds f to that many digits after the point, halves away from zero. It
// goes by the digits that f prints as, so 2.675 gives 2.68, though the double is a little less.
func Round(f float64, digits int) float64 {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return f
	}
	scientific := strconv.AppendFloat(make([]byte, 0, 32), math.Abs(f), 'e', -1, 64)
	mantissa, exponent, _ := bytes.Cut(scientific, []byte("e"))
	figures := append(mantissa[:1], mantissa[min(2, len(mantissa)):]...) // without the point
	magnitude, _ := strconv.Atoi(string(exponent))
	keep := magnitude + 1 + digits
	if keep >= len(figures) {
		return f
	}
	var kept int64
	for _, figure := range figures[:max(keep, 0)] {
		kept = kept*10 + int64(figure-'0')
	}
	if keep >= 0 && figures[keep] >= '5' {
		kept++
	}
	if kept == 0 {
		return 0
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatInt(kept, 10)+"e"+strconv.Itoa(-digits), 64)
	return math.Copysign(rounded, f)
}
