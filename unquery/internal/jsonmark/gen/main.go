// Command gen writes the assembly of package jsonmark. It is a module of its
// own, so that users of the library never download avo.
package main

//go:generate go run . -out ../vector_amd64.s -pkg jsonmark

import (
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	chunkSize  = 64
	vectorSize = 32
)

func main() {
	build.ConstraintExpr("!purego")
	classify()
	list()
	processor()
	build.Generate()
}

// vector declares a constant that repeats pattern.
func vector(name, pattern string) operand.Mem {
	return build.ConstData(name, operand.String(strings.Repeat(pattern, vectorSize/len(pattern))))
}

// A test sets each byte of result to 0xFF or 0, by the class of that byte of text.
type test func(text, result reg.VecVirtual)

// classTests returns a test for each field of type classes, in order.
func classTests() []test {
	is := func(name, c string) test {
		wanted := vector(name, c)
		return func(text, result reg.VecVirtual) { build.VPCMPEQB(wanted, text, result) }
	}
	// A square bracket and its curly one differ only in this bit.
	curlyBit := vector("curlyBit", "\x20")
	isBracket := func(name, curly string) test {
		isCurly := is(name, curly)
		return func(text, result reg.VecVirtual) {
			build.VPOR(curlyBit, text, result)
			isCurly(result, result)
		}
	}
	// The low four bits of a byte pick the only space that it could be.
	spaces := build.YMM()
	build.VMOVDQU(vector("spaces", " \x00\x00\x00\x00\x00\x00\x00\x00\t\n\x00\x00\r\x00\x00"), spaces)
	isSpace := func(text, result reg.VecVirtual) {
		build.VPSHUFB(text, spaces, result)
		build.VPCMPEQB(text, result, result)
	}
	lastControl := vector("lastControl", "\x1F")
	isControl := func(text, result reg.VecVirtual) {
		build.VPMINUB(lastControl, text, result)
		build.VPCMPEQB(text, result, result)
	}
	// Adding this makes the digits the ten largest signed bytes.
	digitShift, belowDigits := vector("digitShift", string(rune(127-'9'))), vector("belowDigits", string(rune(127-10)))
	isDigit := func(text, result reg.VecVirtual) {
		build.VPADDB(digitShift, text, result)
		build.VPCMPGTB(belowDigits, result, result)
	}
	return []test{
		is("quote", `"`), is("backslash", `\`), isSpace, isControl,
		isBracket("opener", "{"), isBracket("closer", "}"), is("comma", ","), is("colon", ":"),
		isDigit, is("zero", "0"), is("point", "."), is("minus", "-"),
	}
}

func classify() {
	build.TEXT("classifyAVX2", build.NOSPLIT, "func(text *byte, out *[12]uint64, chunks int) (ascii bool)")
	text := operand.Mem{Base: build.Load(build.Param("text"), build.GP64())}
	out := operand.Mem{Base: build.Load(build.Param("out"), build.GP64())}
	chunks := build.Load(build.Param("chunks"), build.GP64())
	tests, seen := classTests(), build.YMM()
	build.VPXOR(seen, seen, seen)

	build.Label("chunk")
	for half := range chunkSize / vectorSize {
		bytes := build.YMM()
		build.VMOVDQU(text.Offset(half*vectorSize), bytes)
		build.VPOR(bytes, seen, seen)
		for field, test := range tests {
			result, bits := build.YMM(), build.GP32()
			test(bytes, result)
			build.VPMOVMSKB(result, bits)
			build.MOVL(bits, out.Offset(8*field+4*half))
		}
	}
	build.ADDQ(operand.U8(chunkSize), text.Base)
	build.ADDQ(operand.U8(8*len(tests)), out.Base)
	build.DECQ(chunks)
	build.JNZ(operand.LabelRef("chunk"))

	highBits, ascii := build.GP32(), build.GP8()
	build.VPMOVMSKB(seen, highBits)
	build.TESTL(highBits, highBits)
	build.SETEQ(ascii)
	build.Store(ascii, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

// bitPlaces declares a table that gives, for each byte, the places of its one
// bits, in eight bytes.
func bitPlaces() operand.Mem {
	table := build.GLOBL("bitPlaces", build.RODATA|build.NOPTR)
	for b := range 256 {
		places := uint64(0)
		for place := 7; place >= 0; place-- {
			if b>>place&1 != 0 {
				places = places<<8 | uint64(place)
			}
		}
		build.DATA(8*b, operand.U64(places))
	}
	return table
}

// list writes eight offsets for each byte of a set, and moves on by as many as
// the byte has one bits. That needs no branch.
func list() {
	places, eights := bitPlaces(), vector("eights", "\x08\x00\x00\x00")
	build.TEXT("listAVX2", build.NOSPLIT, "func(offset uint32, sets *uint64, chunks int, out *uint32) (count int)")
	offset := build.Load(build.Param("offset"), build.GP32())
	sets := operand.Mem{Base: build.Load(build.Param("sets"), build.GP64())}
	chunks := build.Load(build.Param("chunks"), build.GP64())
	out := build.Load(build.Param("out"), build.GP64())
	table, count, base := build.GP64(), build.GP64(), build.YMM()
	build.LEAQ(places, table)
	build.XORQ(count, count)
	build.VMOVD(offset, base.AsX())
	build.VPBROADCASTD(base.AsX(), base)

	build.Label("chunk")
	for i := range 8 {
		bits, offsets := build.GP64(), build.YMM()
		build.MOVBQZX(sets.Offset(i), bits)
		build.VPMOVZXBD(operand.Mem{Base: table, Index: bits, Scale: 8}, offsets)
		build.VPADDD(base, offsets, offsets)
		build.VMOVDQU(offsets, operand.Mem{Base: out, Index: count, Scale: 4})
		build.VPADDD(eights, base, base)
		build.POPCNTQ(bits, bits)
		build.ADDQ(bits, count)
	}
	build.ADDQ(operand.U8(8), sets.Base)
	build.DECQ(chunks)
	build.JNZ(operand.LabelRef("chunk"))

	build.Store(count, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

// processor writes the two instructions that tell what the processor can do.
func processor() {
	build.TEXT("cpuid", build.NOSPLIT, "func(leaf uint32) (a, b, c uint32)")
	build.Load(build.Param("leaf"), reg.EAX)
	build.XORL(reg.ECX, reg.ECX)
	build.CPUID()
	build.Store(reg.EAX, build.Return("a"))
	build.Store(reg.EBX, build.Return("b"))
	build.Store(reg.ECX, build.Return("c"))
	build.RET()

	build.TEXT("xgetbv", build.NOSPLIT, "func() (saved uint32)")
	build.XORL(reg.ECX, reg.ECX)
	build.XGETBV()
	build.Store(reg.EAX, build.Return("saved"))
	build.RET()
}
