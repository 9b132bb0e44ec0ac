package report

// This file lays out the drawing on the page of "lasso scc".

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"
)

// Sizes in the drawing, in pixels.
const (
	minRadius   = 15.0
	maxRadius   = 46.0
	layerGap    = 44.0
	siblingGap  = 16.0
	bendRadius  = 2.0
	nameGap     = 6.0
	nameHeight  = 16.0
	letterWidth = 6.7 // of the names' monospaced font
)

// A drawing is the components' DAG, laid out for SVG.
type drawing struct {
	Width, Height float64
	Sideways      bool // names stand below their discs, not to the right
	Discs         []disc
	Arrows        []arrow
}

type disc struct {
	X, Y, R     float64
	Label, Note string
	Terminal    bool

	Name         string
	NameX, NameY float64
}

type arrow struct {
	Path     string
	Indirect bool // it passes components that are not drawn
}

// A layoutVertex is a component, or a dummy vertex at which an arrow bends as it passes a layer.
type layoutVertex struct {
	radius        float64
	nameWidth     float64 // 0 without a name
	along, across float64 // with and across the arrows' direction
	predecessors  []*layoutVertex
}

// A layout puts nodes in layers so that every arrow leads to a later one, and
// orders each layer by where its arrows come from (Sugiyama's method, one sweep).
type layout struct {
	layers          [][]*layoutVertex
	length, breadth float64
	sideways        bool // arrows run left to right
}

// draw lays the nodes out; describe gives the texts of one of them.
func draw(nodes []dagNode, describe func(dagNode) (name, note string)) drawing {
	var l layout
	var d drawing
	depth := depths(nodes)
	vertices := make([]*layoutVertex, len(nodes))
	for i, n := range nodes {
		scale := math.Log(float64(n.size)) / math.Log(float64(max(nodes[0].size, 100)))
		vertices[i] = l.add(depth[i], minRadius+(maxRadius-minRadius)*scale)
		name, note := describe(n)
		vertices[i].nameWidth = letterWidth * float64(utf8.RuneCountInString(name))
		d.Discs = append(d.Discs, disc{R: math.Round(vertices[i].radius), Label: Short(float64(n.size)), Name: name, Note: note, Terminal: n.terminal})
	}
	var routes [][]*layoutVertex
	for i, n := range nodes {
		for j := range nodes {
			if n.next.has(j) {
				routes = append(routes, l.route(vertices[i], vertices[j], depth[i], depth[j]))
				d.Arrows = append(d.Arrows, arrow{Indirect: !n.adjacent.has(j)})
			}
		}
	}
	l.orient()
	d.Sideways = l.sideways
	d.Width, d.Height = l.point(l.length, l.breadth)
	for i, route := range routes {
		d.Arrows[i].Path = l.path(route)
	}
	for i, s := range vertices {
		c := &d.Discs[i]
		c.X, c.Y = l.point(s.along, s.across)
		if c.NameX, c.NameY = c.X+c.R+nameGap, c.Y; l.sideways {
			c.NameX, c.NameY = c.X, c.Y+c.R+nameGap+nameHeight/2
		}
	}
	return d
}

// depths returns the length of the longest path to each node.
func depths(nodes []dagNode) []int {
	depth := make([]int, len(nodes))
	for range nodes {
		for i, n := range nodes {
			for j := range nodes {
				if n.next.has(j) {
					depth[j] = max(depth[j], depth[i]+1)
				}
			}
		}
	}
	return depth
}

func (l *layout) add(depth int, radius float64) *layoutVertex {
	for len(l.layers) <= depth {
		l.layers = append(l.layers, nil)
	}
	s := &layoutVertex{radius: radius}
	l.layers[depth] = append(l.layers[depth], s)
	return s
}

// route joins two vertices, with a bend in each layer between them.
func (l *layout) route(from, to *layoutVertex, fromDepth, toDepth int) []*layoutVertex {
	route := []*layoutVertex{from}
	for depth := fromDepth + 1; depth < toDepth; depth++ {
		route = append(route, l.add(depth, bendRadius))
	}
	route = append(route, to)
	for i, s := range route[1:] {
		s.predecessors = append(s.predecessors, route[i])
	}
	return route
}

// orient chooses whether the arrows run down or to the right. If both drawings fit the
// screen's width, it takes the less tall one, and otherwise the one that fits or is narrower.
func (l *layout) orient() {
	const screenWidth = 1300
	l.place(false)
	uprightWidth, uprightHeight := l.breadth, l.length
	l.place(true)
	if fits := l.length <= screenWidth; fits && uprightWidth <= screenWidth && uprightHeight <= l.breadth || !fits && uprightWidth < l.length {
		l.place(false)
	}
}

// extent returns half of what s takes along the arrows, and what its name adds across them.
func (l *layout) extent(s *layoutVertex) (along, across float64) {
	switch {
	case s.nameWidth == 0:
		return s.radius, 0
	case l.sideways:
		return max(s.radius, (s.nameWidth-layerGap/2)/2), nameGap + nameHeight
	default:
		return s.radius, nameGap + s.nameWidth
	}
}

// place gives every vertex its position. Layers are centred on 0, and then all shifted.
func (l *layout) place(sideways bool) {
	l.length, l.breadth, l.sideways = 0, 0, sideways
	for _, layer := range l.layers {
		slices.SortStableFunc(layer, func(a, b *layoutVertex) int { return cmp.Compare(a.barycentre(), b.barycentre()) })
		var breadth, radius float64
		for _, s := range layer {
			s.across = breadth + siblingGap/2 + s.radius
			along, name := l.extent(s)
			breadth += siblingGap + 2*s.radius + name
			radius = max(radius, along)
		}
		for _, s := range layer {
			s.along, s.across = l.length+layerGap/2+radius, s.across-breadth/2
		}
		l.length, l.breadth = l.length+layerGap+2*radius, max(l.breadth, breadth)
	}
	for _, s := range slices.Concat(l.layers...) {
		s.across += l.breadth / 2
	}
}

// barycentre returns the mean position of the vertices that lead to s.
func (s *layoutVertex) barycentre() float64 {
	var sum float64
	for _, from := range s.predecessors {
		sum += from.across
	}
	return sum / float64(max(len(s.predecessors), 1))
}

func (l *layout) point(along, across float64) (x, y float64) {
	if l.sideways {
		return math.Round(along), math.Round(across)
	}
	return math.Round(across), math.Round(along)
}

// path returns SVG path data for a smooth curve through a route.
func (l *layout) path(route []*layoutVertex) string {
	at := func(along, across float64) string {
		x, y := l.point(along, across)
		return fmt.Sprintf("%g %g", x, y)
	}
	const head = 8 // room for the arrow's head
	along, across := route[0].along+route[0].radius, route[0].across
	data := "M" + at(along, across)
	for i, s := range route[1:] {
		end := s.along
		if i == len(route)-2 {
			end -= s.radius + head
		}
		middle := (along + end) / 2
		data += " C" + at(middle, across) + " " + at(middle, s.across) + " " + at(end, s.across)
		along, across = end, s.across
	}
	return data
}
