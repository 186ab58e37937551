package number_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"hawk/internal/data/number"
)

func TestFind(t *testing.T) {
	for mark, cases := range map[number.Mark]map[string]float64{
		number.Infer: {
			// Grouping and decimal marks.
			"7": 7, "007": 7, "$1,234.50": 1234.5, "1.234,50 €": 1234.5, "1,234": 1234, "1.234": 1.234, "3,75": 3.75,
			"1.234.567": 1234567, "1.234.567,8": 1234567.8, "1,234,567.891": 1234567.891, "1.234,567": 1234.567,
			"0,123": 0.123, "1234,567": 1234.567, "1,2345": 1.2345, "1,23,456": 123456, "12,34,56,789.5": 123456789.5,
			"1'234.5": 1234.5, "1’234’567": 1234567, "5'11\"": 5, "1_000": 1000,
			// Spaces.
			"1\u00a0234": 1234, "1\u2009234,5": 1234.5, "1\u202f234\u202f567": 1234567, "1 234,50 €": 1234.5,
			"12\u00a034": 12,
			"10 20":      10, "2024 100": 2024, "555 123 4567": 555, "3 100-watt bulbs": 3,
			// Signs.
			"-3": -3, "−3 °C": -3, "− 3": -3, "–3": -3, "+3": 3, "-$5": -5, "$-5": -5, "-R$ 5": -5, "€ -5": -5,
			"-.5":     -0.5,
			"low: -2": -2, "(-2)": -2, "气温-3": -3, "10-20": 10, "A-3": 3, "Pen - $5": 5, "Pen-$5": 5, "- 5": 5,
			"wait--5": 5, "-0": 0,
			// A leading point.
			".5": 0.5, "$.99": 0.99, "hit .312": 0.312, "No.5": 5, "Rs.500": 500, "...5": 5, "(a).5": 5,
			// What follows.
			"12.5%": 12.5, "costs 5.": 5, "5, 6": 5, "1,234.": 1234, "1,234, or so": 1234, "1,2,3": 1, "1.5,2.5": 1.5,
			"2026-12-20": 2026, "20.12.2026": 20, "12/20": 12, "9:30": 9, "v1.2.3": 1, "192.168.100.1": 192,
			"1.5e3": 1500, "2E-2 g": 0.02, "5e étage": 5, "3em": 3, "4e2a": 4, "1e999": math.Inf(1),
			// Other scripts.
			"１２，３４５．６円": 12345.6, "－５": -5, "١٢٬٣٤٥٫٦": 12345.6, "४२": 42, "𝟿𝟶": 90,
		},
		number.Comma: {
			"1.234": 1234, "1,234": 1.234, "1.234,5": 1234.5, "1\u00a0234,5": 1234.5, ",5": 0.5, "3. Mai": 3, "1.5": 1,
		},
		number.Point: {"1.234": 1.234, "1,234": 1234, "1,234.5": 1234.5, "3,75": 3},
	} {
		for text, want := range cases {
			if got, ok := number.Find(text, mark); !ok || math.Float64bits(got) != math.Float64bits(want) {
				t.Errorf("Find(%q, %q) = %v, %v; want %v", text, mark, got, ok, want)
			}
		}
	}
	for _, text := range []string{
		"", "n/a", "-", "$.", "½", "NaN", "\xff", "#DIV/0!", "#¡DIV/0!", "#ДЕЛ/0!", "Err:502",
	} {
		if got, ok := number.Find(text, number.Infer); ok {
			t.Errorf("Find(%q) = %v, want no number", text, got)
		}
	}
}

func TestFindReadsPricesOfEachCountry(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		digits := strconv.FormatInt(random.Int64N(1<<(1+random.IntN(40))), 10)
		cents := strconv.Itoa(100 + random.IntN(100))[1:]
		want, _ := strconv.ParseFloat(digits+"."+cents, 64)
		for _, style := range [][2]string{{",", "."}, {".", ","}, {"\u00a0", ","}, {" ", ","}, {"'", "."}, {"", ","}} {
			text := digits
			for at := len(text) - 3; at > 0; at -= 3 {
				text = text[:at] + style[0] + text[at:]
			}
			text = "only " + text + style[1] + cents + " €."
			for _, mark := range []number.Mark{number.Infer, number.Mark(style[1][0])} {
				if got, _ := number.Find(text, mark); got != want {
					t.Fatalf("Find(%q, %q) = %v, want %v", text, mark, got, want)
				}
			}
		}
	}
}

func FuzzFind(f *testing.F) {
	for _, seed := range []string{"-$1,234.5e3", "1 234,5", "1,23,456", ".５", "-kr 5, 50", "5% 1€99", "1.\xff"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, mark := range []number.Mark{number.Infer, number.Point, number.Comma} {
			got, ok := number.Find(text, mark)
			if ok && !strings.ContainsFunc(text, unicode.IsDigit) || math.IsNaN(got) {
				t.Errorf("Find(%q, %q) = %v, %v", text, mark, got, ok)
			}
		}
	})
}

func TestPlainLengths(t *testing.T) {
	for text, want := range map[string][2]int{
		"": {0, 0}, "-": {0, 0}, ".": {0, 0}, "+12a": {3, 3}, "1.": {1, 2}, "-.5": {0, 3}, "1e": {1, 1},
		"1.5E-3x": {1, 6},
	} {
		if got := [2]int{number.IntLength(text), number.DecimalLength(text)}; got != want {
			t.Errorf("the int and decimal lengths of %q are %v, want %v", text, got, want)
		}
	}
}

func TestRoundAgreesWithExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		f := float64(random.IntN(200_000)-100_000) / math.Pow10(random.IntN(8))
		digits := random.IntN(8)
		exact, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'f', -1, 64))
		want, _ := strconv.ParseFloat(exact.FloatString(digits), 64) // halves go away from zero
		if got := number.Round(f, digits); got != want {
			t.Fatalf("Round(%v, %d) = %v, want %v", f, digits, got, want)
		}
	}
}

func TestRoundAtTheEdges(t *testing.T) {
	for _, c := range []struct {
		f      float64
		digits int
		want   float64
	}{
		{1250, -2, 1300}, {-500, -3, -1000}, {499, -3, 0}, {1, math.MinInt32, 0}, {0.1, math.MaxInt32, 0.1},
		{1e300, 10, 1e300}, {math.Inf(-1), 1, math.Inf(-1)},
	} {
		if got := number.Round(c.f, c.digits); got != c.want {
			t.Errorf("Round(%v, %d) = %v, want %v", c.f, c.digits, got, c.want)
		}
	}
}
