//go:build !schedule

package atom

func beforeStep() {}

func beforeWait() {}
