//go:build !amd64 || race || purego

package atomic32

import "sync/atomic"

func storeRelease(p *uint32, value uint32) { atomic.StoreUint32(p, value) }
