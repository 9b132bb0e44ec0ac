// Package report presents results to people and to programs: aligned text, JSON, a
// progress line, JUnit XML and self-contained HTML pages.
//
// Start reading at [Printer], through which all text goes. A command's result is a type
// in the file of the command's name, such as [SCC] in scc.go. Its page is prepared in
// NAME_page.go, from the templates in the folder page. [Meter] is the progress line.
package report
