#include "go_asm.h"
#include "textflag.h"
#include "popcount_amd64.h"
#include "unrolled_amd64.h"

// Equals censusGo. It is scalar, and only drops the bounds checks.
TEXT ·censusAVX2(SB), NOSPLIT, $0-48
	MOVQ counts+0(FP), DI
	MOVQ values_base+8(FP), SI
	MOVQ values_len+16(FP), CX
	MOVQ spills+32(FP), R8
	LEAQ (SI)(CX*4), SI
	XORQ BX, BX
	NEGQ CX
	JZ   done

value:
	MOVL (SI)(CX*4), AX
	INCB (DI)(AX*1)
	JZ   spill

next:
	INCQ CX
	JNZ  value

done:
	MOVQ BX, spilled+40(FP)
	RET

spill:
	MOVB $(256-const_Spill), (DI)(AX*1)
	MOVL AX, (R8)(BX*4)
	INCQ BX
	JMP  next

#define MARK(at) SHRXL DX, at(SI), AX; MOVB $1, (DI)(AX*1)

// Equals markGo, likewise.
TEXT ·markAVX2(SB), NOSPLIT, $0-40
	MOVQ marks+0(FP), DI
	MOVQ words_base+8(FP), SI
	MOVQ words_len+16(FP), CX
	MOVQ shift+32(FP), DX
	UNROLLED(MARK)
	RET

// TWO_WORDS loads the words of two values into x.
#define TWO_WORDS(first, x) \
	MOVL    (4*first)(SI), AX   \
	MOVL    (4*first+4)(SI), DX \
	SHRL    $5, AX              \
	SHRL    $5, DX              \
	VMOVQ   (R8)(AX*8), x       \
	VMOVHPS (R8)(DX*8), x, x

// Equals keepGo. Before AVX-512 gathering is slow on many processors, so it loads the words one by one.
TEXT ·keepAVX2(SB), NOSPLIT, $0-56
	MOVQ set+0(FP), R8
	MOVQ values_base+8(FP), SI
	MOVQ values_len+16(FP), CX
	MOVQ out+32(FP), DI
	MOVQ keptUpTo+40(FP), R9
	XORQ BX, BX
	BYTEBITS_SETUP
	LEAQ     ·setBits(SB), R10
	LEAQ     ·bitsUpTo(SB), R11
	VPCMPEQD Y15, Y15, Y15
	VPSRLD   $27, Y15, Y14 // 31
	VPABSB   Y15, Y13      // bytes of one
	VPABSW   Y15, Y12      // and words
	JMP      test

vector:
	TWO_WORDS(0, X0); TWO_WORDS(2, X1); TWO_WORDS(4, X2); TWO_WORDS(6, X3)
	VINSERTI128  $1, X2, Y0, Y0
	VINSERTI128  $1, X3, Y1, Y1
	VSHUFPS      $0xDD, Y1, Y0, Y2 // Before
	VSHUFPS      $0x88, Y1, Y0, Y0 // Bits
	VPXOR        (SI), Y15, Y1
	VPAND        Y14, Y1, Y1
	VPSLLVD      Y1, Y0, Y0
	VMOVMSKPS    Y0, AX
	BYTEBITS(Y0)
	VPMADDUBSW   Y13, Y0, Y0
	VPMADDWD     Y12, Y0, Y0
	VPADDD       Y15, Y2, Y2
	VPADDD       Y2, Y0, Y0
	VPMOVZXBD    (R10)(AX*8), Y1
	VPERMD       Y0, Y1, Y0
	VMOVDQU      Y0, (DI)(BX*4)
	VMOVD        BX, X1
	VPBROADCASTW X1, X1
	VPMOVZXBW    (R11)(AX*8), X2
	VPADDW       X1, X2, X2
	VMOVDQU      X2, (R9)
	POPCNTL      AX, AX
	ADDQ         AX, BX
	ADDQ         $32, SI
	ADDQ         $16, R9

test:
	SUBQ $8, CX
	JGE  vector
	VZEROUPPER
	ADDQ $8, CX
	LEAQ (SI)(CX*4), SI
	LEAQ (R9)(CX*2), R9
	NEGQ CX
	JZ   done

value:
	MOVL    (SI)(CX*4), AX
	MOVL    AX, DX
	SHRL    $5, DX
	MOVL    RankedWord_Bits(R8)(DX*8), R10
	ANDL    $31, AX
	BZHIL   AX, R10, R11
	POPCNTL R11, R11
	ADDL    RankedWord_Before(R8)(DX*8), R11
	MOVL    R11, (DI)(BX*4)
	BTL     AX, R10
	ADCL    $0, BX
	MOVW    BX, (R9)(CX*2)
	INCQ    CX
	JNZ     value

done:
	MOVQ    BX, kept+48(FP)
	RET

// LANES sets K1 to the first CX lanes, or all 16. R13 is all ones, and R14 is 16.
#define LANES \
	MOVQ    R14, AX     \
	CMPQ    CX, R14     \
	CMOVQLT CX, AX      \
	BZHIL   AX, R13, AX \
	KMOVW   AX, K1

// Equals keepGo.
TEXT ·keepAVX512(SB), NOSPLIT, $0-56
	MOVQ set+0(FP), R8
	MOVQ values_base+8(FP), SI
	MOVQ values_len+16(FP), CX
	MOVQ out+32(FP), DI
	MOVQ keptUpTo+40(FP), R9
	MOVQ $-1, R13
	MOVQ $16, R14
	XORQ BX, BX
	VPBROADCASTD R13, Z15
	VPSRLD       $31, Z15, Z14 // ones
	VPMOVZXBD    ·ascending(SB), Z13
	VPADDD       Z14, Z14, Z11
	VPSLLVD      Z13, Z11, Z11
	VPADDD       Z15, Z11, Z11 // the bits up to each lane's own
	VPADDD       Z13, Z13, Z12 // the even elements of two vectors
	VPADDD       Z14, Z12, Z13 // the odd ones
	VPSRLD       $27, Z15, Z10 // 31

vector:
	LANES
	VMOVDQU32.Z   (SI), K1, Z0
	VPSRLD        $5, Z0, Z1
	VEXTRACTI64X4 $1, Z1, Y2
	KXNORB        K0, K0, K2
	KXNORB        K0, K0, K3
	VPXOR         X3, X3, X3
	VPXOR         X4, X4, X4
	VPGATHERDQ    (R8)(Y1*8), K2, Z3
	VPGATHERDQ    (R8)(Y2*8), K3, Z4
	VMOVDQA32     Z3, Z5
	VPERMT2D      Z4, Z12, Z3 // Bits
	VPERMT2D      Z4, Z13, Z5 // Before
	VPANDND       Z10, Z0, Z0
	VPSLLVD       Z0, Z3, Z3
	VPMOVD2M      Z3, K2
	KANDW         K1, K2, K2
	VPOPCNTD      Z3, Z3
	VPADDD        Z15, Z5, Z5
	VPADDD        Z5, Z3, Z3
	VPCOMPRESSD.Z Z3, K2, Z3
	VMOVDQU32     Z3, K1, (DI)(BX*4)
	KMOVW         K2, AX
	VPBROADCASTD  AX, Z3
	VPBROADCASTD  BX, Z4
	VPANDD        Z11, Z3, Z3
	VPOPCNTD      Z3, Z3
	VPADDD        Z4, Z3, Z3
	VPMOVDW       Z3, Y3
	VMOVDQU16     Y3, K1, (R9)
	POPCNTL       AX, AX
	ADDQ          AX, BX
	ADDQ          $64, SI
	ADDQ          $32, R9
	SUBQ          $16, CX
	JG            vector
	MOVQ          BX, kept+48(FP)
	VZEROUPPER
	RET

// Equals renumberGo.
TEXT ·renumberAVX512(SB), NOSPLIT, $0-40
	MOVQ  words_base+0(FP), SI
	MOVQ  words_len+8(FP), CX
	MOVQ  shift+24(FP), DX
	MOVQ  numbers+32(FP), R8
	MOVQ  $-1, R13
	MOVQ  $16, R14
	VMOVQ DX, X4
	BZHIL DX, R13, AX
	VPBROADCASTD AX, Z5

vector:
	LANES
	VMOVDQU32.Z (SI), K1, Z0
	VPSRLD      X4, Z0, Z1
	KMOVW       K1, K2
	VPXOR       X2, X2, X2
	VPGATHERDD  (R8)(Z1*4), K2, Z2
	VPSLLD      X4, Z2, Z2
	VPTERNLOGD  $0xF8, Z5, Z0, Z2
	VMOVDQU32   Z2, K1, (SI)
	ADDQ        $64, SI
	SUBQ        $16, CX
	JG          vector
	VZEROUPPER
	RET

#define RENUMBER(at) \
	MOVL  at(SI), AX         \
	SHRXL DX, AX, BX         \
	BZHIL DX, AX, AX         \
	SHLXL DX, (R8)(BX*4), BX \
	ORL   BX, AX             \
	MOVL  AX, at(SI)

// Likewise, and scalar, for the reason that keepAVX2 gives.
TEXT ·renumberAVX2(SB), NOSPLIT, $0-40
	MOVQ words_base+0(FP), SI
	MOVQ words_len+8(FP), CX
	MOVQ shift+24(FP), DX
	MOVQ numbers+32(FP), R8
	UNROLLED(RENUMBER)
	RET
