// Package triglot holds no code: it is the root of three independent packages.
//
//   - [github.com/triglot/triglot/plurnk] parses, streams and writes the
//     protocol in which LLM agents state their operations, and its
//     workspace carries them out on a folder.
//   - [github.com/triglot/triglot/avapchunk] cuts source code and Markdown
//     into tagged chunks for retrieval.
//   - [github.com/triglot/triglot/unquery] checks and runs queries that are
//     JSON templates shaped like their results.
//
// None of them imports another, keeps global state, prints, or touches a file,
// the environment or the network that the caller did not hand in.
package triglot
