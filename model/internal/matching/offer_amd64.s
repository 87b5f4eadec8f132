#include "go_asm.h"
#include "textflag.h"

DATA lanes<>+0(SB)/8, $0x0706050403020100
GLOBL lanes<>(SB), RODATA|NOPTR, $8

// KEEP_OR is the truth table of (a &^ b) | c, for VPTERNLOGQ c, b, a.
#define KEEP_OR $0xba

// func offerVectors(q *queue, u int32, dual float64, row []float64) event
TEXT ·offerVectors(SB), NOSPLIT, $0-56
	MOVQ         q+0(FP), AX
	MOVQ         queue_due(AX), DI
	MOVQ         queue_offset(AX), R8
	MOVQ         queue_pace(AX), R9
	VPBROADCASTQ queue_vertexMask(AX), Z0
	MOVL         u+8(FP), AX
	VPBROADCASTQ AX, Z1
	VBROADCASTSD dual+16(FP), Z2
	MOVQ         row_base+24(FP), SI
	MOVQ         row_len+32(FP), CX
	VPMOVZXBQ    lanes<>(SB), Z3      // the vertices in hand
	MOVQ         $8, AX
	VPBROADCASTQ AX, Z4
	MOVQ         $const_never, AX
	VPBROADCASTQ AX, Z5               // the first event of each lane
	VPBROADCASTQ CX, Z6
	XORL         AX, AX

loop:
	// Only the row ends unevenly: the queue is padded to whole vectors.
	VPCMPGTQ   Z3, Z6, K1
	VMOVUPD.Z  (SI)(AX*8), K1, Z7
	VSUBPD     Z2, Z7, Z7
	VSUBPD     (R8)(AX*8), Z7, Z7
	VMULPD     (R9)(AX*8), Z7, Z7
	VPTERNLOGQ KEEP_OR, Z1, Z0, Z7
	VPMINSQ    (DI)(AX*8), Z7, Z7
	VMOVDQU64  Z7, (DI)(AX*8)
	VPTERNLOGQ KEEP_OR, Z3, Z0, Z7
	VPMINSQ    Z7, Z5, K1, Z5
	VPADDQ     Z4, Z3, Z3
	ADDQ       $8, AX
	CMPQ       AX, CX
	JLT        loop

	VSHUFI64X2 $0x4e, Z5, Z5, Z7
	VPMINSQ    Z7, Z5, Z5
	VSHUFI64X2 $0xb1, Z5, Z5, Z7
	VPMINSQ    Z7, Z5, Z5
	VPSHUFD    $0x4e, Z5, Z7
	VPMINSQ    Z7, Z5, Z5
	VMOVQ      X5, ret+48(FP)
	VZEROUPPER
	RET
