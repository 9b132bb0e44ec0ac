//go:build !amd64 || purego || race

package store

func (*writer) guessByVectors(_, _ int) bool { return false }

func withVectors(l keyLoops, _ int) keyLoops { return l }
