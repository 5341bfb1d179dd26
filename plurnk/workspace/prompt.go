package workspace

import (
	"maps"
	"slices"
	"strings"

	"github.com/triglot/triglot/plurnk"
)

// Prompt returns instructions for the model, to go in its system prompt. They
// cover the operations that the workspace allows, and name its URL schemes.
func (w *Workspace) Prompt() string {
	parts := []string{promptOpening}
	for _, op := range allOperations() {
		if w.allows(op) {
			parts = append(parts, instructionsFor(op))
		}
	}
	if len(w.schemes) > 0 {
		parts = append(parts, "A path may also be a URL that begins with "+strings.Join(slices.Sorted(maps.Keys(w.schemes)), ":// or ")+"://.")
	}
	return strings.Join(parts, "\n\n") + "\n"
}

const promptOpening = `You work on a folder by writing statements in your answer. A statement has this form:
<<OP[tags](path)<lines>:body:OP
The tags and the lines are optional. Both colons are needed, even with no body. Write statements as plain text: one in a code fence or in your reasoning is not run.
Paths are relative to the folder. In a path, write ( as %28 and ) as %29.
<3> is line 3, <3-9> is lines 3 to 9, and <-5--1> is the last five.
The results come in the next message, each with an HTTP status. If a statement is malformed or a change fails, the turn ends there and its unsaved changes are dropped.`

const promptMatchers = `The body may be a matcher: plain text, a /regex/gim, a glob for a whole line, a JSONPath that begins with $, or an XPath that begins with //. To look for text that begins with / or $, use a regex.`

func instructionsFor(op plurnk.Op) string {
	switch op {
	case plurnk.OpFind:
		return `FIND lists files. In the path, * stays in one folder and ** goes below. Tags and a matcher in the body narrow the list.
<<FIND(**)::FIND
<<FIND(src/**/*.go)<1-20>:TODO:FIND`
	case plurnk.OpRead:
		return `READ shows lines, each after its number and a tab, which are not part of the file. ` + promptMatchers + `
<<READ(src/main.go)<1-40>::READ
<<READ(src/*.go):/^func /gm:READ
<<READ(package.json):$.scripts.test:READ`
	case plurnk.OpEdit:
		return `EDIT with no lines writes a whole file, and makes its folders. With lines it replaces them, and keeps the file's line ends; an empty body deletes them, <0> adds at the top and <-1> at the end. Number all the edits of a turn by the file as it was before them, and do not let them overlap.
<<EDIT[draft](notes/plan.md):
# Plan
Ship on Friday.
:EDIT
<<EDIT(src/main.go)<3>:const retries = 5:EDIT
<<EDIT(src/main.go)<-1>:// The end.:EDIT
If the body holds the statement's own opening or closing tag, add a number to both tags:
<<EDIT1(src/mode.cpp):auto mode = Mode::EDIT;:EDIT1`
	case plurnk.OpCopy:
		return `COPY copies a file, or some lines of it, to the new path in the body.
<<COPY(package.json):backup/package.json:COPY`
	case plurnk.OpMove:
		return `MOVE moves a file, or some lines of it, to the new path in the body. The files of a glob go to a folder.
<<MOVE(old.txt):new.txt:MOVE
<<MOVE(logs/**):archive/logs/:MOVE`
	case plurnk.OpShow:
		return `SHOW puts files in your index, the list of those that you want kept in view.
<<SHOW(src/*.go)::SHOW`
	case plurnk.OpHide:
		return `HIDE puts files away in your archive, out of view. It does not change them.
<<HIDE(package.json)::HIDE`
	case plurnk.OpExec:
		return `EXEC saves your changes so far, and runs a command in the folder that the path names. If it fails, the turn ends.
<<EXEC[sh](.):ls src:EXEC`
	}
	return `SEND speaks to the user. Use 102 while you work, and 200 for your final answer, once you have seen the results that it relies on.
<<SEND[102]:Looking at the tests.:SEND
<<SEND[200]:The retry limit is 5.:SEND`
}
