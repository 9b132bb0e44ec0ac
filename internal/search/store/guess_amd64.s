//go:build !purego && !race

#include "textflag.h"

// func guessInLines(slots *uint32, mask uint32, indexes, hashes, ids *uint32, n int, records *uint32, recordBytes int)
//
// Each aligned word of a vector load is read atomically, which is all that the caller needs.
TEXT ·guessInLines(SB), NOSPLIT, $0-64
	MOVQ         slots+0(FP), SI
	MOVL         mask+8(FP), R8
	MOVQ         indexes+16(FP), DI
	MOVQ         hashes+24(FP), R9
	MOVQ         ids+32(FP), R13
	MOVQ         records+48(FP), R11
	MOVQ         recordBytes+56(FP), R12
	VMOVD        R8, X0
	VPBROADCASTD X0, Y0
	VPXOR        Y1, Y1, Y1
	XORL         R10, R10

loop:
	// CX is the index, and BX the first of the 16 slots around it.
	MOVL         (DI)(R10*4), CX
	MOVL         CX, BX
	ANDL         $-16, BX
	VPBROADCASTD (R9)(R10*4), Y2
	VPANDN       Y2, Y0, Y2
	VMOVDQU      (SI)(BX*4), Y3
	VMOVDQU      32(SI)(BX*4), Y4

	// DX gets a bit for each slot that is empty or has the tag.
	VPANDN    Y3, Y0, Y5
	VPANDN    Y4, Y0, Y6
	VPCMPEQD  Y2, Y5, Y5
	VPCMPEQD  Y2, Y6, Y6
	VPCMPEQD  Y1, Y3, Y3
	VPCMPEQD  Y1, Y4, Y4
	VPOR      Y3, Y5, Y5
	VPOR      Y4, Y6, Y6
	VMOVMSKPS Y5, DX
	VMOVMSKPS Y6, AX
	SHLL      $8, AX
	ORL       AX, DX
	JEQ       nextLine

	// Move the index round the line, to the first such slot.
	RORW   CX, DX
	TZCNTL DX, DX
	ADDL   DX, CX
	ANDL   $15, CX
	ADDL   CX, BX
	MOVL   BX, (DI)(R10*4)

	// Prefetch its record, or itself for writing if it is empty.
	LEAQ       (SI)(BX*4), BX
	MOVL       (BX), CX
	ANDL       R8, CX
	MOVL       CX, (R13)(R10*4)
	CMOVQNE    DI, BX
	IMULQ      R12, CX
	ADDQ       R11, CX
	PREFETCHT0 (CX)
	PREFETCHT0 -1(CX)(R12*1)
	BYTE $0x0f; BYTE $0x0d; BYTE $0x0b // PREFETCHW (BX), which the assembler does not know

next:
	INCQ R10
	CMPQ R10, n+40(FP)
	JLT  loop
	VZEROUPPER
	RET

nextLine:
	ADDL       $16, CX
	ANDL       R8, CX
	MOVL       CX, (DI)(R10*4)
	MOVL       $0, (R13)(R10*4)
	PREFETCHT0 (SI)(CX*4)
	JMP        next
