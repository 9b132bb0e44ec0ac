package verify

// ParseTrace spares the tests a file for each trace.
var ParseTrace = parseTrace
