package mem

// A Stack is an [Array] that is filled from the front. Room is reserved apart
// from pushing, so that a hot loop checks for failure once.
type Stack[T any] struct {
	Array[T]
	Len int
}

// Reserve makes room for n more pushes.
func (s *Stack[T]) Reserve(n int) error {
	if s.Len+n <= len(s.Data) {
		return nil
	}
	return s.extend(n)
}

func (s *Stack[T]) extend(n int) error {
	// Small steps keep the budget close to what is touched; they are cheap only
	// where growing does not copy.
	step := len(s.Data)
	if s.mapping != nil && growsInPlace {
		step /= 4
	}
	return s.Grow(s.Len + n + step + 16)
}

// Push adds x, for which there must be room.
func (s *Stack[T]) Push(x T) {
	s.Data[s.Len] = x
	s.Len++
}

// Append reserves room for x and pushes it.
func (s *Stack[T]) Append(x T) error {
	if err := s.Reserve(1); err != nil {
		return err
	}
	s.Push(x)
	return nil
}

// Pop removes and returns the last element.
func (s *Stack[T]) Pop() T {
	s.Len--
	return s.Data[s.Len]
}

// Top returns the last element, in place.
func (s *Stack[T]) Top() *T { return &s.Data[s.Len-1] }

// Items returns the elements, oldest first.
func (s *Stack[T]) Items() []T { return s.Data[:s.Len] }
