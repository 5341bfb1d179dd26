// Package workspace carries out a model's turn, written in Plurnk, on a folder.
//
//	space, err := workspace.New(root)
//	...
//	outcome, err := space.Run(ctx, "<<EDIT(notes.md)<-1>:Buy milk:EDIT")
//
// [Workspace.Prompt] tells the model how to write a turn, and [Outcome.Reply] is
// the text to send back to it. Nothing outside the folder is reached, and the
// package never runs a command itself.
//
// A turn's changes are first made in memory, where they are pending. They land,
// which is to say that they are written to the folder, together: at the end of
// the turn, or just before an EXEC. A broken statement or a change that fails
// drops the pending changes and ends the turn. A file is replaced by renaming a
// complete new one over it, so it is never seen half written.
package workspace

// Take this turn, on a file f with the lines a, b and c:
//
//	<<EDIT(f)<1>:a1
//	a2:EDIT
//	<<EDIT(f)<3>:C:EDIT
//
// turn.go parses it and takes the statements in order. For each, path.go turns
// the written path into the name of a file, and file.go loads that file, once a
// turn. edit.go adds both edits to the file's plurnk.Draft, in which line 3 is
// still c. At the end land.go asks for approval and has disk.go write the file,
// and reply.go collects the answers for the model.
