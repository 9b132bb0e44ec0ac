package check

// This file writes values and their names as the modeller would.

import (
	"strconv"
	"strings"
)

// SlotName returns the name of a slot, such as votes[1][0].cast.
func (m *Model) SlotName(slot int) string {
	if name, ok := m.slotNames[slot]; ok {
		return name
	}
	return m.System.SlotName(slot)
}

// SlotText returns a value of a slot. That of a control state is its name.
func (m *Model) SlotText(slot int, value int32) string { return m.slotTypes[slot].scalarText(value) }

func (t *Type) scalarText(value int32) string {
	if value >= 0 && int(value) < len(t.names) {
		return t.names[value]
	}
	return strconv.Itoa(int(value))
}

// MessageText returns a message with items of these types. Scalars has all their scalars, in order.
func MessageText(types []*Type, scalars []int32) string {
	var out strings.Builder
	for i, t := range types {
		if i > 0 {
			out.WriteString(", ")
		}
		scalars = t.write(&out, scalars)
	}
	if len(types) > 1 {
		return "{" + out.String() + "}"
	}
	return out.String()
}

// write writes the value that scalars starts with, and returns the rest.
func (t *Type) write(out *strings.Builder, scalars []int32) []int32 {
	switch t.kind {
	case recordKind:
		before := "{"
		for _, f := range t.fields {
			out.WriteString(before + f.name + ": ")
			scalars, before = f.typ.write(out, scalars), ", "
		}
		out.WriteString("}")
	case arrayKind:
		before := "["
		for range t.length {
			out.WriteString(before)
			scalars, before = t.element.write(out, scalars), ", "
		}
		out.WriteString("]")
	default:
		out.WriteString(t.scalarText(scalars[0]))
		return scalars[1:]
	}
	return scalars
}
