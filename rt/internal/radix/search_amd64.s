//go:build !purego

#include "textflag.h"

#define EACH(do) do(AX, 0); do(BX, 16); do(CX, 32); do(DX, 48); do(R8, 64); do(R9, 80); do(R10, 96); do(R11, 112)

#define START(node, at) MOVL $1, node
#define DESCEND(node, at) MOVQ (DI)(node*8), R13; CMPQ R13, at(SI); ADCQ node, node
#define FINISH(node, at) SUBQ R12, node; MOVQ node, at(SI)

// func searchMany(tree []uint64, entries []spec.Entry) int
TEXT ·searchMany(SB), NOSPLIT, $0-56
	MOVQ tree_base+0(FP), DI
	MOVQ tree_len+8(FP), R12
	MOVQ entries_base+24(FP), SI
	MOVQ entries_len+32(FP), R14
	ANDQ $-8, R14
	MOVQ R14, ret+48(FP)
	JZ   done

eight:
	EACH(START)
	MOVQ R12, R15
	JMP  test

down:
	EACH(DESCEND)

test:
	SHRQ $1, R15
	JNZ  down
	EACH(FINISH)
	ADDQ $128, SI
	SUBQ $8, R14
	JNZ  eight

done:
	RET
