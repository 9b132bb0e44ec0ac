//go:build !purego && !race

#include "textflag.h"

// func skipInLines(slots *uint32, mask uint32, indexes, tags *uint32, n int, records *uint32, recordBytes int)
//
// Each aligned word of a vector load is read atomically, which is all that the caller needs.
TEXT ·skipInLines(SB), NOSPLIT, $0-56
	MOVQ         slots+0(FP), SI
	MOVL         mask+8(FP), R8
	MOVQ         indexes+16(FP), DI
	MOVQ         tags+24(FP), R9
	MOVQ         n+32(FP), R10
	MOVQ         records+40(FP), R11
	MOVQ         recordBytes+48(FP), R12
	VMOVD        R8, X0
	VPBROADCASTD X0, Y0
	VPXOR        Y1, Y1, Y1
	JMP          test

loop:
	// AX is the index, and BX the first of the 16 slots around it.
	MOVL         (DI), AX
	MOVL         AX, BX
	ANDL         $-16, BX
	VPBROADCASTD (R9), Y2
	VMOVDQU      (SI)(BX*4), Y3
	VMOVDQU      32(SI)(BX*4), Y4

	// DX gets a bit for each slot that is empty or has the tag, and one for the next line.
	VPANDN    Y3, Y0, Y5
	VPANDN    Y4, Y0, Y6
	VPCMPEQD  Y2, Y5, Y5
	VPCMPEQD  Y2, Y6, Y6
	VPCMPEQD  Y1, Y3, Y3
	VPCMPEQD  Y1, Y4, Y4
	VPOR      Y3, Y5, Y5
	VPOR      Y4, Y6, Y6
	VMOVMSKPS Y5, DX
	VMOVMSKPS Y6, CX
	SHLL      $8, CX
	LEAL      0x10000(DX)(CX*1), DX

	// Move the index to the first such bit that is not before it.
	MOVL   AX, CX
	ANDL   $15, CX
	SHRL   CX, DX
	TZCNTL DX, DX
	ADDL   DX, AX
	ADDL   CX, DX
	ANDL   R8, AX
	MOVL   AX, (DI)

	// In the next line, prefetch that slot. Here, prefetch its record, or itself for writing if it is empty.
	LEAQ    (SI)(AX*4), R13
	CMPL    DX, $16
	JEQ     nextLine
	MOVL    (R13), CX
	ANDL    R8, CX
	CMOVQNE DI, R13
	IMULQ   R12, CX
	ADDQ    R11, CX
	PREFETCHT0 (CX)
	PREFETCHT0 -1(CX)(R12*1)
	BYTE $0x41; BYTE $0x0f; BYTE $0x0d; BYTE $0x4d; BYTE $0x00 // PREFETCHW (R13), which the assembler does not know

next:
	ADDQ $4, DI
	ADDQ $4, R9

test:
	SUBQ $1, R10
	JGE  loop
	VZEROUPPER
	RET

nextLine:
	PREFETCHT0 (R13)
	JMP        next
