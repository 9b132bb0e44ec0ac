//go:build linux && amd64 && !purego

// func call(code *byte, source, target, label *uint32, room int) (result uint64, status int)
//
// The frame is the generated code's own (see frameWord). That code
// leaves SP, BP, R14 and X15 alone and calls nothing, so the runtime treats it
// like a long instruction that it cannot preempt.
TEXT ·call(SB), 0, $264-56
	MOVQ code+0(FP), AX
	MOVQ source+8(FP), SI
	MOVQ target+16(FP), DI
	MOVQ label+24(FP), R8
	MOVQ room+32(FP), R9
	CALL AX
	MOVQ R9, result+40(FP)
	MOVQ AX, status+48(FP)
	RET
