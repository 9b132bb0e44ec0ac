package check

import (
	"maps"
	"math"
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Type is that of a variable or an expression. Two enums or records are the same only
// if they are one pointer.
type Type struct {
	kind kind
	name string // empty for an array

	bounds  ir.Type  // of a scalar
	names   []string // of the values of an enum or bool
	fields  []field
	byName  map[string]int // indexes into fields
	element *Type
	length  int

	// An array is stored as one column for each scalar field of its elements, at any depth.
	// So the elements of a column have one type, and pack as tightly as those of a plain array.
	columns int
	size    int // scalars in a value
	depth   int

	mayBeBare bool // a one-dimensional variable of bytes or ints: without an index it is its first element
}

type kind uint8

const (
	numberKind   kind = iota // what an operator gives
	wrappingKind             // byte and int
	rangeKind
	enumKind
	recordKind
	arrayKind
)

type field struct {
	name   string
	typ    *Type
	column int // its first, among those of the record
}

func scalarType(k kind, name string, bounds ir.Type, names ...string) *Type {
	return &Type{kind: k, name: name, bounds: bounds, names: names, columns: 1, size: 1}
}

var (
	numberType    = scalarType(numberKind, "", ir.Int32)
	conditionType = scalarType(numberKind, "", ir.Type{Max: 1})
	byteType      = scalarType(wrappingKind, "byte", ir.Unsigned(8))
	intType       = scalarType(wrappingKind, "int", ir.Signed(16))
	boolType      = scalarType(rangeKind, "bool", ir.Type{Max: 1}, "false", "true")

	builtInTypes = map[string]*Type{"byte": byteType, "int": intType, "bool": boolType}
)

func (t *Type) isNumber() bool { return t.kind < enumKind }
func (t *Type) isScalar() bool { return t.kind < recordKind }

// mixesWith reports whether values of the two types can be compared, or one stored as the other.
func (t *Type) mixesWith(other *Type) bool { return t == other || t.isNumber() && other.isNumber() }

// equals also knows arrays, whose types are made anew for each declaration.
func (t *Type) equals(other *Type) bool {
	return t == other || t.kind == arrayKind && t.length == other.length && t.element.equals(other.element)
}

// innermost returns t without its dimensions.
func (t *Type) innermost() *Type {
	for t.kind == arrayKind {
		t = t.element
	}
	return t
}

// first returns the value that a scalar starts at.
func (t *Type) first() int32 {
	if t.kind == wrappingKind {
		return 0
	}
	return t.bounds.Min
}

// noun names t in a message.
func (t *Type) noun() string {
	switch t.kind {
	case enumKind:
		return "enum " + syntax.Quote(t.name)
	case recordKind:
		return "record " + syntax.Quote(t.name)
	case arrayKind:
		return "an array"
	}
	return "a number"
}

// scalars appends the types of the scalars of a value, in the order of its fields and elements.
func (t *Type) scalars(list []*Type) []*Type {
	for _, f := range t.fields {
		list = f.typ.scalars(list)
	}
	for range t.length {
		list = t.element.scalars(list)
	}
	if t.isScalar() {
		return append(list, t)
	}
	return list
}

func (c *checker) typeNamed(name string, offset int) *Type {
	if t := builtInTypes[name]; t != nil {
		return t
	}
	if c.types[name] == nil {
		hint := textio.DidYouMean(name, slices.AppendSeq(slices.Collect(maps.Keys(c.types)), maps.Keys(builtInTypes)))
		fail(offset, "no type %s%s", syntax.Quote(name), hint)
	}
	return c.types[name]
}

func (c *checker) declareType(d *syntax.Type) {
	name := d.Name.Text
	if c.types[name] != nil {
		fail(d.Name.Offset, "type %s is declared twice", syntax.Quote(name))
	}
	switch {
	case d.Enum != nil:
		t := scalarType(enumKind, name, ir.Type{Max: int32(len(d.Enum) - 1)})
		for i, value := range d.Enum {
			t.names = append(t.names, value.Text)
			c.globals.declare(value, &symbol{typ: t, constant: true, value: int32(i)})
		}
		c.types[name] = t
	case d.Record != nil:
		c.types[name] = c.recordType(name, d.Record)
	default:
		c.types[name] = c.rangeType(name, d.From, d.To)
	}
}

func (c *checker) rangeType(name string, from, to *syntax.Phrase) *Type {
	lo := c.constant(c.globals, from.Root, from.Start, "the start of a range")
	hi := c.constant(c.globals, to.Root, to.Start, "the end of a range")
	if lo > hi {
		fail(from.Start, "the range %d..%d is empty, and a type needs a value", lo, hi)
	}
	if n := int64(hi) - int64(lo) + 1; n > math.MaxInt32 {
		fail(from.Start, "this type has %d values; the limit is %d", n, math.MaxInt32)
	}
	return scalarType(rangeKind, name, ir.Type{Min: lo, Max: hi})
}

func (c *checker) recordType(name string, lines []*syntax.Fields) *Type {
	t := &Type{kind: recordKind, name: name, byName: map[string]int{}}
	for _, line := range lines {
		for _, d := range line.List {
			if _, taken := t.byName[d.Name.Text]; taken {
				fail(d.Name.Offset, "record %s has two fields named %s", name, syntax.Quote(d.Name.Text))
			}
			f := field{d.Name.Text, c.arrayOf(c.globals, c.typeNamed(line.Type.Text, line.Type.Pos.Offset), d.Sizes), t.columns}
			t.byName[f.name], t.fields = len(t.fields), append(t.fields, f)
			t.columns, t.size, t.depth = t.columns+f.typ.columns, t.size+f.typ.size, max(t.depth, f.typ.depth+1)
			checkExtent(d.Name.Offset, int64(t.size), t.depth)
		}
	}
	return t
}

// arrayOf returns t with a dimension for each size.
func (c *checker) arrayOf(s *scope, t *Type, sizes []*syntax.Phrase) *Type {
	for _, size := range slices.Backward(sizes) {
		length := c.count(s, size, "the length of an array", 1, MaxSlots)
		checkExtent(size.Start, int64(length)*int64(t.size), t.depth+1)
		t = &Type{kind: arrayKind, element: t, length: length, columns: t.columns, size: length * t.size, depth: t.depth + 1}
	}
	return t
}

func checkExtent(offset int, size int64, depth int) {
	if size > MaxSlots {
		fail(offset, "this would hold more than %d values", MaxSlots)
	}
	if depth > syntax.MaxNesting {
		fail(offset, "records and arrays are nested more than %d deep", syntax.MaxNesting)
	}
}
