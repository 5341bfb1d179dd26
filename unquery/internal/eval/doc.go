// Package eval compiles a syntax tree to closures and runs them.
//
// A template compiles to a visitor, an expression to an expr and a condition to
// a cond. All three are immutable. What changes is in two places: the machine
// holds the registers of one run, and a tree of accumulators, shaped like the
// template, holds the result so far. An accumulator is made only when a visit
// has something to put in it.
//
// Evaluation stops at an error by a panic, which Run turns back into the error.
package eval
