#include "go_asm.h"
#include "textflag.h"

// func fillVectors(l *lanes, leap *[4]uint64, draws *[blockLength]uint64, units *[blockLength]float64)
TEXT ·fillVectors(SB), NOSPLIT, $0-32
	MOVQ l+0(FP), AX
	MOVQ leap+8(FP), BX
	MOVQ draws+16(FP), SI
	MOVQ units+24(FP), DI
	VMOVDQU64    (AX), Z0     // the states' high halves
	VMOVDQU64    64(AX), Z1   // and their low ones
	VPBROADCASTQ (BX), Z16    // the multiplier, high and low
	VPBROADCASTQ 8(BX), Z17
	VPBROADCASTQ 16(BX), Z18  // the increment
	VPBROADCASTQ 24(BX), Z19
	VPSRLQ       $32, Z17, Z20
	MOVQ         $0xda942042e4dd58b5, DX
	VPBROADCASTQ DX, Z21
	MOVQ         $1, DX
	VPBROADCASTQ DX, Z22
	MOVQ         $0xffffffff, DX
	VPBROADCASTQ DX, Z23
	MOVQ         $0x3ca0000000000000, DX // 2^-53
	VPBROADCASTQ DX, Z24
	XORQ         CX, CX

next:
	// The output.
	VPSRLQ    $32, Z0, Z2
	VPXORQ    Z0, Z2, Z2
	VPMULLQ   Z21, Z2, Z2
	VPSRLQ    $48, Z2, Z3
	VPXORQ    Z3, Z2, Z2
	VPORQ     Z22, Z1, Z3
	VPMULLQ   Z3, Z2, Z2
	VMOVDQU64 Z2, (SI)(CX*8)
	VPSRLQ    $11, Z2, Z2
	VPORQ     Z22, Z2, Z2
	VCVTQQ2PD Z2, Z2
	VMULPD    Z24, Z2, Z2
	VMOVUPD   Z2, (DI)(CX*8)

	// The high half of the low halves' product, from four products of 32 bits.
	VPSRLQ   $32, Z1, Z2
	VPMULUDQ Z17, Z1, Z3
	VPMULUDQ Z17, Z2, Z4
	VPMULUDQ Z20, Z1, Z5
	VPMULUDQ Z20, Z2, Z6
	VPSRLQ   $32, Z3, Z3
	VPADDQ   Z3, Z4, Z4
	VPANDQ   Z23, Z4, Z3
	VPADDQ   Z3, Z5, Z5
	VPSRLQ   $32, Z4, Z4
	VPSRLQ   $32, Z5, Z5
	VPADDQ   Z4, Z6, Z6
	VPADDQ   Z5, Z6, Z6

	// The leap.
	VPMULLQ Z17, Z0, Z0
	VPMULLQ Z16, Z1, Z2
	VPMULLQ Z17, Z1, Z1
	VPADDQ  Z19, Z1, Z1
	VPCMPUQ $1, Z19, Z1, K1 // the carry
	VPADDQ  Z18, Z6, Z6
	VPADDQ  Z2, Z6, Z6
	VPADDQ  Z6, Z0, Z0
	VPADDQ  Z22, Z0, K1, Z0

	ADDQ $const_laneCount, CX
	CMPQ CX, $const_blockLength
	JB   next
	VMOVDQU64 Z0, (AX)
	VMOVDQU64 Z1, 64(AX)
	VZEROUPPER
	RET
