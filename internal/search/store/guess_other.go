//go:build !amd64 || purego || race

package store

func (*writer) guessByVectors() bool { return false }
