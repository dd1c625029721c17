package text_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"slinego/golib/internal/testkit"
	"slinego/golib/job"
	"slinego/golib/text"
)

func spelled(c *text.Column) (labels []string) {
	offsets, letters := c.Labels()
	for _, code := range c.Codes() {
		labels = append(labels, string(letters[offsets[code]:offsets[code+1]]))
	}
	return labels
}

func parse(j *job.Job, data []byte, options text.Options, chunk int) *text.Parser {
	p := text.NewParser(j, options)
	for piece := range slices.Chunk(data, chunk) {
		p.Feed(piece)
	}
	p.Finish()
	return p
}

func TestReadsWhatEncodingCSVWrites(t *testing.T) {
	label := rapid.StringMatching(`[ab"é,;]([ab"é,;# \n\t]{0,9}[ab"])?`)
	rapid.Check(t, func(t *rapid.T) {
		edges := rapid.SliceOfN(label, 0, 300).Draw(t, "edges")
		nodes := rapid.SliceOfN(label, len(edges), len(edges)).Draw(t, "nodes")
		var file bytes.Buffer
		writer := csv.NewWriter(&file)
		writer.Comma = rapid.SampledFrom([]rune(",;\t")).Draw(t, "delimiter")
		for k := range edges {
			_ = writer.Write([]string{nodes[k], "", edges[k]})
		}
		writer.Flush()
		testkit.Run(t, 1, func(j *job.Job) {
			options := text.Options{Delimiter: byte(writer.Comma), Columns: [2]int{2, 0}, Width: 3}
			p := parse(j, file.Bytes(), options, rapid.IntRange(1, 500).Draw(t, "chunk"))
			if !slices.Equal(spelled(p.Edges), edges) || !slices.Equal(spelled(p.Nodes), nodes) ||
				p.Edges.Distinct() != len(slices.Compact(slices.Sorted(slices.Values(edges)))) {
				t.Fatalf("got %q and %q", spelled(p.Edges), spelled(p.Nodes))
			}
		})
	})
}

func TestIntegersMustBePlain(t *testing.T) {
	for label, plain := range map[string]bool{"0": true, "-12": true, "9223372036854775807": true, "007": false, "+1": false,
		"-0": false, "1.0": false, "1e3": false, "1_0": false, "9223372036854775808": false} {
		testkit.Run(t, 1, func(j *job.Job) {
			if p := parse(j, []byte("5 "+label), text.Options{Layout: text.Lists, Spaces: true}, 9); (p.Nodes.Integers() != nil) != plain {
				t.Errorf("%s", label)
			}
		})
	}
}

// Any bytes give a result or an error with a line, and the same one however they are cut.
func FuzzParser(f *testing.F) {
	for k, seed := range []string{"a,b\r\n\"c\"\"\",d\r#x,y\n", "1 2\t3\n\n% c\n4,5,", "n\td\tg\th\nm\t\n", "1 2e3\n-4 x", "\"a\n\" \"b\"c", "a,\x00"} {
		for mode := range 48 {
			f.Add([]byte(seed), uint8(mode), uint8(k))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, mode, chunk uint8) {
		options := text.Options{Layout: text.Layout(mode % 4), Delimiter: ",\t\x00"[mode/4%3], Spaces: mode/12%2 == 1,
			Skip: int64(mode / 24 % 2), Comments: text.Comments(mode / 48 % 3), Columns: [2]int{0, 1}, Width: 2}
		outcome := func(chunk int) (result string) {
			err := job.Run(job.Options{}, func(j *job.Job) {
				p := parse(j, data, options, chunk)
				numbers, lines := p.Numbers()
				result = fmt.Sprint(spelled(p.Edges), spelled(p.Nodes), p.Sizes(), numbers, lines, p.Doubtful, p.Ragged, p.Nodes.Integers())
			})
			if input := job.InputError(""); err != nil && (!errors.As(err, &input) || !strings.HasPrefix(err.Error(), "line ")) {
				t.Fatal(err)
			}
			return fmt.Sprint(result, err)
		}
		if whole, pieces := outcome(len(data)+1), outcome(int(chunk)+1); whole != pieces {
			t.Fatalf("%s\n%s", whole, pieces)
		}
	})
}
