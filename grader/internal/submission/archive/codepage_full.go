package archive

import (
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

func init() {
	codePages = append(codePages,
		codePage{"Shift-JIS", japanese.ShiftJIS, doubleByteCost(11.6, isCommonShiftJIS)},
		codePage{"GBK", simplifiedchinese.GBK, doubleByteCost(11.9, isCommonGBK)},
		codePage{"Big5", traditionalchinese.Big5, doubleByteCost(12.3, isCommonBig5)},
		codePage{"EUC-KR", korean.EUCKR, doubleByteCost(11.7, isCommonEUCKR)},
	)
}

// doubleByteCost returns the [costFunc] for an East Asian code page. Each of those standards
// keeps its common characters in one range of bytes, which isCommon recognises. A common
// character costs commonCost, and any character costs more next to an ASCII letter.
func doubleByteCost(commonCost float64, isCommon func(first, second byte) bool) costFunc {
	return func(_ rune, encoded string, besideLatin bool) float64 {
		cost := float64(rareCost)
		if len(encoded) == 2 && isCommon(encoded[0], encoded[1]) {
			cost = commonCost
		}
		if besideLatin {
			cost += 6
		}
		return cost
	}
}

// isCommonShiftJIS reports whether a Shift-JIS character is in the rows of kana or common kanji.
func isCommonShiftJIS(first, _ byte) bool {
	return first == 0x82 || first == 0x83 || 0x88 <= first && first <= 0x98
}

// isCommonGBK reports whether a GBK character is one of the common Chinese characters.
func isCommonGBK(first, second byte) bool { return 0xb0 <= first && first <= 0xd7 && second >= 0xa1 }

// isCommonBig5 reports whether a Big5 character is one of the common Chinese characters.
func isCommonBig5(first, _ byte) bool { return 0xa4 <= first && first <= 0xc6 }

// isCommonEUCKR reports whether an EUC-KR character is one of the common Hangul syllables.
func isCommonEUCKR(first, second byte) bool { return 0xb0 <= first && first <= 0xc8 && second >= 0xa1 }
