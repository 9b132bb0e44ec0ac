//go:build !amd64 || purego || race

package store

func (*writer) guessByVectors(_, _ int) bool { return false }

func longLoops(width int) keyLoops { return &loops[[0]uint32]{width} }
