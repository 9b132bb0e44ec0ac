//go:build !purego

#include "textflag.h"

// func line(p unsafe.Pointer)
TEXT ·line(SB), NOSPLIT, $0-8
	MOVQ       p+0(FP), AX
	PREFETCHT0 (AX)
	RET

// func records(base unsafe.Pointer, size int, indexes *uint32, n int)
TEXT ·records(SB), NOSPLIT, $0-32
	MOVQ base+0(FP), AX
	MOVQ size+8(FP), BX
	MOVQ indexes+16(FP), SI
	MOVQ n+24(FP), CX
	LEAQ -1(AX)(BX*1), DI
	JMP  test

loop:
	MOVL       (SI), DX
	ADDQ       $4, SI
	IMULQ      BX, DX
	PREFETCHT0 (AX)(DX*1)
	PREFETCHT0 (DI)(DX*1)

test:
	SUBQ $1, CX
	JGE  loop
	RET

// func forWrite(base unsafe.Pointer, indexes *uint32, n int)
TEXT ·forWrite(SB), NOSPLIT, $0-24
	MOVQ base+0(FP), AX
	MOVQ indexes+8(FP), SI
	MOVQ n+16(FP), CX
	JMP  test

loop:
	MOVL (SI), DX
	ADDQ $4, SI
	LONG $0x900c0d0f // PREFETCHW (AX)(DX*4), which the assembler does not know

test:
	SUBQ $1, CX
	JGE  loop
	RET
