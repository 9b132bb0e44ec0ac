// Package resident asks the system how much memory this process has used.
package resident

// Peak returns the most bytes that this process has had resident, or 0 if the system
// does not tell.
func Peak() int64 { return peak() }
