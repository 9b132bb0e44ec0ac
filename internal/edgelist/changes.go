package edgelist

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A Change is one line of a change file: "+ u v" or "- u v".
type Change struct {
	Insert   bool
	From, To []byte // valid until the next change
	Line     int
}

// ReadChanges passes the changes in source to visit, in order. The file may be
// saved in any of the ways that an edge list may; its sign is the first column,
// unless a header puts the source and the target there.
func ReadChanges(source *textio.Reader, report *diag.Reporter, o Options, visit func(Change) error) error {
	r := lines.NewReader(source, report)
	d, err := newDetector(r, o, 1)
	if err != nil {
		return err
	}
	p := &changeParser{Scanner: d.NewScanner(), visit: visit}
	if len(d.rows) > 0 {
		if p.signColumn, err = d.findChanges(); err != nil {
			return r.Locate(err)
		}
		d.skipPreamble(r)
	}
	p.line = r.Line() + 1
	if err := r.Parse(context.Background(), 1, func() lines.Parser { return p }); err != nil {
		return err
	}
	d.warnOfGuessedRows()
	return nil
}

func isSign(f field) bool { return string(f.text) == "+" || string(f.text) == "-" }

// findChanges finds the first change and its columns. Rows above it are titles,
// unless they read like a change with a wrong or missing sign.
func (d *detector) findChanges() (signColumn int, err error) {
	first := slices.IndexFunc(d.rows, func(r row) bool { return slices.ContainsFunc(r.fields, isSign) && len(r.fields) > 2 && !r.isSentence() })
	if first < 0 {
		first = len(d.rows)
	}
	d.countNames()
	for d.options.Header != "no" && d.start < min(first, maxPreambleRows) {
		r := d.rows[d.start]
		columns, titled := titledColumns(r)
		titled = titled && len(r.cell(0)) != 1 // one character is a wrong sign
		if titled && first < len(d.rows) && sameWidth(d.rows[d.start:first+1]) {
			d.columns, signColumn = columns, slices.IndexFunc(d.rows[first].fields, isSign)
		}
		if !titled && d.options.Header == "" && (first == len(d.rows) || d.isBrokenChange(r)) {
			break
		}
		d.start++
	}
	if err := d.applyColumnsOption(); err != nil {
		return 0, err
	}
	d.countNames()
	return signColumn, nil
}

// isSentence reports whether a row is a title with a dash, such as "Batch 3 - May".
func (r row) isSentence() bool {
	return looksLikeTitle(r.cell(0)) && !isSign(r.fields[len(r.fields)-1])
}

// isBrokenChange reports whether a row above the first change is more likely a change
// with a wrong or missing sign than a title.
func (d *detector) isBrokenChange(r row) bool {
	first := strings.ToLower(string(r.cell(0)))
	if len(first) < 2 || strings.ContainsAny(first[:1], "+-") || looksNumeric(r.cell(0)) {
		return !r.blankBelow || len(first) > 0
	}
	from, to := d.ends(r)
	return looksNumeric(from) && looksNumeric(to) || d.recurs(r) || d.uses[string(r.cell(0))] > 0 ||
		len(r.fields) == 3 && slices.Contains([]string{"add", "insert", "del", "delete", "remove"}, first)
}

type changeParser struct {
	*Scanner
	signColumn int
	line       int
	visit      func(Change) error
}

// Parse need not leave its results to Commit, since there is only one parser.
func (p *changeParser) Parse(block []byte) error {
	for at := 0; at < len(block); {
		next, err := p.row(block, at)
		if err == nil && len(p.fields) > 0 {
			err = p.change(next - 1)
		}
		if err != nil {
			return err
		}
		p.line += bytes.Count(block[at:next], []byte{'\n'})
		at = next
	}
	return nil
}

func (p *changeParser) change(end int) error {
	sign := p.fields[min(p.signColumn, len(p.fields)-1)]
	if !isSign(sign) {
		return lines.Faultf(sign.at, `expected "+ source target" or "- source target", but the sign is %q`, sign.text)
	}
	ends, err := p.ends(end)
	if err != nil {
		return err
	}
	return p.visit(Change{Insert: sign.text[0] == '+', From: ends[0], To: ends[1], Line: p.line})
}

func (p *changeParser) Commit() error {
	p.Scanner.Commit()
	return nil
}
