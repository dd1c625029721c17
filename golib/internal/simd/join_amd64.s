#include "go_asm.h"
#include "textflag.h"
#include "popcount_amd64.h"

// Both equal joinGo, but for the order. A vector of entries meets the vector one further on, then two,
// and so on until no lane is still within its list. So short lists fill the lanes as well as long ones.

#define ARGUMENTS \
	MOVQ l+0(FP), AX        \
	MOVQ Lists_Low(AX), R8  \
	MOVQ Lists_High(AX), R9 \
	MOVQ Lists_Tags(AX), SI \
	MOVQ first+8(FP), BX    \
	MOVQ out+24(FP), DI     \
	XORQ CX, CX

TEXT ·joinAVX512(SB), NOSPLIT, $0-56
	ARGUMENTS
	VPTERNLOGQ $0xFF, Z15, Z15, Z15
	VPSRLQ     $24, Z15, Z14 // all but the list
	VPSRLQ     $56, Z15, Z13 // the need
	MOVL       $0x5555, AX
	KMOVW      AX, K3

entries:
	CMPQ      BX, last+16(FP)
	JGE       done
	CMPQ      CX, limit+32(FP)
	JGE       done
	VMOVDQU64 (R8)(BX*8), Z0
	VMOVDQU64 (R9)(BX*8), Z1
	VMOVDQU64 (SI)(BX*8), Z2
	VPCMPUQ   $4, Z15, Z2, K4 // entries, not end tags
	VPANDQ    Z13, Z2, Z3
	VPSLLQ    $24, Z2, Z4     // the row, above a spare half
	VPORQ     Z14, Z2, Z2     // the greatest tag of the list
	MOVQ      BX, DX
	ADDQ      $8, BX

later:
	INCQ        DX
	VMOVDQU64   (SI)(DX*8), Z5
	VPCMPUQ     $2, Z2, Z5, K4, K1
	KORTESTB    K1, K1
	JZ          entries
	VPANDQ      (R8)(DX*8), Z0, Z6
	VPANDQ      (R9)(DX*8), Z1, Z7
	VPOPCNTQ    Z6, Z6
	VPOPCNTQ    Z7, Z7
	VPADDQ      Z7, Z6, Z6
	VPANDQ      Z13, Z5, Z7
	VPMAXUQ     Z3, Z7, Z7
	VPCMPUQ     $2, Z6, Z7, K1, K1
	VPSRLQ      $8, Z5, Z5
	VPBLENDMD   Z5, Z4, K3, Z5
	VPCOMPRESSQ Z5, K1, Z5
	VMOVDQU64   Z5, (DI)(CX*8)
	KMOVB       K1, AX
	POPCNTL     AX, AX
	ADDQ        AX, CX
	JMP         later

done:
	MOVQ BX, next+40(FP)
	MOVQ CX, filled+48(FP)
	VZEROUPPER
	RET

// It takes the eight entries four at a time.
TEXT ·joinAVX2(SB), NOSPLIT, $0-56
	ARGUMENTS
	BYTEBITS_SETUP
	VPCMPEQQ Y14, Y14, Y14
	VPSRLQ   $56, Y14, Y13 // the need

entries:
	CMPQ BX, last+16(FP)
	JGE  done
	CMPQ CX, limit+32(FP)
	JGE  done
	LEAQ 8(BX), R13

half:
	CMPQ     BX, R13
	JEQ      entries
	VMOVDQU  (R8)(BX*8), Y0
	VMOVDQU  (R9)(BX*8), Y1
	VMOVDQU  (SI)(BX*8), Y2
	VPAND    Y13, Y2, Y3
	VPCMPEQQ Y14, Y2, Y4
	VPSRLQ   $40, Y2, Y2
	VPOR     Y4, Y2, Y2    // the list; an end tag's matches none
	MOVQ     BX, DX
	ADDQ     $4, BX

later:
	INCQ      DX
	VMOVDQU   (SI)(DX*8), Y11
	VPSRLQ    $40, Y11, Y4
	VPCMPEQQ  Y2, Y4, Y4
	VPTEST    Y4, Y4
	JZ        half
	VPAND     (R8)(DX*8), Y0, Y5
	VPAND     (R9)(DX*8), Y1, Y6
	BITS(Y5, Y6)
	VPAND     Y13, Y11, Y6
	VPMAXSD   Y3, Y6, Y6
	VPCMPGTQ  Y5, Y6, Y6
	VPANDN    Y4, Y6, Y6
	VMOVMSKPD Y6, AX
	TESTL     AX, AX
	JZ        later

pair:
	TZCNTL AX, R10
	LEAQ   (SI)(R10*8), R10
	MOVL   1(R10)(DX*8), R11
	MOVL   R11, (DI)(CX*8)
	MOVL   -31(R10)(BX*8), R11
	MOVL   R11, 4(DI)(CX*8)
	INCQ   CX
	BLSRL  AX, AX
	JNZ    pair
	JMP    later

done:
	MOVQ BX, next+40(FP)
	MOVQ CX, filled+48(FP)
	VZEROUPPER
	RET
