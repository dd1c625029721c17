#include "go_asm.h"
#include "textflag.h"

#define SCAN        R13
#define VECTOR      SI  // the current tile's, in column 0
#define STRIDE      R8  // in bytes
#define COLUMN      R9  // points into the list of columns
#define LEFT        CX  // columns of the current tile, after the current group
#define GROUP_LEFT  DX  // columns of the current group
#define COUNTS      DI  // the current tile's
#define DONE        R10
#define HITS        R11
#define FILLED      R12
// Y0 to Y7 have the tile's 256 sums.
#define ONES        Y8
#define TWOS        Y9
#define FOURS       Y10
#define EIGHTS      Y11
#define CARRY       Y12
#define LOW_NIBBLES Y15

// The frame has a copy of the sums, a bit for each that reaches the threshold, and three constant vectors.
#define SUMS      0
#define REACHED   256
#define LOW_BITS  288 // of each two
#define LOW_PAIRS 320 // of each four bits
#define LEAST     352

#define BROADCAST VMOVD AX, X15; VPBROADCASTB X15, Y15
#define EACH_SUM(do) do(0, Y0); do(1, Y1); do(2, Y2); do(3, Y3); do(4, Y4); do(5, Y5); do(6, Y6); do(7, Y7)
#define LOAD(k, y)   VMOVDQU (32*k)(COUNTS), y
#define STORE(k, y)  VMOVDQU y, (32*k)(COUNTS)
#define CLEAR(k, y)  VMOVDQU Y14, (32*k)(COUNTS)

// A sum is at least LEAST just where max(sum, LEAST) is the sum.
#define COMPARE(y)   VPMAXUB LEAST(SP), y, Y13; VPCMPEQB y, Y13, Y13; VPMOVMSKB Y13, AX
#define SPILL(k, y)  VMOVDQU y, (SUMS+32*k)(SP)

// NEXT_COLUMN reads the tile's vector in the next column. It prefetches, since the processor cannot track so many streams.
#define NEXT_COLUMN(y) MOVL (COLUMN), AX; ADDQ $4, COLUMN; IMULQ STRIDE, AX; VMOVDQU (VECTOR)(AX*1), y; PREFETCHT0 128(VECTOR)(AX*1)

// SWAP equals swapBits.
#define SWAP(a, b, places, mask) \
	VPSRLQ $places, a, Y13; VPXOR b, Y13, Y13; VPAND mask(SP), Y13, Y13; VPXOR Y13, b, b; VPSLLQ $places, Y13, Y13; VPXOR Y13, a, a

#define ADD_NIBBLES(y, low, high) \
	VPAND LOW_NIBBLES, y, Y13; VPADDB Y13, low, low; VPSRLQ $4, y, y; VPAND LOW_NIBBLES, y, y; VPADDB y, high, high

// Equals ScanColumns.
TEXT ·scanColumnsAVX2(SB), NOSPLIT, $384-72
	MOVQ    scan+0(FP), SCAN
	MOVQ    ColumnScan_Matrix(SCAN), VECTOR
	MOVQ    ColumnScan_Stride(SCAN), STRIDE
	SHLQ    $5, STRIDE
	MOVQ    counts_base+8(FP), COUNTS
	MOVQ    hits_base+32(FP), HITS
	XORQ    DONE, DONE
	XORQ    FILLED, FILLED
	MOVBLZX ColumnScan_Least(SCAN), AX; BROADCAST; VMOVDQU Y15, LEAST(SP)
	MOVL    $0x55, AX; BROADCAST; VMOVDQU Y15, LOW_BITS(SP)
	MOVL    $0x33, AX; BROADCAST; VMOVDQU Y15, LOW_PAIRS(SP)
	MOVL    $0x0F, AX; BROADCAST
	JMP     room

tile:
	EACH_SUM(LOAD)
	MOVQ  ColumnScan_Columns(SCAN), COLUMN
	MOVQ  (ColumnScan_Columns+8)(SCAN), LEFT
	TESTQ LEFT, LEFT
	JZ    summed

group:
	MOVL    $const_columnsPerNibble, GROUP_LEFT
	CMPQ    LEFT, GROUP_LEFT
	CMOVQLT LEFT, GROUP_LEFT
	SUBQ    GROUP_LEFT, LEFT
	VPXOR   ONES, ONES, ONES; VPXOR TWOS, TWOS, TWOS; VPXOR FOURS, FOURS, FOURS; VPXOR EIGHTS, EIGHTS, EIGHTS
	TESTQ   $1, GROUP_LEFT
	JZ      pair
	NEXT_COLUMN(ONES)
	DECQ    GROUP_LEFT
	JZ      transpose

pair:
	// A full adder takes two columns into ONES, and its carry ripples through the other planes.
	NEXT_COLUMN(Y13); NEXT_COLUMN(Y14)
	VPXOR Y13, Y14, Y14; VPXOR ONES, Y13, CARRY; VPXOR Y14, ONES, ONES; VPAND Y14, CARRY, CARRY; VPXOR Y13, CARRY, CARRY
	VPXOR CARRY, TWOS, TWOS; VPANDN CARRY, TWOS, CARRY
	VPXOR CARRY, FOURS, FOURS; VPANDN CARRY, FOURS, CARRY
	VPOR  CARRY, EIGHTS, EIGHTS
	SUBQ  $2, GROUP_LEFT
	JNZ   pair

transpose:
	SWAP(ONES, TWOS, 1, LOW_BITS); SWAP(FOURS, EIGHTS, 1, LOW_BITS)
	SWAP(ONES, FOURS, 2, LOW_PAIRS); SWAP(TWOS, EIGHTS, 2, LOW_PAIRS)
	ADD_NIBBLES(ONES, Y0, Y4); ADD_NIBBLES(TWOS, Y1, Y5); ADD_NIBBLES(FOURS, Y2, Y6); ADD_NIBBLES(EIGHTS, Y3, Y7)
	TESTQ LEFT, LEFT
	JNZ   group

summed:
	CMPB ColumnScan_Keep(SCAN), $0
	JNE  keep
	VPXOR Y14, Y14, Y14
	EACH_SUM(CLEAR)

highest:
	// Few tiles have a hit, so only the highest sum of each byte position is compared at first.
	VPMAXUB Y0, Y1, Y8; VPMAXUB Y2, Y3, Y9; VPMAXUB Y4, Y5, Y10; VPMAXUB Y6, Y7, Y11
	VPMAXUB Y8, Y9, Y8; VPMAXUB Y10, Y11, Y10; VPMAXUB Y8, Y10, Y8
	COMPARE(Y8)
	ADDQ    $32, VECTOR
	ADDQ    $256, COUNTS
	INCQ    DONE
	TESTL   AX, AX
	JNZ     list

more:
	MOVQ counts_len+16(FP), AX
	SHRQ $8, AX
	CMPQ DONE, AX
	JLT  tile

done:
	MOVQ DONE, done+56(FP)
	MOVQ FILLED, filled+64(FP)
	VZEROUPPER
	RET

keep:
	EACH_SUM(STORE)
	JMP highest

#undef LEFT
#undef GROUP_LEFT
#undef COLUMN
#define WORDS CX // a bit for each word of REACHED that is not zero
#define BITS  DX // of the current word, not yet listed
#define BASE  R9 // the lane of its first bit
#define ROW   R14 // of the tile's first lane
#define REACHED_WORD(k, low, high) \
	COMPARE(high); MOVQ AX, BX; SHLQ $32, BX; COMPARE(low); ORQ BX, AX; MOVQ AX, (REACHED+8*k)(SP); NEGQ AX; ADCL WORDS, WORDS

list:
	EACH_SUM(SPILL)
	XORL WORDS, WORDS
	REACHED_WORD(3, Y6, Y7); REACHED_WORD(2, Y4, Y5); REACHED_WORD(1, Y2, Y3); REACHED_WORD(0, Y0, Y1)
	LEAQ -1(DONE), ROW
	SHLL $8, ROW
	ADDL ColumnScan_First(SCAN), ROW

word:
	TZCNTL WORDS, BASE
	MOVQ   REACHED(SP)(BASE*8), BITS
	SHLL   $6, BASE

hit:
	TZCNTQ  BITS, AX
	ADDL    BASE, AX
	MOVBLZX SUMS(SP)(AX*1), BX
	ADDL    ROW, AX
	MOVL    AX, RowCount_Row(HITS)(FILLED*8)
	MOVL    BX, RowCount_Count(HITS)(FILLED*8)
	INCQ    FILLED
	BLSRQ   BITS, BITS
	JNZ     hit
	BLSRL   WORDS, WORDS
	JNZ     word

room:
	LEAQ 256(FILLED), AX
	CMPQ AX, hits_len+40(FP)
	JLE  more
	JMP  done
