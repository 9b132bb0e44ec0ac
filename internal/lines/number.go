package lines

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Number reads the decimal digits at the start of text and returns how many
// there are: 0 if there are none, or if they overflow.
func Number(text []byte) (value uint64, digits int) {
	if len(text) >= 8 {
		// Eight bytes at once: find the first that is no digit, shift it and the
		// rest out, and add up neighbouring digits, pairs and fours.
		word := binary.LittleEndian.Uint64(text) ^ 0x3030303030303030
		digits = bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) / 8
		word <<= uint(64 - 8*digits)
		word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
		word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
		value = word * (10000<<32 + 1) >> 32
		if digits < 8 {
			return value, digits
		}
	}
	for ; digits < len(text) && text[digits]-'0' <= 9; digits++ {
		digit := uint64(text[digits] - '0')
		if value >= math.MaxUint64/10 && value > (math.MaxUint64-digit)/10 {
			return 0, 0
		}
		value = value*10 + digit
	}
	return value, digits
}

// Canonical returns the number that text is the usual spelling of: digits only,
// and no leading zero. Only such a name can be stored as a number and come back
// as it was written.
func Canonical(text []byte) (value uint64, ok bool) {
	value, digits := Number(text)
	return value, digits == len(text) && (digits == 1 || digits > 1 && text[0] != '0')
}

// SkipBlanks returns the first position from at on that holds neither a space
// nor a tab. There must be one.
func SkipBlanks(text []byte, at int) int {
	for text[at] == ' ' || text[at] == '\t' {
		at++
	}
	return at
}
