package edgelist

// This file checks vertex names, for numbers that a spreadsheet has changed and the like.

import (
	"bytes"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
)

var numberNames = diag.Names.Set("number")

// name returns the vertex name in a field.
func (d *Dialect) name(f field) ([]byte, error) {
	if _, ok := lines.Canonical(f.text); ok {
		return f.text, nil
	}
	switch {
	case bytes.IndexByte(f.text, '\n') >= 0:
		return nil, lines.Faultf(f.at, "a vertex name cannot hold a line break; is a quote missing?")
	case d.Literal():
		return f.text, nil
	case d.names == "number":
		if whole, ok := wholeNumber(f.text); ok {
			return whole, nil
		}
		return nil, lines.Faultf(f.at, "%q is not a whole number, as %s demands", f.text, numberNames)
	case d.integers && !isInteger(f.text) && isDamagedInteger(f.text):
		if whole, ok := wholeNumber(f.text); ok && !ambiguousNumber().Match(f.text) {
			return whole, nil // R writes 100000 as 1e+05, and pandas 7 as 7.0
		}
		return nil, lines.Faultf(f.at, "other vertices are integers, but %q is not plainly one; %s takes names as they are, %s as numbers",
			f.text, diag.TextNames, numberNames)
	case isCommentMark(f.text[0]) && !f.quoted && !d.isMarkedData(f.text):
		return nil, lines.Faultf(f.at, "%q starts like a comment, so its own edges would be skipped; %s takes it as a name", f.text, diag.TextNames)
	}
	return f.text, nil
}

// ambiguousNumber matches a point that may group thousands, and the rounded
// form in which spreadsheets save numbers of twelve digits or more.
var ambiguousNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\.\d{3}$|[eE]\+?(1[1-9]|[2-9]\d)$`)
})

func isInteger(text []byte) bool {
	text = bytes.TrimPrefix(text, []byte("-"))
	return len(text) > 0 && len(bytes.TrimLeft(text, "0123456789")) == 0
}

var missingValues = append([]string{"NA", "N/A", "NaN", "null", "None", "inf", "Infinity"}, cellErrors...)

// isDamagedInteger reports whether text, among integers, is more likely a missing value,
// or an integer that was reformatted or split wrongly, than a name of its own.
func isDamagedInteger(text []byte) bool {
	rest := bytes.TrimLeft(text, "0123456789")
	next, _ := utf8.DecodeRune(rest)
	return looksNumeric(text) || len(rest) < len(text) && strings.ContainsRune(" \t\u00a0\u202f,;#", next) ||
		slices.ContainsFunc(missingValues, func(missing string) bool { return bytes.EqualFold(text, []byte(missing)) })
}

// wholeNumber returns the usual spelling of a whole number in any notation.
func wholeNumber(text []byte) ([]byte, bool) {
	const maxLength, maxExponentLength = 64, len("e+00")
	text = width.Narrow.Bytes(text)
	if e := bytes.IndexAny(text, "eE"); len(text) > maxLength || !looksNumeric(text) || e >= 0 && len(text)-e > maxExponentLength {
		return nil, false
	}
	value, ok := new(big.Rat).SetString(string(text))
	if !ok || !value.IsInt() {
		return nil, false
	}
	return value.Num().Append(nil, 10), true
}

// LookAlike returns the usual spelling of a name that has no-break spaces or
// separate accents, and false if it has neither.
func LookAlike(name []byte) ([]byte, bool) {
	const noBreakSpace = "\u00a0"
	if norm.NFC.IsNormal(name) && !bytes.Contains(name, []byte(noBreakSpace)) {
		return nil, false
	}
	return bytes.ReplaceAll(norm.NFC.Bytes(name), []byte(noBreakSpace), []byte(" ")), true
}

// cellErrors are what a spreadsheet shows for a formula that failed.
var cellErrors = []string{"#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"}

// looksNumeric reports whether text is a number in any usual notation.
func looksNumeric(text []byte) bool {
	digits := func() bool {
		before := len(text)
		text = bytes.TrimLeftFunc(text, unicode.IsDigit)
		return len(text) < before
	}
	skip := func(set string) bool {
		found := len(text) > 0 && bytes.ContainsAny(text[:1], set)
		if found {
			text = text[1:]
		}
		return found
	}
	skip("+-")
	if !digits() {
		return false
	}
	if skip(".") {
		digits()
	}
	if skip("eE") {
		skip("+-")
		return digits() && len(text) == 0
	}
	return len(text) == 0
}
