// Package eval runs Unquery templates. It gathers first and computes last: a
// document only advances a tree of small states, and the result is worked out
// from that tree when somebody asks for it.
//
// # Terms
//
// A visit is one pass through a part of the template, at one place in a
// document. Each document is one visit to the root, and a modifier such as
// :items[] turns one visit into many. A visit has contributed if it gave the
// result something.
//
// A state is what the visits to one part have gathered so far: a count, a sum, a
// list, or an object's keys with a state under each. States are plain data. Each
// has a kind, which is made when the template is compiled and knows how to read
// the state's result, merge it with a later state, and write it down.
//
// A part starts afresh if each visit gets an empty state, which is read and
// dropped at once. An array's element and a #var do.
//
// A gathering call is a call of a #func that needs a state, because its body is
// an array or an object, or holds an aggregate or $prev.
//
// A formula is an expression over aggregates or gathering calls, such as
// $sum(a)/$count. Its state is a row of slots: one for each aggregate and call,
// and one for the last value of each part that stands outside them.
//
// A late test is a condition that holds an aggregate. It has slots as a formula
// does, lets every visit through, and decides when the result is read.
//
// A value is borrowed if it points into the reader's buffers, which are reused
// after the visit. Whatever goes into a state is copied first, by machine.keep.
//
// # One query, from start to end
//
// Take {"$(city)": "$sum(total)/$count"}. [Compile] turns it into closures: an
// object with one computed key, and under it a formula with two slots. Closures
// never change, so one [Program] serves any number of runs. What does change is
// in a [Run]: the tree of states, and a machine that holds the variables and the
// budgets of steps and memory.
//
// The document {"city":"Oslo","total":30} is a visit to the object. The object
// computes the key "Oslo", finds no state under it, and visits the formula with
// none. The formula makes its slots and advances them: the sum to 30 and the
// count to 1. The object keeps that state under "Oslo". The next document,
// {"city":"Oslo","total":8}, finds it there, and advances it to 38 and 2. Nothing
// has been divided yet. [Run.Result] walks the tree, divides once, and writes
// {"Oslo":19}.
//
// # Merging
//
// The second document could as well have gone to a tree of its own, on another
// core ([Run.Prepare]) or another machine ([Run.AppendState]). Merging the trees
// finds "Oslo" in both and adds the slots, which gives the same 38 and 2.
//
// That fails where a visit depends on the visits before it, as with $prev. The
// compiler finds those constructs (obstacles.go), and such templates run in
// order. A few others merge only if the two trees agree, say on which #returnif
// took effect. That is checked before anything is changed (claims.go, and the
// agree method of each kind).
//
// A document that is one long array can be visited a few elements at a time;
// rows.go explains how.
//
// # Errors
//
// Evaluation stops at an error by a panic, which Run turns back into the error.
package eval
