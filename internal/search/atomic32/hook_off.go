//go:build !schedule

package atomic32

import "sync/atomic"

func beforeStep(*uint32, uint32) {}

func afterStep(result uint32) uint32 { return result }

func afterTest(result bool) bool { return result }

func loadUnless(p *uint32, _ uint32) uint32 { return atomic.LoadUint32(p) }
