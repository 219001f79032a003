package archive

import (
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// Each of these standards keeps its everyday characters in one range of first bytes.
func init() {
	codePages = append(codePages,
		codePage{"Shift-JIS", japanese.ShiftJIS, everyday(11.6, func(first, _ byte) bool { return first == 0x82 || first == 0x83 || 0x88 <= first && first <= 0x98 })},
		codePage{"GBK", simplifiedchinese.GBK, everyday(11.9, func(first, second byte) bool { return 0xb0 <= first && first <= 0xd7 && second >= 0xa1 })},
		codePage{"Big5", traditionalchinese.Big5, everyday(12.3, func(first, _ byte) bool { return 0xa4 <= first && first <= 0xc6 })},
		codePage{"EUC-KR", korean.EUCKR, everyday(11.7, func(first, second byte) bool { return 0xb0 <= first && first <= 0xc8 && second >= 0xa1 })},
	)
}

func everyday(bits float64, common func(first, second byte) bool) func(rune, string, bool) float64 {
	return func(_ rune, encoded string, besideLatin bool) float64 {
		surprise := 20.0
		if len(encoded) == 2 && common(encoded[0], encoded[1]) {
			surprise = bits
		}
		if besideLatin {
			surprise += 6
		}
		return surprise
	}
}
