package program

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// A Type is a kind of number, a channel or a record.
type Type struct {
	Name    string
	Range   ir.Type
	IsChan  bool
	Symbols []string // of an mtype, by value less one

	IsRecord bool
	Fields   []*Var
	size     int // of a record, in numbers
}

func basicTypes() map[string]*Type {
	types := map[string]*Type{}
	for name, values := range map[string]ir.Type{
		"bit": ir.Unsigned(1), "bool": ir.Unsigned(1), "byte": ir.Unsigned(8), "pid": ir.Unsigned(8),
		"mtype": ir.Unsigned(8), "chan": ir.Unsigned(16), "short": ir.Signed(16), "int": ir.Int32,
	} {
		types[name] = &Type{Name: name, Range: values, IsChan: name == "chan"}
	}
	return types
}

// A ChanType is the capacity of a channel and the types of a message, with records flattened.
type ChanType struct {
	Capacity int
	Fields   []*Type
}

// A Var is a variable, or a field of a record.
type Var struct {
	Name     token.Token
	Type     *Type
	Len      int       // 0 if it is no array
	Init     []*Expr   // by element; the last serves for the rest
	Chan     *ChanType // of the channels that it starts with, if it does
	Owner    *Proctype // nil for a global
	Leaves   []*Leaf   // of a variable
	Internal bool      // the modeller did not declare it

	hidden    bool
	holdsBits bool // it was declared as an array of bits, which is one of bytes except in a message
}

// A Leaf is a variable of a basic type, or one such field in all the records of a variable:
// for T a[2], with a field byte f[3], it is the six numbers a[i].f[j].
type Leaf struct {
	Path    []*Var // the variable, and the fields that lead to the leaf
	Size    int
	Written bool // by some statement
	Escapes bool // its channels may be copied to other variables
	Scratch bool // it is hidden, and no step reads what an earlier one wrote

	// Origins, if known, has the declarations of all the channels that this parameter can be.
	// Each is then a global, or belongs to a process that was there before the parameter's own.
	Origins []*Leaf

	observed bool // a claim or a provided clause reads it
}

// Var returns the variable that l is part of.
func (l *Leaf) Var() *Var { return l.Path[0] }

// Field returns the innermost declaration, which has l's type and initial values.
func (l *Leaf) Field() *Var { return l.Path[len(l.Path)-1] }

// Init returns the initial value of an element, or nil if it is 0 or a new channel.
func (l *Leaf) Init(element int) *Expr {
	field := l.Field()
	if len(field.Init) == 0 {
		return nil
	}
	return field.Init[min(element%max(field.Len, 1), len(field.Init)-1)]
}

// Name returns the path without indexes.
func (l *Leaf) Name() string {
	names := make([]string, len(l.Path))
	for i, v := range l.Path {
		names[i] = v.Name.Text
	}
	return strings.Join(names, ".")
}

// Suffix returns what follows the variable's name in the name of an element: "[1].f[2]".
func (l *Leaf) Suffix(element int) (suffix string) {
	for i, v := range slices.Backward(l.Path) {
		if v.Len > 0 {
			suffix, element = fmt.Sprintf("[%d]%s", element%v.Len, suffix), element/v.Len
		}
		if i > 0 {
			suffix = "." + v.Name.Text + suffix
		}
	}
	return suffix
}

// A Ref is one element of a leaf.
type Ref struct {
	Leaf    *Leaf
	Indexes []*Expr // one for each array in the path
}

// Element returns the position of r in its leaf. It fails if any index is out of range.
func (r *Ref) Element(operand func(*Expr) *ir.Expr) *ir.Expr {
	element, indexes := ir.Number(0), r.Indexes
	for _, v := range r.Leaf.Path {
		if v.Len > 0 {
			index := ir.Checked(&ir.Array{Name: v.Name.Text, Len: v.Len}, indexes[0].Fold(operand))
			element, indexes = ir.Binary(ir.Add, ir.Binary(ir.Mul, element, ir.Number(int32(v.Len))), index), indexes[1:]
		}
	}
	return element
}

// Refs returns all the elements of v, in the order of a message.
func (v *Var) Refs() []*Ref { return place{path: []*Var{v}}.refs() }

// A place is a variable or a part of one. It may be a whole record or array.
type place struct {
	path    []*Var
	indexes []*Expr
	indexed bool // the last of the path has its index
}

func (p place) last() *Var { return p.path[len(p.path)-1] }

func (p place) isArray() bool { return p.last().Len > 0 && !p.indexed }

func (p place) index(i *Expr) place { return place{p.path, append(slices.Clip(p.indexes), i), true} }

func (p place) field(f *Var) place { return place{append(slices.Clip(p.path), f), p.indexes, false} }

func (p place) refs() (refs []*Ref) {
	switch {
	case p.isArray():
		for i := range p.last().Len {
			refs = append(refs, p.index(number(int32(i))).refs()...)
		}
	case p.last().Type.IsRecord:
		for _, f := range p.last().Type.Fields {
			refs = append(refs, p.field(f).refs()...)
		}
	default:
		leaves := p.path[0].Leaves
		leaf := leaves[slices.IndexFunc(leaves, func(l *Leaf) bool { return slices.Equal(l.Path, p.path) })]
		refs = []*Ref{{leaf, p.indexes}}
	}
	return refs
}

// leaves returns those of the last variable of a path, which stands for so many records.
func leaves(path []*Var, count int) (all []*Leaf) {
	v := path[len(path)-1]
	if count *= max(v.Len, 1); !v.Type.IsRecord {
		return []*Leaf{{Path: path, Size: count}}
	}
	for _, f := range v.Type.Fields {
		all = append(all, leaves(append(slices.Clip(path), f), count)...)
	}
	return all
}
