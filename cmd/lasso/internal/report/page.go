package report

import (
	"embed"
	"html/template"
	"io"
)

//go:embed page
var pageFiles embed.FS

// A frame is what every page has around its body.
type frame struct {
	Command string // selects the body's template
	Title   string
	Body    any
}

// writePage writes a page that needs no other file. Everything from a model or a
// graph goes through html/template, and so stays text.
func writePage(w io.Writer, f frame) error {
	t, err := template.New("frame.html").Funcs(template.FuncMap{
		"css":    func(name string) (template.CSS, error) { return asset[template.CSS](name) },
		"script": func(name string) (template.JS, error) { return asset[template.JS](name) },
	}).ParseFS(pageFiles, "page/frame.html", "page/"+f.Command+".html")
	if err != nil {
		return err
	}
	return t.Execute(w, f)
}

func asset[T ~string](name string) (T, error) {
	text, err := pageFiles.ReadFile("page/" + name)
	return T(text), err
}

// A bar is one row of a horizontal bar chart.
type bar struct {
	Text   string
	Length float64 // percent of the full width
	Series int     // picks the colour
}

// percentOf returns part as a percentage of whole, or 0 if whole is 0.
func percentOf(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return 100 * part / whole
}
