package text

import (
	"bytes"
	"slices"

	"slinego/golib/job"
)

const byteOrderMark = "\uFEFF"

// Layout is what a record means.
type Layout int

// The layouts.
const (
	Pairs   Layout = iota // one incidence, in two chosen columns
	Lists                 // the nodes of one hyperedge
	Named                 // a hyperedge's name, a description, then its nodes
	Numbers               // numbers
	Cells                 // any cells, empty ones too; they all go to Nodes
)

// Comments says which lines that start with # or % are skipped.
type Comments int

// UnlessData keeps a line that could be data: no blank follows its # or %, and for Pairs it has as many cells as a row.
const (
	AllComments Comments = iota
	UnlessData
	NoComments
)

// Options describe a file.
type Options struct {
	Layout    Layout
	Delimiter byte  // between cells; 0 for none
	Spaces    bool  // runs of blanks separate cells too
	Skip      int64 // lines before the first record
	Comments  Comments
	Columns   [2]int // Pairs: of the hyperedge and of the node
	Width     int    // Pairs and picked Cells: the usual number of cells
	Watched   int    // Pairs: a column of weights, counted from 1
	Unquoted  bool   // quotes count only around a whole cell, as they always do for Named
	SkipEmpty bool   // Lists and Named: an empty cell is no node
}

// Parser reads one file.
type Parser struct {
	Options
	splitter
	pending list[byte]
	retryAt int // an unfinished record is split again once this much is pending

	// Picks, if set before the first Feed, are the only Cells to keep of each record that is not empty.
	Picks []int
	// CommentMark, if set before the first Feed, starts the lines to skip, besides those that Comments names.
	CommentMark string

	Edges, Nodes *Column
	edges, nodes backlog
	sizes        list[int64]
	numbers      list[float64]
	lineOf       list[int64]

	// The first line of each kind. Zero means none.
	Doubtful   int64 // it may be a comment or data
	Ragged     int64 // a row of Pairs of unusual width
	Weightless int64 // its Watched cell is zero, false or empty
	Spanning   int64 // a stray quote in it may have swallowed rows
}

// NewParser starts a file.
func NewParser(j *job.Job, options Options) *Parser {
	p := &Parser{Options: options, splitter: newSplitter(j, options), Edges: NewColumn(j), Nodes: NewColumn(j)}
	p.edges.column, p.nodes.column = p.Edges, p.Nodes
	return p
}

// Feed parses the next bytes of the file. It does not keep chunk.
func (p *Parser) Feed(chunk []byte) {
	copy(p.pending.extend(p.job, len(chunk)), chunk)
	if p.pending.length >= p.retryAt {
		p.parsePending()
		p.checkUnfinished()
		p.retryAt = 2 * p.pending.length
	}
}

// checkUnfinished refuses a cell that is too long without waiting for its line to end.
func (p *Parser) checkUnfinished() {
	if lines := p.lines; p.pending.length > longestCell {
		p.pending.add(p.job, '\n')
		p.split(p.pending.values(), 0)
		p.pending.length, p.lines = p.pending.length-1, lines
	}
}

// Finish parses the last line, which need not end.
func (p *Parser) Finish() {
	p.pending.add(p.job, '\n')
	if p.parsePending(); p.pending.length > 0 {
		p.rejectOpenQuote()
	}
}

// Sizes is the number of nodes, numbers or cells in each record. Pairs and picked Cells have none.
func (p *Parser) Sizes() []int64 { return p.sizes.values() }

// Numbers is every number, and the line of each record of Numbers or Cells.
func (p *Parser) Numbers() (numbers []float64, lines []int64) {
	return p.numbers.values(), p.lineOf.values()
}

func (p *Parser) parsePending() {
	all := p.pending.values()
	buffer, at := all[:bytes.LastIndexAny(all, "\r\n")+1], 0
	for stuck := false; ; {
		tasks := []func(){p.nodes.swap(buffer), p.edges.swap(buffer)}
		finished := stuck || at == len(buffer)
		if !finished {
			tasks = slices.Insert(tasks, 0, func() { at, stuck = p.parsePiece(buffer, at) })
		}
		p.job.Each(p.job.Parts(4*int64(len(buffer))), len(tasks), func(_, k int) { tasks[k]() })
		if finished {
			break
		}
	}
	p.pending.length = copy(all, all[at:])
}

// parsePiece returns where the next record starts, and whether it stopped because that record is incomplete.
func (p *Parser) parsePiece(buffer []byte, at int) (next int, stuck bool) {
	for end := min(at+pieceBytes, len(buffer)); at < end; at = next {
		if next = p.parseRecord(buffer, at); next < 0 {
			return at, true
		}
	}
	return at, false
}

func (p *Parser) parseRecord(buffer []byte, at int) (next int) {
	if p.lines < p.Skip {
		return p.skipLine(buffer, at)
	}
	if buffer[at] == byteOrderMark[0] && bytes.HasPrefix(buffer[at:], []byte(byteOrderMark)) {
		at += len(byteOrderMark) // files were joined end to end
	}
	start := p.skipBlanks(buffer, at)
	if mark := p.CommentMark; mark != "" && buffer[start] == mark[0] && bytes.HasPrefix(buffer[start:], []byte(mark)) {
		return p.skipLine(buffer, at)
	}
	if (buffer[start] == '#' || buffer[start] == '%') && p.Comments != NoComments {
		doubtful := p.couldBeData(buffer[start:])
		if doubtful && p.Doubtful == 0 {
			p.Doubtful = p.lines + 1
		}
		if !doubtful || p.Comments == AllComments {
			return p.skipLine(buffer, at)
		}
	}
	if next = p.split(buffer, at); next >= 0 {
		if p.lines > p.line && p.Spanning == 0 && p.quotesRows(buffer) {
			p.Spanning = p.line
		}
		if len(p.escaped) > 0 {
			p.unescape(buffer)
		}
		if cells := p.filled(); len(cells) > 0 || p.Layout == Cells && p.Picks == nil {
			p.take(buffer, cells)
		}
	}
	return next
}

// quotesRows tells whether a stray quote may have swallowed rows: whether a cell of the last record has both a line end and a
// delimiter. It ignores the columns that are not read, since free text may well have both. That does not hold for tabs.
func (p *Parser) quotesRows(buffer []byte) bool {
	for k, c := range p.cells[:p.count] {
		text, unread := buffer[c.from:c.to], p.Layout == Pairs && !slices.Contains(p.Columns[:], k) || p.Picks != nil && !slices.Contains(p.Picks, k)
		if (p.lenient || !unread) && bytes.ContainsAny(text, "\r\n") && (p.Spaces || bytes.IndexByte(text, p.Delimiter) >= 0) {
			return true
		}
	}
	return false
}

func (p *Parser) couldBeData(rest []byte) bool {
	line := rest[:bytes.IndexAny(rest, "\r\n")]
	if len(line) < 2 || slices.Contains([]byte(" \t#%"), line[1]) {
		return false
	}
	cells := bytes.Count(line, []byte{p.Delimiter}) + 1
	if p.Spaces {
		cells = len(bytes.Fields(line))
	}
	if p.Layout == Pairs || p.Layout == Cells && p.Width > 0 {
		return cells == p.Width || cells > p.Width && bytes.Contains(line, []byte{'"'})
	}
	return p.Layout == Lists || p.Layout == Cells || p.Layout == Named && cells > 2
}
