//go:build !purego

#include "textflag.h"

// func cpuid(leaf uint32) (eax, ebx uint32)
TEXT ·cpuid(SB), NOSPLIT, $0-16
	MOVL leaf+0(FP), AX
	XORL CX, CX
	CPUID
	MOVL AX, eax+8(FP)
	MOVL BX, ebx+12(FP)
	RET

// func topBits(word uint64, n int) uint64
TEXT ·topBits(SB), NOSPLIT, $0-24
	MOVQ    word+0(FP), AX
	XORL    DX, DX
	POPCNTQ AX, CX
	SUBQ    n+8(FP), CX
	CMOVQLT DX, CX      // the set bits to leave out
	NOTQ    DX
	SHLQ    CX, DX
	PDEPQ   AX, DX, AX
	MOVQ    AX, ret+16(FP)
	RET

// func countPicked(entries []spec.Entry, d digit, counts []uint32)
TEXT ·countPicked(SB), NOSPLIT, $0-56
	MOVQ entries_base+0(FP), SI
	MOVQ entries_len+8(FP), CX
	MOVQ d+24(FP), DX
	MOVQ counts_base+32(FP), BX
	SHLQ $4, CX
	JZ   done
	ADDQ SI, CX
	PCALIGN $32

next:
	MOVQ  (SI), AX
	PEXTQ DX, AX, AX
	INCL  (BX)(AX*4)
	ADDQ  $16, SI
	CMPQ  SI, CX
	JCS   next

done:
	RET

// func scatterPicked(dst, src []spec.Entry, d digit, next []uint32)
TEXT ·scatterPicked(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), CX
	MOVQ d+48(FP), DX
	MOVQ next_base+56(FP), BX
	SHLQ $4, CX
	JZ   done
	ADDQ SI, CX
	PCALIGN $64

next:
	MOVQ  (SI), AX
	MOVOU (SI), X0
	PEXTQ DX, AX, AX
	MOVL  (BX)(AX*4), R8
	LEAL  1(R8), R9
	MOVL  R9, (BX)(AX*4)
	ADDQ  R8, R8
	MOVOU X0, (DI)(R8*8)
	ADDQ  $16, SI
	CMPQ  SI, CX
	JCS   next

done:
	RET
