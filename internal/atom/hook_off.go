//go:build !schedule

package atom

func beforeStep(*uint32, uint32) {}
