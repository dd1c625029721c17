#include "go_asm.h"
#include "textflag.h"
#include "gather_amd64.h"

TEXT ·prefetchListsAVX2(SB), NOSPLIT, $0-40
	MOVQ p+0(FP), AX
	MOVQ starts+8(FP), SI
	MOVQ nodes_base+16(FP), DI
	MOVQ nodes_len+24(FP), CX
	MOVQ Postings_Rows(AX), R8
	MOVQ Postings_Low(AX), R9
	MOVQ Postings_High(AX), R10
	MOVQ Postings_Need(AX), R11
	JMP  test

node:
	MOVL       (DI)(CX*4), AX
	MOVQ       (SI)(AX*8), AX
	PREFETCHT0 (R8)(AX*4)
	PREFETCHT0 64(R8)(AX*4)
	PREFETCHT0 (R9)(AX*8)
	PREFETCHT0 64(R9)(AX*8)
	PREFETCHT0 128(R9)(AX*8)
	PREFETCHT0 (R10)(AX*8)
	PREFETCHT0 64(R10)(AX*8)
	PREFETCHT0 128(R10)(AX*8)
	PREFETCHT0 (R11)(AX*1)

test:
	DECQ CX
	JGE  node
	RET

TEXT ·prefetchRowsAVX2(SB), NOSPLIT, $0-40
	MOVQ offsets+0(FP), R8
	MOVQ members+8(FP), SI
	MOVQ rows_base+16(FP), R9
	MOVQ rows_cap+32(FP), R13
	XORQ BX, BX
	JMP  test

row:
	PREFETCH(PREFETCHT0)
	INCQ BX

test:
	CMPQ BX, rows_len+24(FP)
	JL   row
	RET
