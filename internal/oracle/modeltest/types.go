package modeltest

import (
	"fmt"
	"math"
	"slices"
)

type kind int

const (
	wrapping kind = iota // byte and int
	checked              // bool and ranges
	enum
	record
	array
)

// A typ is a type. A value of it is a flat list of its scalars.
type typ struct {
	kind      kind
	name      string
	low, high int32       // of a scalar
	names     []string    // of an enum's values, or bool's
	fields    []*variable // of a record
	element   *typ        // of an array
	length    int
	byDef     bool // the length is written as a use of a def
}

var (
	byteType  = &typ{kind: wrapping, name: "byte", high: math.MaxUint8}
	intType   = &typ{kind: wrapping, name: "int", low: math.MinInt16, high: math.MaxInt16}
	boolType  = &typ{kind: checked, name: "bool", high: 1, names: []string{"false", "true"}}
	anyNumber = &typ{kind: wrapping, low: math.MinInt32, high: math.MaxInt32}
)

func (t *typ) isNumber() bool { return t.kind <= checked }
func (t *typ) isScalar() bool { return t.kind <= enum }
func (t *typ) isEnum() bool   { return t.kind == enum }
func (t *typ) isRecord() bool { return t.kind == record }
func (t *typ) wraps() bool    { return t.kind == wrapping }

// count returns the number of values of a scalar type.
func (t *typ) count() int64 { return int64(t.high) - int64(t.low) + 1 }

func (t *typ) within(low, high int32) bool { return t.isScalar() && low <= t.low && t.high <= high }

// accepts reports whether every value of u can be stored in t without an error.
func (t *typ) accepts(u *typ) bool {
	switch t.kind {
	case wrapping:
		return u.isNumber()
	case checked:
		return u.isNumber() && u.within(t.low, t.high)
	case array:
		return u.kind == array && u.length == t.length && t.element.accepts(u.element) && u.element.accepts(t.element)
	}
	return t == u
}

// has reports whether t or a part of it is wanted.
func (t *typ) has(wanted func(*typ) bool) bool {
	return wanted(t) || t.kind == array && t.element.has(wanted) ||
		slices.ContainsFunc(t.fields, func(f *variable) bool { return f.typ.has(wanted) })
}

func (t *typ) size() int {
	switch t.kind {
	case array:
		return t.length * t.element.size()
	case record:
		return sizeOf(t.fields)
	}
	return 1
}

func sizeOf(variables []*variable) int {
	if len(variables) == 0 {
		return 0
	}
	last := variables[len(variables)-1]
	return last.offset + last.typ.size()
}

// parts returns the elements of an array, named as in "[0]", or the fields of a record.
func (t *typ) parts() []*variable {
	parts := slices.Clip(t.fields)
	for i := range t.length {
		parts = append(parts, &variable{name: fmt.Sprintf("[%d]", i), typ: t.element, offset: i * t.element.size()})
	}
	return parts
}

// wrap returns what a store makes of a value, if that is no error.
func (t *typ) wrap(value int32) int32 {
	switch t {
	case byteType:
		return int32(uint8(value))
	case intType:
		return int32(int16(value))
	}
	return value
}

// show writes a value as a trace does.
func (t *typ) show(values []int32) string {
	if t.names != nil {
		return t.names[values[0]]
	}
	if t.isScalar() {
		return fmt.Sprint(values[0])
	}
	var texts []string
	for _, part := range t.parts() {
		text := part.typ.show(values[part.offset:])
		if t.kind == record {
			text = part.name + ": " + text
		}
		texts = append(texts, text)
	}
	if t.kind == array {
		return "[" + list(texts) + "]"
	}
	return "{" + list(texts) + "}"
}

// showEach adds the text of each scalar in a variable to all.
func (t *typ) showEach(all map[string]string, name string, values []int32) {
	if t.isScalar() {
		all[name] = t.show(values)
	} else if t.kind == record {
		name += "."
	}
	for _, part := range t.parts() {
		part.typ.showEach(all, name+part.name, values[part.offset:])
	}
}
