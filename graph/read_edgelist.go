package graph

// This file reads edge lists on all cores. Package edgelist knows their dialects.

import (
	"bytes"
	"context"

	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/lines"
)

func (t *textFile) readEdgeList(ctx context.Context) error {
	dialect, err := edgelist.Detect(t.lines, t.tableOptions())
	if err != nil {
		return err
	}
	seen, rows := newNumbering(t.sizeHint), int64(0)
	newParser := func() *edgeListParser {
		return &edgeListParser{file: t, dialect: dialect, scanner: dialect.NewScanner(), seen: seen, rows: &rows}
	}
	if err := t.lines.Parse(ctx, t.limits.Threads(), func() lines.Parser { return newParser() }); err != nil {
		return err
	}
	isVertex := func(name []byte) bool { _, ok := seen.table.Find(name); return ok }
	firstEdgeIsolated := seen.firstTwoUses <= 2 && int64(seen.count()) < 2*rows
	if err := dialect.Confirm(rows, isVertex, firstEdgeIsolated); err != nil {
		return err
	}
	if err := newParser().addEdges(dialect.SkippedEdges()); err != nil {
		return err
	}
	if err := t.assignVertices(ctx, seen); err != nil || dialect.Literal() {
		return err
	}
	t.warnOfOddNames(&seen.table)
	return t.checkLookAlikes(&seen.table)
}

// An edgeListParser turns a block into edges between provisional numbers.
type edgeListParser struct {
	file    *textFile
	dialect *edgelist.Dialect
	scanner *edgelist.Scanner
	seen    *numbering
	rows    *int64 // rows with an edge, in all committed blocks

	edges      []Edge
	undirected []int  // the edges whose rows say so
	mirrored   []Edge // a buffer for withMirrors

	// The names that Commit must look up, in order. Until then their ends in edges
	// have the value interned. Only Commit may touch the table, which all parsers share.
	names intern.List
	keys  []intern.Key
	ids   []uint32
}

func (p *edgeListParser) Parse(block []byte) error {
	p.edges, p.undirected, p.keys = p.edges[:0], p.undirected[:0], p.keys[:0]
	p.names.Reset()
	separator, plain := p.dialect.Plain()
	plain = plain && bytes.IndexByte(block, '"') < 0 // a later column might hold a line break
	for at := 0; at < len(block); {
		if plain {
			if at = p.parsePlain(block, at, separator); at == len(block) {
				break
			}
		}
		ends, next, err := p.scanner.Edge(block, at)
		if err != nil {
			return err
		}
		if at = next; ends[0] != nil {
			if p.scanner.Undirected() {
				p.undirected = append(p.undirected, len(p.edges))
			}
			p.edges = append(p.edges, Edge{p.vertex(ends[0]), p.vertex(ends[1])})
		}
	}
	return nil
}

// parsePlain is the fast path, for lines that start with two integers and one separator
// between them. It returns the start of the first other line.
func (p *edgeListParser) parsePlain(block []byte, at int, separator byte) int {
	other := separator
	if separator == edgelist.Blanks {
		other = '\t'
	}
	edges, direct := p.edges, p.seen.direct
	for at < len(block) {
		from, digits := lines.Number(block[at:])
		second := at + digits + 1
		if c := block[second-1]; c != separator && c != other || !isCanonical(block[at], digits) {
			break
		}
		to, digits := lines.Number(block[second:])
		end := second + digits
		if !isCanonical(block[second], digits) {
			break
		}
		if c := block[end]; c != '\n' {
			if c != separator && c != other {
				break
			}
			end += bytes.IndexByte(block[end:], '\n')
		}
		if at = end + 1; max(from, to) < direct {
			edges = append(edges, Edge{uint32(from), uint32(to)})
		} else {
			edges = append(edges, Edge{p.number(from), p.number(to)})
		}
	}
	p.edges = edges
	return at
}

func isCanonical(first byte, digits int) bool { return digits > 0 && (first != '0' || digits == 1) }

func (p *edgeListParser) vertex(name []byte) uint32 {
	if number, ok := lines.Canonical(name); ok {
		return p.number(number)
	}
	return p.lookUp(name)
}

func (p *edgeListParser) number(number uint64) uint32 {
	if number < p.seen.direct {
		return uint32(number)
	}
	key := numberKey(number)
	return p.lookUp(key[:])
}

func (p *edgeListParser) lookUp(name []byte) uint32 {
	p.names.Push(name)
	p.keys = append(p.keys, intern.KeyOf(name))
	return interned
}

func (p *edgeListParser) Commit() error {
	p.ids = p.seen.table.AddAll(p.ids[:0], &p.names, p.keys)
	if p.seen.table.Len() > MaxOrder {
		return errTooManyVertices(p.file.name)
	}
	p.seen.record(p.edges, p.ids)
	if err := limit.CheckMemory(p.file.limits.Memory, p.seen.table.Bytes(), "the list of vertex names"); err != nil {
		return err
	}
	p.scanner.Commit()
	*p.rows += int64(len(p.edges))
	return p.file.add(p.withMirrors())
}

// withMirrors returns the edges, with each undirected one both ways.
func (p *edgeListParser) withMirrors() []Edge {
	all, listed := p.file.options.Undirected, p.undirected
	if !all && len(listed) == 0 {
		return p.edges
	}
	p.mirrored = p.mirrored[:0]
	for i, e := range p.edges {
		isListed := len(listed) > 0 && listed[0] == i
		if isListed {
			listed = listed[1:]
		}
		p.mirrored = appendEdge(p.mirrored, e, all || isListed)
	}
	return p.mirrored
}

// addEdges commits count edges between two names.
func (p *edgeListParser) addEdges(ends [2]string, count int) error {
	for range count {
		p.edges = append(p.edges, Edge{p.vertex([]byte(ends[0])), p.vertex([]byte(ends[1]))})
	}
	return p.Commit()
}
