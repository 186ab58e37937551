package number

import (
	"strings"
	"unicode"
)

// A currency is a sign, a code or a word that stands beside an amount. The zero currency means that there is none.
type currency struct {
	name  string
	style style
}

// A style says what a currency tells of a point that three digits follow.
type style uint8

const (
	doubtful    style = iota // nothing, since the word has other meanings, as L and KM have
	thousandths              // it is a decimal point
	mixed                    // it depends on the country
	thousands                // it groups thousands
)

// The currencies of each style. Any other sign or code is mixed. A point joins the parts of a name.
const (
	doubtfulCurrencies = " Ar CF Cg Db FG K KM L P Q R RF UM ZK "

	// These are divided into a thousand parts or more, or are never written with points between thousands.
	thousandthsCurrencies = " BHD IQD JOD KWD LYD OMR TND BD DT JD KD XAG XAU CLF ₿ ¢ £ Fl£ GBP "

	mixedCurrencies = " Rs RS rs Rs/ Re RM Fr SFr Ksh KSh TSh USh Tk S/ B/ ZiG RMB " +
		"元 レイ ريال فرانک فرانک.CFA नेरू रु रू लेई ಲೀ රු සිෆ්එ ብር "

	thousandsCurrencies = " € ₫ ₺ ₲ ₡ ₩ ₭ ₽ ₴ ₸ ֏ ₾ ₮ ៛ R$ 円 원 " +
		"EUR ARS BRL CLP COP CRC CZK DKK HRK HUF IDR ISK JPY KRW MKD NOK PLN PYG RON RSD RUB SEK TRY UAH UYU VND " +
		"AOA BGN BOB BYN DZD IRR KZT MAD MDL UZS VES XAF XOF XPF " +
		"Bs Bs.S Bs.F CFA F.CFA FCFA CFP CFPF DH Dh Dhs dh dhs Kz F.Rw NKr Dkr Nkr Skr Ikr Zł leu " +
		"кр сум сом тг тенге рублей рубля Руб Грн ریال " +
		"Euro Euros euro euros EURO Eur eur kr Kr KR kroner kronor Ft Rp RP rp rupiah Gs TL tl Kč zł kn lei Lei LEI " +
		"din Din Lekë đ Đ VNĐ vnđ vnd đồng pesos reais дин ден лв р руб грн تومان "
)

// pesos holds the codes that may stand beside a dollar sign, to say that it is that of a peso.
const pesos = " ARS CLP COP UYU "

// currencyCodes holds the codes of ISO 4217, past and present.
const currencyCodes = " " +
	"AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF " +
	"CHF CLP CNY COP CRC CUC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD " +
	"HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD " +
	"LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP " +
	"PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SLL SOS SRD SSP STN SVC SYP SZL THB TJS TMT " +
	"TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XDR XOF XPF XSU YER ZAR ZMW ZWG ZWL "

// lookUpCurrency returns the currency of that name, or the zero one.
func lookUpCurrency(name string) currency {
	first, rest := cutFirst(name)
	switch {
	case isListed(name, thousandsCurrencies):
		return currency{name, thousands}
	case isListed(name, thousandthsCurrencies):
		return currency{name, thousandths}
	case isListed(name, doubtfulCurrencies):
		return currency{name, doubtful}
	case isListed(name, mixedCurrencies), isListed(name, currencyCodes), isCurrencySign(first) && rest == "":
		return currency{name, mixed}
	}
	return currency{}
}

// currencyAfter returns the currency that starts s, after any blanks, and the text that follows it.
func currencyAfter(s string) (c currency, rest string) {
	s = skipBlanks(s)
	if first, rest := cutFirst(s); isCurrencySign(first) {
		return lookUpCurrency(string(first)), rest
	}
	word, rest := cutWord(s)
	return lookUpCurrency(word), rest
}

// currencyBefore returns the currency that ends s, but for blanks, and the text that precedes it.
func currencyBefore(s string) (c currency, before string) {
	s = strings.TrimRightFunc(s, isBlank)
	if last, earlier := cutLast(s); isCurrencySign(last) {
		code := strings.TrimRightFunc(earlier, isBlank)
		before = strings.TrimRightFunc(code, isWordChar)
		code = code[len(before):]
		if isListed(code, pesos) { // COP $
			return lookUpCurrency(code), before
		}
		before = strings.TrimRightFunc(earlier, isWordChar) // R$
		if c := lookUpCurrency(s[len(before):]); c.name != "" {
			return c, before
		}
		return lookUpCurrency(string(last)), strings.TrimRightFunc(earlier, unicode.IsUpper) // US$
	}
	s = strings.TrimSuffix(s, ".")
	before = strings.TrimRightFunc(strings.TrimSuffix(s, "/"), isWordChar)
	word := s[len(before):]
	last, earlier := cutLast(before)
	switch {
	case isCurrencySign(last) && len(word) <= 2 && word == strings.ToUpper(word): // $CA
		return lookUpCurrency(string(last)), earlier
	case last == '.' || isBlank(last) && word == "CFA": // Bs.S, F CFA
		start := strings.TrimRightFunc(earlier, isWordChar)
		if c := lookUpCurrency(earlier[len(start):] + "." + word); c.name != "" {
			return c, start
		}
	}
	return lookUpCurrency(word), before
}

// IsMoney reports whether a currency stands beside the first number in s.
func IsMoney(s string) bool {
	n, ok := firstNumeral(s, Infer)
	return ok && n.isMoney()
}

func (n *numeral) isMoney() bool {
	leading, _ := currencyBefore(n.before)
	trailing, _ := currencyAfter(n.after)
	return leading.style != doubtful || trailing.style != doubtful
}
