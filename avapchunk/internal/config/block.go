package config

import "github.com/triglot/triglot/avapchunk/internal/pattern"

// A Block is a construct that begins with an opening line.
type Block struct {
	Name, DocType string
	Body          Body
	Opener        *pattern.Pattern
	Closer        *pattern.Pattern // nil if the body is Indented or NoBody
	Branch        *pattern.Pattern // carries an Indented block on, as "else:" does; may be nil
	IsBraced      bool             // its closer matches the line "}"
	IsFunction    bool             // it has a signature
	Signature     Template
}

// A Body says where a block ends. The zero Body ends at the block's closer.
type Body string

const (
	// Indented ends before the next line that is indented no further than the opener.
	Indented Body = "indented"
	// Optional ends at the closer if a "{" opens a body, and otherwise with the opener.
	Optional Body = "optional"
	// NoBody ends with the opener.
	NoBody Body = "none"
)

func (r *reader) block(v *value) Block {
	r.checkKeys(v, "name", "doc_type", "opener_pattern", "closer_pattern", "body", "branch_pattern", "extract_signature", "signature_template")
	block := Block{
		Name:       r.required(v.member("name")),
		DocType:    r.required(v.member("doc_type")),
		Opener:     r.pattern(v.member("opener_pattern")),
		Body:       Body(r.choice(v.member("body"), string(Indented), string(Optional), string(NoBody))),
		Branch:     r.optionalPattern(v.member("branch_pattern")),
		IsFunction: r.flag(v.member("extract_signature")),
	}
	r.ending(v, &block)
	template := v.member("signature_template")
	if r.text(template); r.err != nil {
		return block
	}
	if !block.Opener.IsAnchored() {
		r.fail(v.member("opener_pattern"), "must be anchored with ^, in each alternative")
	}
	var err error
	if block.Signature, err = parseTemplate(template.text, block.Opener.Groups()); err != nil {
		r.fail(template, "%v", err)
	}
	return block
}

// ending reads a block's closer, and checks that it suits the kind of body.
func (r *reader) ending(v *value, block *Block) {
	closer := v.member("closer_pattern")
	if block.Body != Indented && block.Body != NoBody {
		block.Closer = r.pattern(closer)
		block.IsBraced = r.err == nil && r.matcher.Match(block.Closer, "}")
	} else if closer.kind != absent {
		r.fail(closer, "a block whose body is %q has no closer", block.Body)
	}
	if block.Body == Optional && !block.IsBraced {
		r.fail(v.member("body"), `"optional" needs a closer that matches "}"; give the opener without a body a block of its own, with the body "none"`)
	}
	if block.Branch != nil && block.Body != Indented {
		r.fail(v.member("branch_pattern"), `needs the body "indented"`)
	}
}
