// Package plurnk reads and writes Plurnk, the protocol in which an LLM agent
// states its operations amid ordinary text:
//
//	<<EDIT[draft](known://notes/plan)<2>:Ship on Friday.:EDIT
//
// [Parse] reads a finished text. A [Stream], or [Items] over a reader, gives the
// same items while the text is still arriving. Neither fails: a broken statement
// becomes an error item, and nothing that it quotes is taken for a statement.
//
// Models also rehearse statements in their reasoning, show them in Markdown
// fences and forget close tags. [ParseWith] and [Doubts] deal with that.
//
// The package acts on nothing itself; package workspace carries statements out
// on a folder. A runtime with other storage switches on the type of each
// [Statement] and builds on [Validate], [Path.Match], [Matcher.Match], [Draft]
// and [LineMarker.Trim]. It answers through [Format], which keeps untrusted text
// from becoming a statement.
//
// The language is version 0.1.1 of Plurnk.
//
// Input is treated as hostile; see [Limits]. Everything but a Stream is safe for
// concurrent use.
package plurnk
