//go:build !purego

#include "textflag.h"

// func line(p unsafe.Pointer)
TEXT ·line(SB), NOSPLIT, $0-8
	MOVD p+0(FP), R0
	PRFM (R0), PLDL1KEEP
	RET

// func records(base unsafe.Pointer, size int, indexes *uint32, n int)
TEXT ·records(SB), NOSPLIT, $0-32
	MOVD base+0(FP), R0
	MOVD size+8(FP), R1
	MOVD indexes+16(FP), R2
	MOVD n+24(FP), R3
	SUB  $1, R1, R5
	CBZ  R3, done

loop:
	MOVWU.P 4(R2), R4
	MUL     R1, R4
	ADD     R0, R4
	PRFM    (R4), PLDL1KEEP
	ADD     R5, R4
	PRFM    (R4), PLDL1KEEP
	SUB     $1, R3
	CBNZ    R3, loop

done:
	RET

// func forWrite(base unsafe.Pointer, indexes *uint32, n int)
TEXT ·forWrite(SB), NOSPLIT, $0-24
	MOVD base+0(FP), R0
	MOVD indexes+8(FP), R2
	MOVD n+16(FP), R3
	CBZ  R3, done

loop:
	MOVWU.P 4(R2), R4
	ADD     R4<<2, R0, R4
	PRFM    (R4), PSTL1KEEP
	SUB     $1, R3
	CBNZ    R3, loop

done:
	RET
