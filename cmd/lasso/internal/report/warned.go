package report

import "bytes"

// Warned adds the key "warnings" to a value that encodes as a JSON object.
type Warned struct {
	Object   any
	Warnings []string
}

// MarshalJSON keeps the order of the object's own keys.
func (w Warned) MarshalJSON() ([]byte, error) {
	object, err := marshalPlainly(w.Object)
	if err != nil {
		return nil, err
	}
	list, err := marshalPlainly(append([]string{}, w.Warnings...))
	object = bytes.TrimSuffix(object, []byte("}\n"))
	if len(object) > len("{") {
		object = append(object, ',')
	}
	return append(append(append(object, `"warnings":`...), list...), '}'), err
}
