#include "go_asm.h"
#include "textflag.h"

#define POINTS DI
#define MASS   SI
#define LEFT   CX

#define POINT_X   Y0
#define POINT_Y   Y1
#define FORCE_X   Y2
#define FORCE_Y   Y3
#define SUM       Y4
#define ONE       Y5
#define AWAY_X    Y6
#define AWAY_Y    Y7
#define SPREAD    Y8
#define STIFFNESS Y9

// Equals Repel. Each lane is one point.
TEXT ·repelAVX2(SB), NOSPLIT, $0-32
	MOVQ         points+0(FP), POINTS
	MOVQ         masses_base+8(FP), MASS
	MOVQ         masses_len+16(FP), LEFT
	VMOVUPS      Repelled_X(POINTS), POINT_X
	VMOVUPS      Repelled_Y(POINTS), POINT_Y
	VMOVUPS      Repelled_ForceX(POINTS), FORCE_X
	VMOVUPS      Repelled_ForceY(POINTS), FORCE_Y
	VMOVUPS      Repelled_Stiffness(POINTS), SUM
	MOVL         $0x3F800000, AX                 // the bits of float32(1)
	VMOVD        AX, X10
	VBROADCASTSS X10, ONE

next:
	VBROADCASTSS Mass_X(MASS), AWAY_X
	VBROADCASTSS Mass_Y(MASS), AWAY_Y
	VBROADCASTSS Mass_Count(MASS), STIFFNESS
	VSUBPS       AWAY_X, POINT_X, AWAY_X
	VSUBPS       AWAY_Y, POINT_Y, AWAY_Y
	VMULPS       AWAY_X, AWAY_X, SPREAD
	VMULPS       AWAY_Y, AWAY_Y, Y10
	VADDPS       Y10, SPREAD, SPREAD
	VADDPS       ONE, SPREAD, SPREAD
	VMULPS       SPREAD, SPREAD, SPREAD
	VDIVPS       SPREAD, STIFFNESS, STIFFNESS
	VMULPS       STIFFNESS, AWAY_X, AWAY_X
	VMULPS       STIFFNESS, AWAY_Y, AWAY_Y
	VADDPS       AWAY_X, FORCE_X, FORCE_X
	VADDPS       AWAY_Y, FORCE_Y, FORCE_Y
	VADDPS       STIFFNESS, SUM, SUM
	ADDQ         $Mass__size, MASS
	DECQ         LEFT
	JNZ          next

	VMOVUPS FORCE_X, Repelled_ForceX(POINTS)
	VMOVUPS FORCE_Y, Repelled_ForceY(POINTS)
	VMOVUPS SUM, Repelled_Stiffness(POINTS)
	VZEROUPPER
	RET
