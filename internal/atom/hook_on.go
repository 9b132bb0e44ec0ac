//go:build schedule

package atom

// Hook, if set, runs before every atomic step on *p. If locked is not 0, the step
// waits for as long as that is the value. Change it only between searches.
var Hook func(p *uint32, locked uint32)

func beforeStep(p *uint32, locked uint32) {
	if Hook != nil {
		Hook(p, locked)
	}
}
