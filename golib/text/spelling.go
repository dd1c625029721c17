package text

// Finding labels that are spelt in two ways. Nearly all columns have none, so the cheapest proofs of that come first: the
// kinds of byte in the column, and then a hash of each label. Labels are compared only if two hashes are equal.

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"sync/atomic"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"slinego/golib/internal/bit"
	"slinego/golib/job"
)

const everyByte = 0x0101010101010101

// The kinds of byte.
const (
	upperByte = 1 << iota
	lowerByte
	blankByte
	dotByte
	oddByte // outside printable ASCII, or the second of two blanks
)

var kindOfByte = func() (kinds [256]uint8) {
	for b := range kinds {
		kinds[b] = uint8(upperByte*bit.Of('A' <= b && b <= 'Z') + lowerByte*bit.Of('a' <= b && b <= 'z') +
			blankByte*bit.Of(b == ' ') + dotByte*bit.Of(b == '.') + oddByte*bit.Of(b < ' ' || b >= 0x80))
	}
	return kinds
}()

// byteKinds tells which kinds of byte a text holds.
func byteKinds(text []byte) (kinds uint8) {
	rest, of := text, &kindOfByte
	for ; len(rest) >= wordBytes; rest = rest[wordBytes:] {
		kinds |= of[rest[0]] | of[rest[1]] | of[rest[2]] | of[rest[3]] | of[rest[4]] | of[rest[5]] | of[rest[6]] | of[rest[7]]
	}
	for _, b := range rest {
		kinds |= of[b]
	}
	if kinds&blankByte != 0 && bytes.Contains(text, []byte("  ")) {
		kinds |= oddByte
	}
	return kinds
}

// Spellings numbers some distinct labels. Two get the same number if they differ only in letter case, in Unicode form (NFKC),
// in blanks, in a final full stop, or as 12 and 12.0 do. It returns nil if no two do.
func Spellings(j *job.Job, offsets []int64, letters []byte) []int32 {
	n, kinds := len(offsets)-1, byteKinds(letters[offsets[0]:offsets[len(offsets)-1]])
	label := func(k int) []byte { return letters[offsets[k]:offsets[k+1]] }
	oddEnds, stops := kinds&blankByte != 0 && hasBlankEnds(offsets, letters), false
	for k := 0; k < n && !oddEnds && kinds&dotByte != 0; k++ {
		bare := withoutFinalStop(label(k))
		oddEnds, stops = hasOddEnds(bare), stops || len(bare) < len(label(k))
	}
	if kinds&oddByte == 0 && !oddEnds && !stops && kinds&(upperByte|lowerByte) != upperByte|lowerByte {
		return nil
	}
	hashes := job.Make[uint64](j, n)
	defer job.Free(j, hashes)
	j.Range(n, 8*int64(n), func(from, to int) {
		caser := cases.Fold()
		for k := from; k < to; k++ {
			text := withoutFinalStop(label(k))
			if oddEnds && hasOddEnds(text) || kinds&oddByte != 0 && byteKinds(text)&oddByte != 0 {
				text = folded(caser, label(k))
			}
			hashes[k] = caselessHash(text)
		}
	})
	if !repeats(j, hashes) {
		return nil
	}
	column, caser := NewColumn(j), cases.Fold()
	for k := range n {
		column.Add(folded(caser, label(k)), 0)
	}
	if column.Flush(); column.Distinct() == n {
		return nil
	}
	return column.Codes()
}

func folded(caser cases.Caser, label []byte) []byte {
	if byteKinds(label)&oddByte == 0 {
		label = bytes.ToLower(bytes.Trim(label, " "))
	} else {
		label = norm.NFKC.Bytes(caser.Bytes(norm.NFKC.Bytes(label)))
		label = bytes.Join(bytes.FieldsFunc(label, unicode.IsSpace), []byte(" "))
	}
	return withoutZeroFraction(bytes.TrimRight(withoutFinalStop(label), " "))
}

// withoutFinalStop leaves a label that is only a full stop as it is.
func withoutFinalStop(label []byte) []byte {
	if last := len(label) - 1; last > 0 && label[last] == '.' {
		return label[:last]
	}
	return label
}

func withoutZeroFraction(label []byte) []byte {
	whole, isFraction := bytes.CutSuffix(bytes.TrimRight(label, "0"), []byte("."))
	digits := bytes.TrimPrefix(whole, []byte("-"))
	if isFraction && len(whole)+1 < len(label) && len(digits) > 0 && len(bytes.Trim(digits, "0123456789")) == 0 {
		return whole
	}
	return label
}

// hasBlankEnds tells whether any label starts or ends with a blank.
func hasBlankEnds(offsets []int64, letters []byte) bool {
	for _, at := range offsets {
		if uint64(at) < uint64(len(letters)) && letters[at] == ' ' || uint64(at-1) < uint64(len(letters)) && letters[at-1] == ' ' {
			return true
		}
	}
	return false
}

func hasOddEnds(label []byte) bool {
	last := len(label) - 1
	return last >= 0 && (label[0] == ' ' || label[last] == ' ' ||
		label[last] == '0' && label[0] <= '9' && len(withoutZeroFraction(label)) <= last)
}

// wordAt is the first eight bytes of text, and zeros if it has fewer.
func wordAt(text []byte) uint64 {
	if len(text) >= wordBytes {
		return binary.LittleEndian.Uint64(text)
	}
	var word uint64
	if cap(text) >= wordBytes {
		word = binary.LittleEndian.Uint64(text[:wordBytes])
	} else {
		for k, b := range text {
			word |= uint64(b) << (8 * k)
		}
	}
	return word & (1<<(8*len(text)) - 1)
}

func caselessHash(text []byte) uint64 {
	hash := uint64(len(text))
	for ; len(text) > 0; text = text[min(len(text), wordBytes):] {
		high, low := bits.Mul64(hash^(wordAt(text)|0x20*everyByte), bit.Golden)
		hash = high ^ low
	}
	return hash*bit.Golden | 1
}

// repeats tells whether any hash occurs twice. Each thread takes one range of hashes, and has a table for them.
func repeats(j *job.Job, hashes []uint64) bool {
	var found atomic.Bool
	parts := uint64(min(j.Parts(4*int64(len(hashes))), 8))
	j.Parallel(int(parts), func(part int) {
		mine, count := job.Make[uint64](j, len(hashes)+1), 0
		for _, hash := range hashes {
			mine[count] = hash
			count += bit.Of(hash>>48*parts>>16 == uint64(part))
		}
		table := job.Zeros[uint64](j, 2<<bits.Len(uint(count)))
		defer job.Free(j, mine, table)
		j.Strides(0, count, func(from, to int) {
			for _, hash := range mine[from:to] {
				at := int(hash>>16) & (len(table) - 1)
				for ; table[at] != 0 && table[at] != hash; at = (at + 1) & (len(table) - 1) {
				}
				if table[at] == hash {
					found.Store(true)
				}
				table[at] = hash
			}
		})
	})
	return found.Load()
}
