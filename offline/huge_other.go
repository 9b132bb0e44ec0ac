//go:build !linux

package offline

func adviseHugePages([]uint32) {}
