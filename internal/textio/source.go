package textio

import (
	"slices"
	"sync"
)

// A Source is a text, and its name in messages.
type Source struct {
	Name, Text string

	findLines sync.Once
	starts    []int // the offset of each line
}

// Line returns the number, from 1, of the line that has a byte.
func (s *Source) Line(offset int) int {
	line, _ := slices.BinarySearch(s.lineStarts(), offset+1)
	return line
}

// LineStart returns the offset of a line.
func (s *Source) LineStart(line int) int { return s.lineStarts()[line-1] }

func (s *Source) lineStarts() []int {
	s.findLines.Do(func() {
		s.starts = []int{0}
		for i := range len(s.Text) {
			if s.Text[i] == '\n' {
				s.starts = append(s.starts, i+1)
			}
		}
	})
	return s.starts
}
