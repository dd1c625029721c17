package text_test

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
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

func TestACommentMarkSkipsOnlyTheLinesThatItStarts(t *testing.T) {
	testkit.Run(t, 1, func(j *job.Job) {
		p := text.NewParser(j, text.Options{Delimiter: ',', Columns: [2]int{0, 1}, Width: 2, Comments: text.NoComments})
		p.CommentMark = "//"
		p.Feed([]byte("// \"note\n/a,//b\n //c,d\n#e,\"f\n//g\"\n//"))
		p.Finish()
		if got := append(spelled(p.Edges), spelled(p.Nodes)...); !slices.Equal(got, []string{"/a", "#e", "//b", "f\n//g"}) {
			t.Errorf("got %q", got)
		}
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
		for mode := range 60 {
			f.Add([]byte(seed), uint8(mode), uint8(k))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, mode, chunk uint8) {
		options := text.Options{Layout: text.Layout(mode % 5), Delimiter: ",\t\x00"[mode/5%3], Spaces: mode/15%2 == 1,
			Skip: int64(mode / 30 % 2), Comments: text.Comments(mode / 60 % 3), Unquoted: chunk%2 == 1, SkipEmpty: chunk%3 == 1, Columns: [2]int{0, 1}, Width: 2}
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

// Each label is a base and a way to spell it, so the right groups are known.
func TestSpellings(t *testing.T) {
	ways := [][]string{
		{"ash", "Ash", "ASH", " ash", "ash "}, {"a long name here", "A long  name here", "a long\u00a0name\there"},
		{"zo\u00eb", "zoe\u0308", "ZO\u00cb"}, {"12", "12.0", "12.000", "12.", "12.0.", "\uff11\uff12"}, {"strasse", "stra\u00dfe"},
		{"120"}, {"12.5"}, {"12.50"}, {"li k", "Li K.", "li k .", "li k. ", "li\u00a0k."}, {"AB", "AB."}, {"."}, {"ab.."},
		{"v1.0"}, {"v1"}, {"a@"}, {"a`"}, {"alongnamehere"}, {""}, {"\xff"}, {"\xfe"},
	}
	rapid.Check(t, func(t *rapid.T) {
		var want []int32
		offsets, letters, seen, groups := []int64{0}, []byte{}, map[string]bool{}, map[int]int32{}
		for _, base := range rapid.SliceOfN(rapid.IntRange(0, len(ways)-1), 0, 6).Draw(t, "bases") {
			if label := rapid.SampledFrom(ways[base]).Draw(t, "way"); !seen[label] {
				if _, known := groups[base]; !known {
					groups[base] = int32(len(groups))
				}
				seen[label], letters, want = true, append(letters, label...), append(want, groups[base])
				offsets = append(offsets, int64(len(letters)))
			}
		}
		if len(groups) == len(want) {
			want = nil
		}
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			if got := text.Spellings(j, offsets, letters); !slices.Equal(got, want) {
				t.Fatalf("%q: got %v, want %v", letters, got, want)
			}
		})
	})
}

func TestAnEndlessCellIsRefusedAtOnce(t *testing.T) {
	for _, c := range [][2]string{{"a,b\nc,", "x"}, {"a,b\nc,\"", "x,"}, {"a,b\nc,\"", "x\n"}} {
		err := job.Run(job.Options{MaxMemory: 200 << 20}, func(j *job.Job) {
			p := text.NewParser(j, text.Options{Delimiter: ',', Columns: [2]int{0, 1}, Width: 2})
			for p.Feed([]byte(c[0])); ; {
				p.Feed(bytes.Repeat([]byte(c[1]), 1<<20))
			}
		})
		if message := err.Error(); !strings.HasPrefix(message, "line 2: ") || !strings.Contains(message, "16 MiB") {
			t.Errorf("%q: %v", c, err)
		}
	}
}

// Labels around the lengths at which a key changes its kind, and enough of them for the table to grow.
func TestColumnsEqualAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		longest, spread := rapid.SampledFrom([]int{1, 9, 13, 16, 40}).Draw(t, "longest"), rapid.SampledFrom([]int64{3, 1 << 12, 1 << 62}).Draw(t, "spread")
		var labels []string
		var numbers []int64
		var letters, views []byte
		offsets := []int32{0}
		for k := range random.IntN(6000) {
			label := make([]byte, random.IntN(longest+1))
			for range min(len(label), 3) {
				label[random.IntN(len(label))] = byte(random.IntN(3))
			}
			view := binary.LittleEndian.AppendUint32(nil, uint32(len(label)))
			if view = append(view, append(slices.Clone(label), make([]byte, 12)...)[:12]...); len(label) > 12 {
				binary.LittleEndian.PutUint64(view[8:], uint64(offsets[k])<<32)
			}
			labels, letters, views = append(labels, string(label)), append(letters, label...), append(views, view...)
			offsets, numbers = append(offsets, int32(len(letters))), append(numbers, random.Int64N(spread)>>random.IntN(64)*int64(1-k%2*2))
		}
		testkit.Run(t, testkit.Vary(t), func(j *job.Job) {
			single, whole, viewed := text.NewColumn(j), text.NewColumn(j), text.NewColumn(j)
			for k := range labels {
				single.Add(letters[offsets[k]:offsets[k+1]], 1)
			}
			single.Flush()
			text.AddStrings(whole, offsets, letters)
			text.AddViews(viewed, views, letters, []int64{0})
			for _, column := range []*text.Column{single, whole, viewed} {
				if !slices.Equal(column.Codes(), numbered(labels)) || !slices.Equal(spelled(column), labels) {
					t.Fatalf("got %q", spelled(column))
				}
			}
			codes, distinct := text.NumberIntegers(j, numbers)
			for k, code := range numbered(numbers) {
				if codes[k] != code || distinct[code] != numbers[k] {
					t.Fatalf("%d has the code %d", numbers[k], codes[k])
				}
			}
		})
	})
}

func numbered[T comparable](values []T) (codes []int32) {
	known := map[T]int32{}
	for _, value := range values {
		if _, seen := known[value]; !seen {
			known[value] = int32(len(known))
		}
		codes = append(codes, known[value])
	}
	return codes
}

func TestSpellingsSeeEveryKindOfByteAtEveryPosition(t *testing.T) {
	for _, pair := range [][2]string{{"a", "A"}, {"a  b", "a b"}, {"É", "é"}, {"a\tb", "a b"}} {
		for padding := range 18 {
			first, second := strings.Repeat("0", padding)+pair[0], strings.Repeat("0", padding)+pair[1]
			testkit.Run(t, 1, func(j *job.Job) {
				offsets := []int64{0, int64(len(first)), int64(len(first + second))}
				if got := text.Spellings(j, offsets, []byte(first+second)); !slices.Equal(got, []int32{0, 0}) {
					t.Errorf("%q and %q gave %v", first, second, got)
				}
			})
		}
	}
}
