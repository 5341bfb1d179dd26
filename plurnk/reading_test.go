package plurnk_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/triglot/triglot/plurnk"
)

// readingOptions returns the options that the three lowest bits choose.
func readingOptions(bits int) (opts []plurnk.Option) {
	for i, option := range []plurnk.Option{plurnk.Tolerant(), plurnk.SkipReasoning(), plurnk.SkipFences()} {
		if bits>>i&1 == 1 {
			opts = append(opts, option)
		}
	}
	return opts
}

const (
	skipReasoning = 2
	skipFences    = 4
	allOptions    = 7
)

// restated gives each statement as Format writes it, and each error's message.
func restated(result plurnk.Result) string {
	var out strings.Builder
	for _, item := range result.Items {
		if item.Err != nil {
			fmt.Fprintf(&out, "error: %s\n", item.Err.Message)
		} else if item.Statement != nil {
			text, _ := plurnk.Format(item.Statement)
			out.WriteString(text)
		}
	}
	return strings.TrimSuffix(out.String(), "\n")
}

const (
	hidden = "<<EXEC(.):no:EXEC"
	wanted = "<<READ(a)::READ"
)

func readingCases() map[string]string {
	return map[string]string{
		"<<EDIT(a):\nx\n:EDIT":                "<<EDIT(a):x\n:EDIT",
		"<<EDIT(a):\r\n\r\n x :EDIT":          "<<EDIT(a):\r\n x :EDIT",
		"<<EDIT(a): \nx:EDIT":                 "<<EDIT(a): \nx:EDIT",
		"<<READ( a b ):\n $.x \n:READ":        "<<READ(a b):$.x:READ",
		"<<MOVE(a):\n known://b\n:MOVE":       "<<MOVE(a):known://b:MOVE",
		"<<EDIT<1, 5> (a) [x,  y]:z:EDIT":     "<<EDIT[x,y](a)<1-5>:z:EDIT",
		"<<READ(a)<-3,-1>::READ":              "<<READ(a)<-3--1>::READ",
		"<<EDIT(a)[x](b):" + hidden + ":EDIT": "error: unrecognized character '(' in statement header",
		"<<EDIT[x y](a)::EDIT":                "error: unrecognized character ' ' in signal",
		"<<READ(a)<1,2,3>::READ":              "error: malformed line marker",
		"<<EDIT1(a):x:EDIT":                   "error: expected close tag; got end of input without ':EDIT1'",

		"`<<READ` \"<<EDIT1\" '<<COPY' “<<MOVE” <<FIND>> <<SHOW  | <<HIDE, " + wanted: wanted,

		"<think>" + hidden + "</think>" + wanted:                     wanted,
		"<thinking></think>" + hidden + "</thinking>" + wanted:       wanted,
		wanted + "<think>`x` " + hidden:                              wanted,
		"A `<think>` tag. " + wanted:                                 wanted,
		"<think>\n```\n</think>" + wanted:                            wanted,
		"<<SEND:<think>\n```\n:SEND" + wanted:                        "<<SEND:<think>\n```\n:SEND\n" + wanted,
		"<<READ it <think>" + hidden + "</think>":                    "error: unrecognized character 'i' in statement header",
		"```\n<think>\n```\n" + wanted:                               wanted,
		"```plurnk\r\n" + hidden + "\r\n``` \r\n" + wanted:           wanted,
		"````\n```\n" + hidden + "\n~~~~\n`````\n" + wanted:          wanted,
		"~~~ `x`\n``` \n~~~ x\n" + hidden + "\n~~~\n" + wanted:       wanted,
		"1. ```\n   " + hidden + "\n   ```\n" + wanted:               wanted,
		"> ```\n> " + hidden + "\n> ```\n" + wanted:                  wanted,
		"```\n    ```\n> ```\n- ```\n" + hidden + "\n```\n" + wanted: wanted,
		"```" + hidden + "``` " + wanted:                             wanted,
		"Use ``` or\n``x``\n" + wanted:                               wanted,
		wanted + "\n```\n" + hidden:                                  wanted,
	}
}

func TestReadingOptions(t *testing.T) {
	for src, want := range readingCases() {
		requireEqual(t, src, want, restated(plurnk.ParseWith(src, readingOptions(allOptions)...)))
		checkReading(t, src, allOptions, 0, 1)
	}
}

func TestEachOptionActsAlone(t *testing.T) {
	const src = "<<SEND:\na:SEND<think><<SEND:b:SEND</think>\n```\n<<SEND:c:SEND\n```\n<plan><<SEND:d:SEND</plan>"
	for want, option := range map[string]plurnk.Option{
		"\nabcd": nil,
		"abcd":   plurnk.Tolerant(),
		"\nacd":  plurnk.SkipReasoning(),
		"\nabc":  plurnk.SkipReasoning("plan"),
		"\nabd":  plurnk.SkipFences(),
	} {
		var got strings.Builder
		for item, err := range plurnk.Items(iotest.OneByteReader(strings.NewReader(src)), option) {
			if err != nil {
				t.Fatal(err)
			}
			if send, ok := item.Statement.(*plurnk.Send); ok {
				got.WriteString(send.Body)
			}
		}
		requireEqual(t, src, want, got.String())
	}
}

func TestAStreamKeepsItsOptions(t *testing.T) {
	stream := plurnk.NewStream(plurnk.Tolerant())
	stream.Close()
	for _, step := range [][2]string{{"<<EDIT(a):\r", ""}, {"\n", ""}, {"\nx", "\nx"}} {
		stream.Feed(step[0])
		requireEqual(t, step[0], step[1], stream.Pending().Text)
	}
}

// checkReading checks that the ranges tile src, that cutting it changes nothing,
// that a size limit makes no new statement, and that doubts point at items.
func checkReading(t failer, src string, options, maxItemSize int, sizes ...int) {
	opts := append(readingOptions(options), plurnk.WithLimits(plurnk.Limits{MaxItemSize: maxItemSize}))
	want := plurnk.ParseWith(src, opts...)
	checkRanges(t, src, want)
	requireEqual(t, src, want, feedInPieces(plurnk.NewStream(opts...), src, sizes))

	unlimited := map[int]plurnk.Statement{}
	for _, item := range plurnk.ParseWith(src, readingOptions(options)...).Items {
		unlimited[item.Start] = item.Statement
	}
	for _, item := range want.Items {
		if item.Statement != nil {
			requireEqual(t, src, unlimited[item.Start], item.Statement)
		}
	}
	for _, doubt := range plurnk.Doubts(src, opts...) {
		if want.Items[doubt.Item].Err != nil || strings.ContainsAny(doubt.Message, "\r\n") {
			t.Fatalf("%q: %+v", src, doubt)
		}
	}
}

// checkQuoting checks that no statement comes out of text that has been quoted.
func checkQuoting(t failer, text string, options int) {
	text += hidden
	formatted, _ := plurnk.Format(&plurnk.Edit{Header: plurnk.Header{Path: "d/a"}, Body: text}) // "a://" would be a scheme
	quotings := []string{formatted, strings.Replace(formatted, ")", ")<x>", 1), strings.Replace(formatted, ")", "", 1)}
	if options&skipReasoning != 0 && !strings.Contains(text, "</think>") {
		quotings = append(quotings, "<think>"+text+"</think>")
	}
	if fence := strings.Repeat("~", len(text)); options&skipFences != 0 {
		quotings = append(quotings, fence+"\n"+text+"\n"+fence)
	}
	for _, src := range quotings {
		for _, item := range plurnk.ParseWith(src, readingOptions(options)...).Items[1:] {
			if item.Statement != nil {
				t.Fatalf("%q gives %+v", src, item.Statement)
			}
		}
	}
}

func TestPropertiesHoldUnderAllOptions(t *testing.T) {
	prose := rapid.SampledFrom([]string{
		"<think>", "</think>", "<think", "<thinking>", "\n```", "\n```\n", "\n~~~\n", "`", "'", "”", "|", "  ", ", ", "&lt;", "\r", hidden,
	})
	turn := rapid.Map(rapid.SliceOfN(rapid.OneOf(soupPieces(), prose), 0, 40), func(parts []string) string { return strings.Join(parts, "") })
	rapid.Check(t, func(t *rapid.T) {
		sizes := append(rapid.SliceOfN(rapid.IntRange(0, 9), 0, 8).Draw(t, "sizes"), 1)
		for options := range allOptions + 1 {
			src := turn.Draw(t, "src")
			checkReading(t, src, options, 0, sizes...)
			checkReading(t, strings.Repeat(src, 3), options, rapid.IntRange(1, 40).Draw(t, "limit"), sizes...)
			checkQuoting(t, src, options)
		}
	})
}

func FuzzParseWith(f *testing.F) {
	for src := range readingCases() {
		f.Add(src, uint8(allOptions), uint8(len(src)/2), uint8(2))
	}
	f.Fuzz(func(t *testing.T, src string, options, limit, size uint8) {
		checkReading(t, src, int(options), 0, 1)
		checkReading(t, src, int(options), int(limit), int(size), 1)
		checkQuoting(t, src, int(options))
	})
}

// A parser that read all of this again for each delta would not finish.
func TestLongProse(t *testing.T) {
	for _, src := range []string{
		"<<READ" + strings.Repeat(" ", 300_000),
		"<<READ" + strings.Repeat("a", 300_000),
		strings.Repeat("`", 300_000),
		"<think>" + strings.Repeat("</thin", 50_000),
		"```\n" + strings.Repeat("<<READ(:READa", 20_000),
	} {
		checkReading(t, src, allOptions, 0, 1)
	}
}
