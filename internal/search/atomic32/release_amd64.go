//go:build !race && !purego

package atomic32

// Every store of amd64 is a release, and the compiler keeps stores in order.
// sync/atomic would add a full fence.
func storeRelease(p *uint32, value uint32) { *p = value }
