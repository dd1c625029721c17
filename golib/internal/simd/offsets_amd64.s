#include "go_asm.h"
#include "textflag.h"

// Each loop comes twice, for narrow offsets and for wide ones. SI is the offsets, and BX the rows done.

// NARROW and WIDE load the starts of eight rows into Y0, and their ends into Y1. They leave for done unless
// all fit 31 bits. Y15 is the bits that must be zero.
#define NARROW \
	VMOVDQU (SI)(BX*4), Y0  \
	VMOVDQU 4(SI)(BX*4), Y1 \
	VPOR    Y0, Y1, Y2      \
	VPTEST  Y15, Y2         \
	JNZ     done

#define WIDE \
	VMOVDQU (SI)(BX*8), Y0    \
	VMOVDQU 32(SI)(BX*8), Y3  \
	VMOVDQU 8(SI)(BX*8), Y1   \
	VMOVDQU 40(SI)(BX*8), Y4  \
	VPOR    Y0, Y3, Y2        \
	VPOR    Y1, Y2, Y2        \
	VPOR    Y4, Y2, Y2        \
	VPTEST  Y15, Y2           \
	JNZ     done              \
	VSHUFPS $0x88, Y3, Y0, Y0 \
	VSHUFPS $0x88, Y4, Y1, Y1 \
	VPERMQ  $0xD8, Y0, Y0     \
	VPERMQ  $0xD8, Y1, Y1

// EITHER runs a loop for the width of the offsets, over the whole vectors of rows. CX is the last that starts one.
#define EITHER(loop) \
	MOVQ     offsets+0(FP), SI \
	MOVQ     rows+8(FP), CX    \
	SUBQ     $8, CX            \
	XORL     BX, BX            \
	VPCMPEQD Y15, Y15, Y15     \
	CMPB     wide+16(FP), $0   \
	JNE      wideSetup         \
	VPSLLD   $31, Y15, Y15     \
narrow:                        \
	CMPQ     BX, CX            \
	JG       done              \
	NARROW; loop               \
	ADDQ     $8, BX            \
	JMP      narrow            \
wideSetup:                     \
	VPSLLQ   $31, Y15, Y15     \
wide:                          \
	CMPQ     BX, CX            \
	JG       done              \
	WIDE; loop                 \
	ADDQ     $8, BX            \
	JMP      wide              \
done:

// FOLD combines the lanes of y, whose lower half is x, into AX.
#define FOLD(op, y, x) \
	VEXTRACTI128 $1, y, X0    \
	op           X0, x, x     \
	VPSHUFD      $0x4E, x, X0 \
	op           X0, x, x     \
	VPSHUFD      $0xB1, x, X0 \
	op           X0, x, x     \
	VMOVD        x, AX

#define ASCENT(k) MOVL (4*k)(SP), AX; MOVL -4(DI)(AX*4), DX; CMPL DX, (DI)(AX*4); ADCQ $0, R8

// No row may be empty, or end at the last member. Y14 is the number of members.
#define SEAMS \
	VPCMPGTD  Y0, Y1, Y2  \
	VPCMPGTD  Y1, Y14, Y3 \
	VPAND     Y2, Y3, Y2  \
	VMOVMSKPS Y2, AX      \
	CMPL      AX, $0xFF   \
	JNE       done        \
	VMOVDQU   Y1, (SP)    \
	ASCENT(0); ASCENT(1); ASCENT(2); ASCENT(3); ASCENT(4); ASCENT(5); ASCENT(6); ASCENT(7)

// Equals seamsGo on the rows that it does.
TEXT ·seamsAVX2(SB), NOSPLIT, $32-64
	MOVQ         members_base+24(FP), DI
	MOVQ         members_len+32(FP), AX
	MOVL         $0x7FFFFFFF, DX
	CMPQ         AX, DX
	CMOVQGT      DX, AX
	VMOVD        AX, X14
	VPBROADCASTD X14, Y14
	XORL         R8, R8
	EITHER(SEAMS)
	MOVQ         BX, done+48(FP)
	SUBQ         R8, BX
	MOVQ         BX, seams+56(FP)
	VZEROUPPER
	RET

// Y10 is the members, Y11 the largest size, Y12 the rows' first number, Y13 eights, and Y14 the size to exceed.
// DX is the rows picked, and R9 the most that leave room for a vector.
#define PICK \
	VPSUBD    Y0, Y1, Y1      \
	VPMOVMSKB Y1, AX          \
	TESTL     $0x88888888, AX \
	JNZ       done            \
	CMPQ      DX, R9          \
	JG        done            \
	VPMAXSD   Y1, Y11, Y11    \
	VPCMPGTD  Y14, Y1, Y2     \
	VMOVMSKPS Y2, AX          \
	VPAND     Y2, Y1, Y1      \
	VPADDD    Y1, Y10, Y10    \
	VPMOVZXBD (R8)(AX*8), Y2  \
	VPADDD    Y12, Y2, Y2     \
	VPADDD    Y13, Y12, Y12   \
	VMOVDQU   Y2, (DI)(DX*4)  \
	POPCNTL   AX, AX          \
	ADDQ      AX, DX

// Equals pickGo on the rows that it does.
TEXT ·pickAVX2(SB), NOSPLIT, $0-48
	MOVQ         p+24(FP), R10
	MOVQ         Picked_Rows(R10), DI
	MOVQ         (Picked_Rows+8)(R10), DX
	MOVQ         (Picked_Rows+16)(R10), R9
	SUBQ         $8, R9
	LEAQ         ·setBits(SB), R8
	MOVL         first+32(FP), AX
	VMOVD        AX, X12
	VPBROADCASTD X12, Y12
	MOVL         $8, AX
	VMOVD        AX, X13
	VPBROADCASTD X13, Y13
	MOVL         above+36(FP), AX
	VMOVD        AX, X14
	VPBROADCASTD X14, Y14
	VPXOR        X10, X10, X10
	VPXOR        X11, X11, X11
	EITHER(PICK)
	MOVQ         BX, done+40(FP)
	MOVQ         DX, (Picked_Rows+8)(R10)
	FOLD(VPADDD, Y10, X10)
	ADDQ         AX, Picked_Members(R10)
	FOLD(VPMAXSD, Y11, X11)
	CMPQ         AX, Picked_Largest(R10)
	CMOVQLT      Picked_Largest(R10), AX
	MOVQ         AX, Picked_Largest(R10)
	VZEROUPPER
	RET

// DX is the members filled. R12 and R13 are the last places in members and out where a row may end.
#define COPY(load, width, row, block) \
row:                                  \
	CMPQ    BX, CX                    \
	JGE     done                      \
	MOVL    (R8)(BX*4), AX            \
	CMPQ    AX, R15                   \
	JAE     done                      \
	load    width(SI)(AX*width), R14  \
	load    (SI)(AX*width), AX        \
	CMPQ    R14, R12                  \
	JA      done                      \
	SUBQ    AX, R14                   \
	JB      done                      \
	CMPQ    R14, $const_longestCopied \
	JA      done                      \
	LEAQ    (R9)(AX*4), AX            \
	LEAQ    (DI)(DX*4), R11           \
	ADDQ    R14, DX                   \
	CMPQ    DX, R13                   \
	JG      done                      \
block:                                \
	VMOVDQU (AX), Y0                  \
	VMOVDQU 32(AX), Y1                \
	VMOVDQU Y0, (R11)                 \
	VMOVDQU Y1, 32(R11)               \
	ADDQ    $64, AX                   \
	ADDQ    $64, R11                  \
	SUBQ    $const_copiedBlock, R14   \
	JG      block                     \
	MOVQ    DX, (R10)(BX*8)           \
	INCQ    BX                        \
	JMP     row

// Equals the Go loop of CopyRows. It moves out back by base, and counts from there.
TEXT ·copyRowsAVX2(SB), NOSPLIT, $0-120
	MOVQ offsets+0(FP), SI
	MOVQ count+8(FP), R15
	MOVQ members_base+24(FP), R9
	MOVQ members_len+32(FP), R12
	MOVQ rows_base+48(FP), R8
	MOVQ rows_len+56(FP), CX
	MOVQ out_base+72(FP), DI
	MOVQ out_len+80(FP), R13
	MOVQ ends+96(FP), R10
	MOVQ base+104(FP), DX
	LEAQ -const_copiedBlock(R13)(DX*1), R13
	LEAQ (DX*4), AX
	SUBQ AX, DI
	XORL BX, BX
	SUBQ $const_copiedBlock, R12
	JL   done
	CMPB wide+16(FP), $0
	JNE  wide
	COPY(MOVLQSX, 4, narrow, narrowBlock)
	COPY(MOVQ, 8, wide, wideBlock)

done:
	MOVQ BX, done+112(FP)
	VZEROUPPER
	RET

// Equals the Go loop of Accumulate, on whole vectors.
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-28
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	MOVL         start+24(FP), AX
	VMOVD        AX, X0
	VPBROADCASTD X0, Y0

vector:
	VMOVDQU    (SI), Y1
	VPSLLDQ    $4, Y1, Y2
	VPADDD     Y2, Y1, Y1
	VPSLLDQ    $8, Y1, Y2
	VPADDD     Y2, Y1, Y1
	VPSHUFD    $0xFF, Y1, Y2     // the sum of each half
	VPERM2I128 $0x01, Y2, Y2, Y3
	VPADDD     Y0, Y1, Y1
	VPADDD     Y3, Y2, Y2
	VPADDD     Y2, Y0, Y0
	VPADDD     Y1, Y3, Y3
	VPBLENDD   $0xF0, Y3, Y1, Y1
	VMOVDQU    Y1, (SI)
	ADDQ       $32, SI
	SUBQ       $8, CX
	JG         vector
	VZEROUPPER
	RET
