package plurnk

// An Op names an operation.
type Op string

// The nine operations.
const (
	OpFind Op = "FIND"
	OpRead Op = "READ"
	OpEdit Op = "EDIT"
	OpCopy Op = "COPY"
	OpMove Op = "MOVE"
	OpShow Op = "SHOW"
	OpHide Op = "HIDE"
	OpSend Op = "SEND"
	OpExec Op = "EXEC"
)

// A Statement is one of [*Find], [*Read], [*Edit], [*Copy], [*Move], [*Show],
// [*Hide], [*Send] and [*Exec]. An absent slot or an empty body leaves its
// field at the zero value; the signal "[]" gives Tags that are empty but not nil.
type Statement interface {
	// Op returns the operation.
	Op() Op
	// Head returns the fields that all statements share.
	Head() *Header

	fields() fields
}

// A Header holds what all statements share.
type Header struct {
	Suffix     string // follows the operation in the open and close tags
	Path       Path
	LineMarker *LineMarker
	Position   Position // of the "<<"
}

// Head returns h, so that it can be reached through a [Statement].
func (h *Header) Head() *Header { return h }

// Find lists the paths of the entries that match its path, tags and matcher.
type Find struct {
	Header
	Tags    []string
	Matcher Matcher
}

// Read returns the content of entries, or what its matcher selects in them.
type Read struct {
	Header
	Tags    []string
	Matcher Matcher
}

// Edit writes an entry, or the lines of it that its marker names.
type Edit struct {
	Header
	Tags []string
	Body string
}

// Copy copies an entry, or some of its lines, and tags the copy.
type Copy struct {
	Header
	Tags        []string
	Destination Path
}

// Move moves an entry, or some of its lines, and tags what it moved.
type Move struct {
	Header
	Tags        []string
	Destination Path
}

// Show brings matching entries into the model's index.
type Show struct {
	Header
	Tags    []string
	Matcher Matcher
}

// Hide puts matching entries away in the archive.
type Hide struct {
	Header
	Tags    []string
	Matcher Matcher
}

// Send delivers a message to its path, or without one to the control channel.
type Send struct {
	Header
	Status *Status
	Body   string
}

// Exec asks for a command to be run. This package never runs it.
type Exec struct {
	Header
	Runtime string // such as "node"; empty stands for "sh"
	Body    string
}

// Op returns [OpFind].
func (*Find) Op() Op { return OpFind }

// Op returns [OpRead].
func (*Read) Op() Op { return OpRead }

// Op returns [OpEdit].
func (*Edit) Op() Op { return OpEdit }

// Op returns [OpCopy].
func (*Copy) Op() Op { return OpCopy }

// Op returns [OpMove].
func (*Move) Op() Op { return OpMove }

// Op returns [OpShow].
func (*Show) Op() Op { return OpShow }

// Op returns [OpHide].
func (*Hide) Op() Op { return OpHide }

// Op returns [OpSend].
func (*Send) Op() Op { return OpSend }

// Op returns [OpExec].
func (*Exec) Op() Op { return OpExec }
