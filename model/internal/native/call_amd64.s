//go:build linux && amd64 && !purego

// func call(code *byte, source, target, label *uint32, room int) (result uint64, status int)
//
// The frame is the generated code's own (see frameWord). That code
// leaves SP, BP, R14 and X15 alone and calls nothing, so the runtime treats it
// like a long instruction that it cannot preempt.
TEXT ·call(SB), 0, $272-56
	MOVQ code+0(FP), AX
	MOVQ source+8(FP), SI
	MOVQ target+16(FP), DI
	MOVQ label+24(FP), R8
	MOVQ room+32(FP), R9
	CALL AX
	MOVQ R9, result+40(FP)
	MOVQ AX, status+48(FP)
	RET

// func callEach(code *byte, source, target, label *uint32, room int, sourceBytes int, left *uint32, n int) (done, status int)
TEXT ·callEach(SB), 0, $272-80
	MOVQ source+8(FP), SI
	MOVQ target+16(FP), DI
	MOVQ label+24(FP), R8
	MOVQ room+32(FP), R9
	MOVQ $0, done+64(FP)
	MOVL $0, 264(SP)      // sawFlag

next:
	MOVQ code+0(FP), AX
	CALL AX
	TESTQ AX, AX
	JNE  return
	MOVQ done+64(FP), CX
	MOVQ left+48(FP), DX
	MOVL R9, (DX)(CX*4)
	INCQ CX
	MOVQ CX, done+64(FP)
	ADDQ sourceBytes+40(FP), SI
	CMPL 264(SP), $0
	JNE  return
	CMPQ R9, room+32(FP)
	JEQ  return
	MOVQ R9, room+32(FP)
	CMPQ CX, n+56(FP)
	JLT  next

return:
	MOVQ AX, status+72(FP)
	RET
