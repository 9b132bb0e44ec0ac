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

// In the next three, R9 is the offset of a key's last block. Each takes that block, and then the
// others from the start.

// func hashBlocks(keys unsafe.Pointer, stride, size int, mask uint32, hashes, indexes *uint32, n int)
//
// Two rounds of AES spread every bit over a whole block, so two come between any two blocks.
TEXT ·hashBlocks(SB), NOSPLIT, $0-56
	MOVQ     keys+0(FP), SI
	MOVQ     size+16(FP), R9
	SUBQ     $16, R9
	MOVL     mask+24(FP), R8
	MOVQ     hashes+32(FP), DI
	MOVQ     indexes+40(FP), DX
	MOVQ     $0x9e3779b97f4a7c15, AX
	VMOVQ    AX, X1
	XORL     CX, CX
	JMP      test

key:
	VMOVDQU (SI)(R9*1), X0
	XORL    AX, AX

block:
	VAESENC X1, X0, X0
	VAESENC (SI)(AX*1), X0, X0
	ADDQ    $16, AX
	CMPQ    AX, R9
	JLT     block
	VAESENC X1, X0, X0
	VAESENC X1, X0, X0
	VAESENC X1, X0, X0
	VMOVD   X0, AX
	MOVL    AX, (DI)(CX*4)
	ANDL    R8, AX
	MOVL    AX, (DX)(CX*4)
	ADDQ    stride+8(FP), SI
	INCQ    CX

test:
	CMPQ CX, n+48(FP)
	JLT  key
	RET

// func gatherBlocks(to unsafe.Pointer, toStride int, from unsafe.Pointer, fromStride, size int, indexes *uint32, n int)
TEXT ·gatherBlocks(SB), NOSPLIT, $0-56
	MOVQ to+0(FP), DI
	MOVQ size+32(FP), R9
	SUBQ $16, R9
	MOVQ indexes+40(FP), DX
	XORL CX, CX
	JMP  test

key:
	MOVL    (DX)(CX*4), SI
	IMULQ   fromStride+24(FP), SI
	ADDQ    from+16(FP), SI
	VMOVDQU (SI)(R9*1), X0
	VMOVDQU X0, (DI)(R9*1)
	XORL    AX, AX

block:
	VMOVDQU (SI)(AX*1), X0
	VMOVDQU X0, (DI)(AX*1)
	ADDQ    $16, AX
	CMPQ    AX, R9
	JLT     block
	ADDQ    toStride+8(FP), DI
	INCQ    CX

test:
	CMPQ CX, n+48(FP)
	JLT  key
	RET

// func listDifferent(list *uint32, keys unsafe.Pointer, stride int, others unsafe.Pointer, otherStride, size int, indexes *uint32, n, least int) int
TEXT ·listDifferent(SB), NOSPLIT, $0-80
	MOVQ list+0(FP), R10
	MOVQ keys+8(FP), DI
	MOVQ size+40(FP), R9
	SUBQ $16, R9
	MOVQ indexes+48(FP), DX
	XORL CX, CX
	XORL BX, BX // how many are listed
	XORL R11, R11
	JMP  test

key:
	MOVL    (DX)(CX*4), SI
	CMPQ    SI, least+64(FP)
	SETLT   R11
	IMULQ   otherStride+32(FP), SI
	ADDQ    others+24(FP), SI
	VMOVDQU (SI)(R9*1), X0
	VPXOR   (DI)(R9*1), X0, X0
	XORL    AX, AX

block:
	VMOVDQU (SI)(AX*1), X1
	VPXOR   (DI)(AX*1), X1, X1
	VPOR    X1, X0, X0
	ADDQ    $16, AX
	CMPQ    AX, R9
	JLT     block
	MOVL    CX, (R10)(BX*4)
	VPTEST  X0, X0
	SETNE   AX
	ORB     AX, R11
	ADDQ    R11, BX
	ADDQ    stride+16(FP), DI
	INCQ    CX

test:
	CMPQ CX, n+56(FP)
	JLT  key
	MOVQ BX, ret+72(FP)
	RET
