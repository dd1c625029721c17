#include "go_asm.h"
#include "textflag.h"

#define tile    R15
#define table   SI
#define hit     DI
#define list    R9  // of rows
#define index   R10 // in that list
#define last    R11 // index
#define nodes   R8  // the row's next eight
#define ahead   R14 // the eight whose vectors are fetched meanwhile
#define left    CX  // nodes
#define depth   DX  // bytes of Hit.high in use
#define vectors R12 // read so far
#define hitsEnd R13

// Y0 to Y7 are the low eight planes of the counters.
#define borrowed Y8 // the lanes that are out, or that have borrowed from Hit.high since it was last brought up to date
#define out      Y9
#define allOnes  Y15

// ADD is a carry-save adder: it adds a and b to sum, and leaves the carry in a.
#define ADD(sum, a, b) VPXOR b, a, Y13; VPXOR sum, a, Y14; VPXOR Y13, sum, sum; VPAND Y13, Y14, Y14; VPXOR Y14, a, a

// PAIR adds the vectors of nodes k and k+1 to plane 0. The rotation multiplies a node by the 32 bytes of a vector.
#define PAIR(k, carry) \
	RORXL $27, (4*k)(ahead), AX; RORXL $27, (4*k+4)(ahead), BX \
	PREFETCHT0 (table)(AX*1); PREFETCHT0 (table)(BX*1)          \
	RORXL $27, (4*k)(nodes), AX; RORXL $27, (4*k+4)(nodes), BX \
	VMOVDQU (table)(AX*1), carry                                \
	ADD(Y0, carry, (table)(BX*1))

// SUBTRACT takes Y10 from a plane, and leaves there the borrow from the next.
#define SUBTRACT(plane) VPXOR Y10, plane, plane; VPAND plane, Y10, Y10

// SPREAD fills a plane with the top bit of the bytes of Y10, and moves the next bit up. Y11 is zero.
#define SPREAD(plane) VPCMPGTB Y10, Y11, plane; VPADDB Y10, Y10, Y10

// SWAP exchanges the bits of b under the mask Y10 with those of a that lie so many places higher.
#define SWAP(a, b, places) VPSRLQ $places, a, Y11; VPXOR b, Y11, Y11; VPAND Y10, Y11, Y11; VPXOR Y11, b, b; VPSLLQ $places, Y11, Y11; VPXOR Y11, a, a
#define MASK(bytes) MOVL $bytes, AX; VMOVD AX, X10; VPBROADCASTB X10, Y10

// The frame starts with a row's last nodes. Then a hit has a bit for each open lane, and a byte for each counter.
#define OPEN     32
#define COUNTERS 64

// SAVE stores 32 lanes. They are open by the top bits of the bytes of Y10, and it moves the next bits up.
#define SAVE(k, counters) VMOVDQU counters, (COUNTERS+32*k)(SP); VPMOVMSKB Y10, AX; MOVL AX, (OPEN+4*k)(SP); VPADDB Y10, Y10, Y10

// AHEAD leaves in AX the byte offset of the TileRow that comes so many places later, or of the last.
#define AHEAD(places) LEAQ places(index), AX; CMPQ AX, last; CMOVQGT last, AX; MOVL (list)(AX*4), AX; SHLQ $4, AX

// Equals ProbeTile.
TEXT ·probeTileAVX2(SB), NOSPLIT, $320-96
	MOVQ     t+0(FP), tile
	MOVQ     rows_base+8(FP), list
	MOVQ     rows_len+16(FP), last
	MOVQ     hits_base+48(FP), hit
	MOVQ     hits_len+56(FP), hitsEnd
	IMULQ    $Hit__size, hitsEnd
	ADDQ     hit, hitsEnd
	MOVQ     Tile_Table(tile), table
	DECQ     last
	XORL     index, index
	XORL     vectors, vectors
	VPCMPEQD allOnes, allOnes, allOnes

row:
	// The rows may lie far apart, so fetch those to come.
	MOVQ       Tile_Rows(tile), BX
	MOVQ       Tile_Members(tile), nodes
	AHEAD(16)
	PREFETCHT0 (BX)(AX*1)
	AHEAD(8)
	MOVQ       TileRow_Start(BX)(AX*1), AX
	PREFETCHT0 (nodes)(AX*4)
	PREFETCHT0 60(nodes)(AX*4)
	AHEAD(2)
	MOVQ       TileRow_Start(BX)(AX*1), AX
	LEAQ       (nodes)(AX*4), ahead

	// Every counter starts at the row's size less its need.
	MOVL         (list)(index*4), AX
	SHLQ         $4, AX
	ADDQ         AX, BX
	MOVQ         TileRow_Start(BX), AX
	LEAQ         (nodes)(AX*4), nodes
	MOVL         TileRow_Size(BX), left
	LEAQ         128(nodes), AX
	CMPL         left, $56
	CMOVQGT      AX, ahead
	MOVL         TileRow_Class(BX), AX
	MOVQ         Tile_Needs(tile), BX
	MOVL         (BX)(AX*4), AX
	MOVL         AX, Hit_Need(hit)
	MOVL         left, BX
	SUBL         AX, BX
	JLT          next
	VMOVD        BX, X10
	VPBROADCASTB X10, Y10
	VPXOR        X11, X11, X11
	SPREAD(Y7); SPREAD(Y6); SPREAD(Y5); SPREAD(Y4); SPREAD(Y3); SPREAD(Y2); SPREAD(Y1); SPREAD(Y0)
	MOVQ         stride+40(FP), AX
	IMULQ        index, AX
	SHLQ         $5, AX
	ADDQ         closed+32(FP), AX
	VMOVDQU      (AX), out
	VMOVDQA      out, borrowed
	XORL         depth, depth
	SHRL         $8, BX
	JZ           more

highPlane:
	SHRL         $1, BX
	SBBL         AX, AX
	VMOVD        AX, X10
	VPBROADCASTD X10, Y10
	VMOVDQU      Y10, Hit_high(hit)(depth*1)
	ADDL         $32, depth
	TESTL        BX, BX
	JNZ          highPlane

more:
	CMPL  left, $8
	JGE   eight
	TESTL left, left
	JZ    found

	// Node 0, which is in every lane, fills up the last eight.
	VMOVD        left, X10
	VPBROADCASTD X10, Y10
	VPMOVZXBD    ·ascending(SB), Y11
	VPCMPGTD     Y11, Y10, Y10
	VPAND        (nodes), Y10, Y10
	VMOVDQU      Y10, (SP)
	MOVQ         SP, nodes
	MOVL         $8, left

eight:
	PAIR(0, Y10)
	PAIR(2, Y11)
	ADD(Y1, Y10, Y11)
	PAIR(4, Y11)
	PAIR(6, Y12)
	ADD(Y1, Y11, Y12)
	ADD(Y2, Y10, Y11)
	VPXOR  allOnes, Y10, Y10
	SUBTRACT(Y3); SUBTRACT(Y4); SUBTRACT(Y5); SUBTRACT(Y6); SUBTRACT(Y7)
	VPOR   Y10, borrowed, borrowed
	ADDQ   $32, nodes
	ADDQ   $32, ahead
	ADDQ   $8, vectors
	SUBL   $8, left
	VPTEST allOnes, borrowed
	JCS    settle
	TESTL  $0xF8, left
	JNZ    eight

	// A lane borrows at most once in 256 nodes, so the high planes can wait that long.
settle:
	TESTL depth, depth
	JZ    settled
	XORL  AX, AX

ripple:
	VPXOR   Hit_high(hit)(AX*1), borrowed, Y10
	VMOVDQU Y10, Hit_high(hit)(AX*1)
	VPAND   Y10, borrowed, borrowed
	ADDL    $32, AX
	CMPL    AX, depth
	JLT     ripple
	VPOR    borrowed, out, out
	VMOVDQA out, borrowed

settled:
	VPTEST allOnes, borrowed
	JCC    more

next:
	INCQ index
	CMPQ index, last
	JLE  row

done:
	MOVQ index, done+72(FP)
	MOVQ hit, AX
	SUBQ hits_base+48(FP), AX
	XORL DX, DX
	MOVL $Hit__size, BX
	DIVL BX
	MOVQ AX, filled+80(FP)
	MOVQ vectors, steps+88(FP)
	VZEROUPPER
	RET

found:
	// Transposing each 8 by 8 bits turns the planes into a byte for each lane.
	MASK(0x55); SWAP(Y0, Y1, 1); SWAP(Y2, Y3, 1); SWAP(Y4, Y5, 1); SWAP(Y6, Y7, 1)
	MASK(0x33); SWAP(Y0, Y2, 2); SWAP(Y1, Y3, 2); SWAP(Y4, Y6, 2); SWAP(Y5, Y7, 2)
	MASK(0x0F); SWAP(Y0, Y4, 4); SWAP(Y1, Y5, 4); SWAP(Y2, Y6, 4); SWAP(Y3, Y7, 4)
	VPXOR allOnes, borrowed, Y10
	SAVE(7, Y7); SAVE(6, Y6); SAVE(5, Y5); SAVE(4, Y4); SAVE(3, Y3); SAVE(2, Y2); SAVE(1, Y1); SAVE(0, Y0)
	MOVL  index, Hit_Index(hit)
	SHRL  $5, depth
	MOVL  depth, Hit_depth(hit)

	// List the open lanes, eight at a time. DX has a bit for each eight that has some, and CX counts them.
	VPBROADCASTD Hit_Need(hit), Y0
	VPXOR        X1, X1, X1
	VPCMPEQB     OPEN(SP), Y1, Y1
	VPMOVMSKB    Y1, DX
	NOTL         DX
	XORL         CX, CX
	LEAQ         ·setBits(SB), R8

listEight:
	TZCNTL       DX, AX
	MOVBLZX      OPEN(SP)(AX*1), BX
	VMOVQ        (R8)(BX*8), X1
	SHLL         $3, AX
	VMOVQ        COUNTERS(SP)(AX*1), X2
	VPSHUFB      X1, X2, X2
	VPMOVZXBD    X2, Y2
	VPADDD       Y0, Y2, Y2
	VMOVDQU      Y2, Hit_Overlaps(hit)(CX*4)
	VMOVD        AX, X2
	VPBROADCASTB X2, X2
	VPADDB       X2, X1, X1
	VMOVQ        X1, Hit_Lanes(hit)(CX*1)
	POPCNTL      BX, BX
	ADDL         BX, CX
	BLSRL        DX, DX
	JNZ          listEight
	MOVL         CX, Hit_Count(hit)
	ADDQ         $Hit__size, hit
	CMPQ         hit, hitsEnd
	JCS          next
	INCQ         index
	JMP          done
