//go:build !schedule

package atom

import "sync/atomic"

func beforeStep(*uint32, uint32) {}

func gives(result uint32) uint32 { return result }

func tells(result bool) bool { return result }

func loadUnless(p *uint32, _ uint32) uint32 { return atomic.LoadUint32(p) }
