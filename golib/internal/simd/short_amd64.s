#include "go_asm.h"
#include "textflag.h"
#include "gather_amd64.h"
#include "sort_amd64.h"

DATA places<>+0(SB)/8, $0x0807060504030201
DATA places<>+8(SB)/8, $0x100F0E0D0C0B0A09
GLOBL places<>(SB), RODATA|NOPTR, $16

// RUNS appends to the row at DI, after CX entries, the values of z whose runs end in it and are long enough.
// following is the next vector, numbers counts the lanes from 1, and every lane of before is where the
// last run before z ended. It leaves the lanes that end a run in DX.
#define RUNS(z, following, numbers, before) \
	VALIGND       $1, z, following, Z2              \
	VPCMPD        $4, Z2, z, K1                     \
	KMOVW         K1, DX                            \
	VPCOMPRESSD.Z z, K1, Z2                         \
	VPCOMPRESSD.Z numbers, K1, Z3                   \
	VALIGND       $15, before, Z3, Z4               \
	VPSUBD        Z4, Z3, Z3                        \
	VPCMPD        $2, Z3, Z12, K1                   \
	VPCOMPRESSD.Z Z2, K1, Z2                        \
	VPCOMPRESSD.Z Z3, K1, Z3                        \
	VMOVDQU32     Z2, ShortRow_Neighbors(DI)(CX*4)  \
	VMOVDQU32     Z3, ShortRow_Overlaps(DI)(CX*4)   \
	KMOVW         K1, AX                            \
	POPCNTL       AX, AX                            \
	ADDQ          AX, CX

// Equals shortRowsGo. It gathers every row before it sorts any, so that no load waits for a recent store
// and the sorts of successive rows overlap.
TEXT ·shortRowsAVX512(SB), NOSPLIT, $0-88
	MOVQ lists+0(FP), SI
	MOVQ starts+8(FP), R8
	MOVQ offsets+16(FP), R11
	MOVQ nodes_base+24(FP), R9
	MOVQ nodes_cap+40(FP), R13
	MOVL first+48(FP), AX
	VPBROADCASTD AX, Z0
	VPTERNLOGD   $0xFF, Z15, Z15, Z15
	MOVQ out_base+56(FP), DI
	MOVQ out_len+64(FP), R12
	JMP  gatherTest

gatherRow:
	MOVQ (R11), BX
	MOVQ 8(R11), R10
	XORL CX, CX

list:
	CMPQ BX, R10
	JGE  gathered
	NEXT_LIST(PREFETCHT0)

vector:
	VMOVDQU32 (DX), Z1
	VMOVDQU32 Z1, (DI)(CX*4)
	VPCMPD    $2, Z0, Z1, K1 // row <= after
	KMOVW     K1, AX
	TZCNTW    AX, AX
	ADDQ      AX, CX
	CMPQ      CX, $const_ShortSort
	JG        long
	CMPL      AX, $16
	JNE       list
	ADDQ      $64, DX
	JMP       vector

long:
	MOVL $-1, CX

gathered:
	MOVL   CX, ShortRow_Size(DI)
	VPSUBD Z15, Z0, Z0
	ADDQ   $8, R11
	ADDQ   $ShortRow__size, DI

gatherTest:
	DECQ R12
	JGE  gatherRow

	SORT_SETUP
	MOVL         s+52(FP), AX
	VPBROADCASTD AX, Z12
	VPMOVZXBD    places<>(SB), Z13
	VPXORD       Z14, Z14, Z14
	MOVQ         out_base+56(FP), DI
	MOVQ         out_len+64(FP), R12
	MOVQ         $-1, R11
	XORQ         R10, R10 // steps
	JMP          sortTest

sortRow:
	MOVLQSX   ShortRow_Size(DI), BX
	TESTQ     BX, BX
	JS        next
	ADDQ      BX, R10
	XORL      CX, CX
	BZHIQ     BX, R11, AX
	KMOVD     AX, K2
	VPBLENDMD (DI), Z15, K2, Z0
	SORT16(Z0)
	CMPQ      BX, $16
	JG        two
	RUNS(Z0, Z15, Z13, Z14)

sorted:
	MOVL CX, ShortRow_Size(DI)

next:
	ADDQ $ShortRow__size, DI

sortTest:
	DECQ R12
	JGE  sortRow
	MOVQ R10, steps+80(FP)
	VZEROUPPER
	RET

two:
	KSHIFTRD     $16, K2, K2
	VPBLENDMD    64(DI), Z15, K2, Z1
	SORT16(Z1)
	MERGE(Z0, Z1)
	RUNS(Z0, Z1, Z13, Z14)
	LEAL         1(DX)(DX*1), DX
	BSRL         DX, DX
	SUBL         $16, DX
	VPBROADCASTD DX, Z5
	RUNS(Z1, Z15, Z13, Z5)
	JMP          sorted
