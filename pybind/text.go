package main

import "slinego/golib/text"

type parsing struct {
	text.Options
	Picks []int
	Mark  string // starts a comment
}

// parse is fed a file in chunks, and an empty one at its end.
func parse(c *call, a parsing) {
	parser := text.NewParser(c.job, a.Options)
	parser.Picks, parser.CommentMark = a.Picks, a.Mark
	for {
		// Asking for the next chunk first lets Python decompress it meanwhile.
		chunk := c.receive()
		if len(chunk) == 0 {
			break
		}
		c.sendPart()
		parser.Feed(chunk)
	}
	parser.Finish()
	c.info["doubtful"], c.info["ragged"], c.info["spanning"] = parser.Doubtful, parser.Ragged, parser.Spanning
	c.info["weightless"] = parser.Weightless
	give(c, parser.Sizes())
	numbers, lines := parser.Numbers()
	switch a.Layout {
	case text.Numbers:
		give(c, numbers)
		give(c, lines)
	case text.Cells:
		give(c, lines)
		c.giveColumn("nodes", parser.Nodes, nil)
	default:
		c.giveColumn("edges", parser.Edges, parser.Edges.Integers())
		c.giveColumn("nodes", parser.Nodes, parser.Nodes.Integers())
	}
}

// giveColumn gives three arrays: the codes, and then the labels. Those are integers and an empty array, or offsets and letters.
func (c *call) giveColumn(name string, column *text.Column, integers []int64) {
	c.info[name] = fields{"integers": integers != nil, "not_utf8": column.NotUTF8, "only_utf8": column.OnlyUTF8}
	give(c, column.Codes())
	offsets, letters := column.Labels()
	if integers != nil {
		offsets, letters = integers, nil
	}
	give(c, offsets)
	give(c, letters)
}

// budget takes no inputs. It tells how many bytes a call may use, so that Python's JSON parser can be held to the same.
func budget(c *call, _ struct{}) { c.info["bytes"] = c.job.Budget() }

type encoding struct {
	Layout string // of the inputs: "integers", "strings" as offsets and letters, or "views" with letters and bases
	Survey bool   // also tell whether a label is empty, or another spelling of one
}

// encode gives the codes of a column, then its labels: integers, or offsets and letters.
func encode(c *call, a encoding) {
	if a.Layout == "integers" {
		if values := c.ints(0); values.Wide != nil {
			c.giveIntegers(text.NumberIntegers(c.job, values.Wide))
		} else {
			c.giveIntegers(text.NumberIntegers(c.job, values.Narrow))
		}
		return
	}
	column := text.NewColumn(c.job)
	switch {
	case a.Layout == "views":
		text.AddViews(column, c.bytes(0), c.bytes(1), c.ints(2).Wide)
	case c.ints(0).Wide != nil:
		text.AddStrings(column, c.ints(0).Wide, c.bytes(1))
	default:
		text.AddStrings(column, c.ints(0).Narrow, c.bytes(1))
	}
	offsets, letters := column.Labels()
	if a.Survey {
		c.info["plain"] = !hasEmpty(offsets) && text.Spellings(c.job, offsets, letters) == nil
	}
	give(c, column.Codes())
	give(c, offsets)
	give(c, letters)
}

func (c *call) giveIntegers(codes []int32, distinct []int64) {
	give(c, codes)
	give(c, distinct)
}

func hasEmpty(offsets []int64) bool {
	for k, end := range offsets[1:] {
		if end == offsets[k] {
			return true
		}
	}
	return false
}

// spellings takes distinct strings, and gives their text.Spellings. It gives no array if no two are spellings of one label.
func spellings(c *call, _ struct{}) {
	if groups := text.Spellings(c.job, c.ints(0).Wide, c.bytes(1)); groups != nil {
		give(c, groups)
	}
}
