//go:build schedule

package atom

// Hook, if set, runs before every atomic step, and with waiting true whenever a
// thread finds that it must wait for another. Change it only between searches.
var Hook func(waiting bool)

func beforeStep() {
	if Hook != nil {
		Hook(false)
	}
}

func beforeWait() {
	if Hook != nil {
		Hook(true)
	}
}
