//go:build !amd64 || purego || race

package store

func (*writer) skipByVectors() bool { return false }
