#include "textflag.h"

#define COMMON(at) MOVQ at(R8)(R10*1), AX; ANDQ at(R8)(R11*1), AX; POPCNTQ AX, AX; ADDL AX, DX

// PLACES gives where the two sketches of a pair are.
#define PLACES(at) MOVL at(SI), R10; MOVL (at+4)(SI), R11; SHLQ $6, R10; SHLQ $6, R11

// Equals the Go loop of KeepPossible. It prefetches eight pairs ahead, so pairs needs slack.
TEXT ·keepPossibleAVX2(SB), NOSPLIT, $0-48
	MOVQ sketches+0(FP), R8
	MOVQ pairs_base+8(FP), SI
	MOVQ pairs_len+16(FP), CX
	MOVQ s+32(FP), R9
	MOVQ SI, DI
	XORL BX, BX

pair:
	PLACES(64)
	PREFETCHT0 (R8)(R10*1)
	PREFETCHT0 (R8)(R11*1)
	PLACES(0)
	MOVWLZX 62(R8)(R10*1), DX
	MOVWLZX 62(R8)(R11*1), AX
	CMPL    AX, DX
	CMOVLLT AX, DX
	COMMON(0); COMMON(8); COMMON(16); COMMON(24); COMMON(32); COMMON(40); COMMON(48)
	MOVQ    56(R8)(R10*1), AX
	ANDQ    56(R8)(R11*1), AX
	SHLQ    $16, AX
	POPCNTQ AX, AX
	ADDL    AX, DX
	MOVQ    (SI), AX
	MOVQ    AX, (DI)(BX*8)
	CMPQ    DX, R9
	SBBQ    $-1, BX
	ADDQ    $8, SI
	DECQ    CX
	JNZ     pair
	MOVQ    BX, kept+40(FP)
	RET
