// Package report presents results to people and to programs: aligned text,
// JSON, a progress line, JUnit XML and self-contained HTML pages.
package report
