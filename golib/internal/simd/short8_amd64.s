#include "go_asm.h"
#include "textflag.h"
#include "gather_amd64.h"
#include "sort8_amd64.h"

DATA lanes<>+0(SB)/8, $0x0007060504030201  // each lane's next
DATA lanes<>+8(SB)/8, $0x0605040302010000  // and the one before it
GLOBL lanes<>(SB), RODATA|NOPTR, $16

// WHOLE loads a vector of a row that is padded already.
#define WHOLE(from, n, y) VMOVDQU (32*n)(from), y

// Equals shortRowsGo, in the two phases of shortRowsAVX512. The rows are chained by the vectors that they fill, and
// sorted chain by chain, so that no branch is mispredicted. The frame has a sorted row, and then the chains' heads.
TEXT ·shortRowsAVX2(SB), NOSPLIT, $176-88
	MOVQ lists+0(FP), SI
	MOVQ starts+8(FP), R8
	MOVQ offsets+16(FP), R11
	MOVQ nodes_base+24(FP), R9
	MOVQ nodes_cap+40(FP), R13
	MOVL first+48(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0
	VPCMPEQD     Y14, Y14, Y14
	MOVQ out_base+56(FP), DI
	MOVQ out_len+64(FP), R12
	VPXOR   X1, X1, X1
	VMOVDQU Y1, 144(SP)
	XORL R14, R14 // steps
	JMP  gatherTest

gatherRow:
	MOVQ (R11), BX
	MOVQ 8(R11), R10
	XORL CX, CX

list:
	CMPQ BX, R10
	JGE  gathered
	NEXT_LIST(PREFETCHNTA)

vector:
	VMOVDQU   (DX), Y1
	VMOVDQU   Y1, (DI)(CX*4)
	VPCMPGTD  Y0, Y1, Y1
	VMOVMSKPS Y1, AX
	NOTL      AX
	TZCNTL    AX, AX
	ADDQ      AX, CX
	CMPQ      CX, $const_ShortSort
	JG        long
	CMPL      AX, $8
	JNE       list
	ADDQ      $32, DX
	JMP       vector

long:
	MOVL $-1, CX
	JMP  next

gathered:
	ADDQ    CX, R14
	VMOVDQU Y14, (DI)(CX*4)
	VMOVDQU Y14, 32(DI)(CX*4)
	LEAL    7(CX), AX
	SHRL    $3, AX
	MOVQ    136(SP)(AX*8), DX
	MOVQ    DX, ShortRow_Chain(DI)
	MOVQ    DI, 136(SP)(AX*8)

next:
	MOVL   CX, ShortRow_Size(DI)
	VPSUBD Y14, Y0, Y0
	ADDQ   $8, R11
	ADDQ   $ShortRow__size, DI

gatherTest:
	DECQ R12
	JGE  gatherRow

	MOVL         s+52(FP), AX
	VMOVD        AX, X12
	VPBROADCASTD X12, Y12
	VPADDD       Y14, Y12, Y12
	VPMOVZXBD    lanes<>+0(SB), Y10
	VPMOVZXBD    lanes<>+8(SB), Y11
	LEAQ         ·setBits(SB), R8
	MOVQ         R14, steps+80(FP)
	MOVL         s+52(FP), R10
	XORL         BX, BX // values in the chain's rows, with their padding

chain:
	ADDL $8, BX
	CMPL BX, $const_ShortSort
	JG   done
	MOVQ 136(SP)(BX*1), DI
	JMP  sortTest

sortRow:
	SORT_TO_STACK(WHOLE, DI)
	XORL    CX, CX   // runs kept
	XORL    SI, SI   // values done
	MOVL    $-1, R9  // the lane where the last run ended, counted from this vector

runs:
	VMOVDQU      (SP)(SI*4), Y0
	VPBROADCASTD 32(SP)(SI*4), Y2
	VPERMD       Y0, Y10, Y1
	VPBLENDD     $0x80, Y2, Y1, Y1
	VPCMPEQD     Y0, Y1, Y1
	VMOVMSKPS    Y1, DX
	XORL         $0xFF, DX         // the lanes that end a run
	VPMOVZXBD    (R8)(DX*8), Y1
	VMOVD        R9, X3
	VPERMD       Y1, Y11, Y2
	VPBLENDD     $0x01, Y3, Y2, Y2
	VPSUBD       Y2, Y1, Y2        // their lengths
	VPERMD       Y0, Y1, Y0
	POPCNTL      DX, AX
	CMPL         R10, $1
	JEQ          kept
	VPCMPGTD     Y12, Y2, Y3
	VMOVMSKPS    Y3, R11
	BZHIL        AX, R11, AX
	VPMOVZXBD    (R8)(AX*8), Y3
	VPERMD       Y0, Y3, Y0
	VPERMD       Y2, Y3, Y2
	POPCNTL      AX, AX

kept:
	VMOVDQU Y0, ShortRow_Neighbors(DI)(CX*4)
	VMOVDQU Y2, ShortRow_Overlaps(DI)(CX*4)
	ADDQ    AX, CX
	ADDQ    $8, SI
	CMPQ    SI, BX
	JGE     sorted
	BSRL    DX, DX
	CMOVLNE DX, R9
	SUBL    $8, R9
	JMP     runs

sorted:
	MOVL CX, ShortRow_Size(DI)
	MOVQ ShortRow_Chain(DI), DI

sortTest:
	TESTQ DI, DI
	JNZ   sortRow
	JMP   chain

done:
	VZEROUPPER
	RET
