package number_test

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"hawk/internal/data/number"
)

func inLanguage(tag string) number.Context {
	return number.Context{Language: func() string { return tag }}
}

func checkAmounts(t *testing.T, language string, cases map[string]float64) {
	t.Helper()
	for text, want := range cases {
		if got, ok := number.Amount(text, inLanguage(language)); !ok || got != (number.Reading{Value: want}) {
			t.Errorf("Amount(%q) in %q = %v, %v; want %v", text, language, got, ok, want)
		}
	}
}

func TestScales(t *testing.T) {
	checkAmounts(t, "", map[string]float64{
		"41.1k stars": 41100, "1.1K": 1100, "8.2M": 8200000, "$5m": 5e6, "€1.2bn": 1.2e9, "$1.5T": 1.5e12, "$3MM": 3e6,
		"1.2m views": 1.2e6, "10k€": 1e4, "1,2 M€": 1.2e6, "-$2.5 million": -2.5e6, "$5m-a-year": 5e6, "1.005k": 1005,
		"3 Mio.": 3e6, "1.250 Mio. €": 1.25e9, "1,250 Mrd.": 1.25e9, "1,250 million": 1.25e9, "120 TEUR": 120000,
		"2 lakh": 2e5, "₹1.5 Cr": 1.5e7, "2 lakh crore": 2e12, "1 lakh 20 thousand": 120000, "5 hundred thousand": 5e5,
		"2,5 mil": 2500, "3 mil millones": 3e9, "2 mil. Kč": 2e6, "R$ 1,2 mi": 1.2e6, "1,5 млн руб.": 1.5e6,
		"12 тыс.": 12000, "2 Billionen": 2e12, "2 billion": 2e9, "Rp 2 M": 2e9, "1,5 jt": 1.5e6, "3 ล้านบาท": 3e6,
		"1万2000円": 12000, "1億2,345万6,789円": 123456789, "2千5百万": 25e6, "1.2万人": 12000, "3万亿": 3e12, "1万5": 15000,
		"3만 5천원": 35000, "1억 2000만 원": 1.2e8, "$2-3 million": 2e6, "50-60k": 50000, "$500 to $2k": 500,
		"1.2M 300K": 1.2e6, "1½ million": 1.5e6, "a $2-billion plan": 2e9, "between 2 and 3 million": 2e6,
		"de 2 à 3 millions": 2e6, "$1.5 T": 1.5e12, "4,5 mdr kr": 4.5e9, "2 εκατ.": 2e6, "2.1 bil": 2.1e9,
		"2 millions et demi": 2.5e6, "1 million and a half": 1.5e6, "৫ লক্ষ": 5e5, "۲ میلیون تومان": 2e6,

		"5 m": 5, "1.8m tall": 1.8, "3 km": 3, "4MB": 4, "5 kg": 5, "300 K": 300, "512 B": 512, "2 t": 2,
		"€5 m²": 5, "$5 T-shirt": 5, "$4 K-Cups": 4, "3千米": 3, "10 min": 10, "5 miles": 5, "$5 bill": 5,
		"B2B": 2, "5 mi": 5, "5mm": 5,
	})
	checkAmounts(t, "pt-BR", map[string]float64{"1,2 mi": 1.2e6, "$5 mil": 5000})
	checkAmounts(t, "fr", map[string]float64{"2 billions": 2e12})
	checkAmounts(t, "de", map[string]float64{"1.250 Aufrufe": 1250, "1,250 kg": 1.25, "1.5": 1.5, "0.125": 0.125})
	checkAmounts(t, "ca", map[string]float64{"3 km": 3})
}

func TestFractions(t *testing.T) {
	checkAmounts(t, "", map[string]float64{
		"3½ cups": 3.5, "3 ½": 3.5, "½": 0.5, "-¾": -0.75, "1 1/2": 1.5, "1-1/2 in": 1.5, "3/4 cup": 0.75,
		"2/5 cup": 0.4,
		"1⅓":      4.0 / 3, "2¹⁄₁₆": 2.0625, "2 and a half": 2.5, "$3 15/16": 3.9375, "½ cup (120 ml)": 0.5,

		"24/7": 24, "4/5 stars": 4, "4.5/5": 4.5, "1/2/2026": 1, "01/02": 1, "3/2026": 3, "1/0": 1,
	})
}

func TestAccountingSigns(t *testing.T) {
	checkAmounts(t, "", map[string]float64{
		"(5.25)": -5.25, "($1,234.50)": -1234.5, "$ (12)": -12, "(5,25 €)": -5.25, "(500)": -500, "(2.5%)": -2.5,
		"Net: (40)": -40, "Net loss (1,234.50)": -1234.5, "($1.2m)": -1.2e6, "(5.25) USD": -5.25, "5.25-": -5.25,
		"1.234,56- EUR": -1234.56, "5,25 €-": -5.25, "△1,200": -1200, "(-5.25)": -5.25,
		"(1,234)[1]": -1234, "(5.25) (3.10)": -5.25,

		"Reviews (123)": 123, "(12 reviews)": 12, "(2019)": 2019, "(1.2k)": 1200, "Large ($5.25)": 5.25, "45,-": 45,
		"Rs 500/-": 500, "¥1,000-": 1000, "5.25-6.50": 5.25, "2019-": 2019, "Tel: (555) 123": 555, "10- or 12-inch": 10,
	})
}

func TestTheNumberBesideACurrencyComesFirst(t *testing.T) {
	checkAmounts(t, "", map[string]float64{
		"2 pairs from $349": 349, "2 $50 bills": 50, "Size 42: 59 €": 59, "20% off $50": 50, "Qty 2 € 5.00": 5,
		"TOP 10 from $5": 5, "2 for PHP 500": 500, "3個で1,200円から": 1200, "In 2025, 3 million dollars": 3e6,
		"10-20 €": 10, "Pack of 2 - 9,99 €": 9.99, "A4-$5": 5, "2 Stück 45,-": 45, "7 of 9": 7, "2 for 24€95": 24.95,
		"Was $99, now $79": 79, "$20 off: $79": 79, "Save $20": 20, "3 à 5 €": 5,
		"Original price was: $24.95. Current price is: $14.97.": 14.97,
	})
}

func TestDoubtfulAmounts(t *testing.T) {
	for text, want := range map[string]number.Reading{
		"9/10": {9, "9/10"}, "$5 mil": {5000, "mil"}, "2.500": {2.5, "."}, "0.125": {0.125, ""},
		"1.21,50 €": {50, ","}, "4K TV": {4000, "K"}, "2 dozen": {2, "dozen"}, "5к": {5, "к"}, "2 к 1": {2, ""},
		"2.5m": {2.5, "m"}, "₹45 L": {45, "L"}, "2tr5": {2, "tr"}, "4k2": {4, "k"}, "1.5×10⁶": {1.5, "10"},
		"Net loss (1,234)": {1234, "("}, "- $5.00": {5, "-"}, "—5.2": {5.2, "—"}, "1 tỷ 2": {1e9, "tỷ"},
	} {
		if got, _ := number.Amount(text, number.Context{}); got != want {
			t.Errorf("Amount(%q) = %v, want %v", text, got, want)
		}
	}
}

func TestLeftOut(t *testing.T) {
	for want, texts := range map[number.Extra][]string{
		number.Scale:          {"41.1k", "$5m", "2.5万", "3 Mio.", "2-3 million"},
		number.Fraction:       {"3½", "1 1/2", "½ cup (120 ml)"},
		number.AccountingSign: {"(5.25)", "($5)", "5.25-", "(1,234)", "(3.5%)"},
		number.NoExtra: {
			"5 m", "2.5m", "4MB", "Reviews (1,234)", "(12)", "(4.5)", "(20%)", "9/10", "2 for $349k", "45,-",
			"-5.25", "none",
		},
	} {
		for _, text := range texts {
			if _, got, _ := number.FindWithExtra(text, number.Context{}); got != want {
				t.Errorf("of %q, Find leaves out %q, want %q", text, got, want)
			}
		}
	}
}

func TestAmountReadsWhatIntlWrites(t *testing.T) {
	for _, file := range []string{*intlFile, "testdata/compact.tsv"} {
		data, err := os.ReadFile(file)
		if err != nil || len(data) == 0 {
			t.Fatalf("no amounts in %s: %v", file, err)
		}
		for line := range strings.Lines(string(data)) {
			fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
			want, _ := strconv.ParseFloat(fields[2], 64)
			if got, _ := number.Amount(fields[1], inLanguage(fields[0])); got.Value != want {
				t.Errorf("%s: Amount(%q) = %v, want %v", fields[0], fields[1], got, want)
			}
		}
	}
}

func BenchmarkReaders(b *testing.B) {
	const text = "from £1,250.00 each"
	for name, read := range map[string]func(){
		"Find":          func() { number.Find(text, number.Infer) },
		"FindWithExtra": func() { number.FindWithExtra(text, number.Context{}) },
		"Amount":        func() { number.Amount(text, number.Context{}) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				read()
			}
		})
	}
}

// FuzzAmount checks that Amount has a value wherever Find has one.
func FuzzAmount(f *testing.F) {
	for _, seed := range []string{"($1,234.5m)", "1億2,345万6", "1 1/2-", "2-3 mil millones €", "¹⁄₂\xff", "1.250 Mio."} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _, hasNumber := number.FindWithExtra(text, number.Context{})
		if got, ok := number.Amount(text, number.Context{}); hasNumber && !ok || math.IsNaN(got.Value) {
			t.Errorf("Amount(%q) = %v, %v", text, got, ok)
		}
	})
}
