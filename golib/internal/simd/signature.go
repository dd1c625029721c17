package simd

import "math/bits"

// SignatureBits is the width of a Signature.
const SignatureBits = 128

// Signature has bit (rank mod 128) of each of some nodes.
type Signature struct{ Low, High uint64 }

// SignatureOf is the signature of the nodes with the given ranks.
func SignatureOf(ranks []int32) (s Signature) {
	for _, rank := range ranks {
		s = s.With(rank)
	}
	return s
}

// With adds a node.
func (s Signature) With(rank int32) Signature {
	bit, isHigh := uint64(1)<<(rank&63), -uint64(rank>>6&1)
	return Signature{s.Low | bit&^isHigh, s.High | bit&isHigh}
}

// Common is the number of bits that are in both.
func (s Signature) Common(other Signature) int {
	return bits.OnesCount64(s.Low&other.Low) + bits.OnesCount64(s.High&other.High)
}

// Needed is the fewest bits that are covered by any common of the signature's nodes, which are so many.
func (s Signature) Needed(common, nodes int) int { return max(0, common-(nodes-s.Common(s))) }
