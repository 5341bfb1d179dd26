package times_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/triglot/triglot/unquery/internal/times"
)

// show words a result for comparison: the time, or "" for none.
func show(seconds int64, ok bool) string {
	if !ok {
		return ""
	}
	return time.Unix(seconds, 0).UTC().Format(time.DateTime)
}

func TestParse(t *testing.T) {
	for want, texts := range map[string][]string{
		"2024-03-05 00:00:00": {"2024-03-05", " 2024-3-5", "20240305", "2024-065", "2024-W10-2", "03/05/2024", "3/5/2024 (Tuesday)", "2024-03-05T"},
		"2024-03-01 00:00:00": {"2024-03"},
		"2024-03-05 22:00:00": {
			"2024-03-05T22:00:00", "2024-03-05 22:00", "2024-03-05T22Z", "2024-03-05T22:00:00.123456789Z", "20240305T220000Z",
			"2024-03-05T23:00:00+0100", "2024-03-06T03:30:00.5+05:30", "2024-03-05 17:00:00 -05", "03/05/2024 22:00:00",
			"3/5/2024 10:00 PM", "2024-03-05 22:00:00 UTC",
		},
		"2017-01-01 00:00:00": {"2016-12-31T23:59:60Z"},
		"": {
			"", "soon", "2024", "1709596800", "2024-02-30", "2024-13-01", "2024-03-051", "2024-03-", "13/05/2024", "03/05/24",
			"2024-03-05T25:00:00", "2024-03-05T10:", "2024-03-05T10:00+1",
		},
	} {
		for _, text := range texts {
			if got := show(times.Parse(text)); got != want {
				t.Errorf("Parse(%q) = %q, want %q", text, got, want)
			}
		}
	}
}

func TestParseFormat(t *testing.T) {
	for _, test := range [][3]string{
		{"5.3.2024", "%d.%m.%Y", "2024-03-05 00:00:00"},
		{"2022-07-14T04:00:00Z", "%Y-%m-%dT", "2022-07-14 00:00:00"},
		{"March   5,2024", "%b %d, %Y", "2024-03-05 00:00:00"},
		{"tue 5 MAR 24 12:30 am", "%A %-d %B %Ey %I:%M %p", "2024-03-05 00:30:00"},
		{"Tue Mar  5 10:00:00 2024", "%c", "2024-03-05 10:00:00"},
		{"05/Mar/2024:10:00:00 +0100", "%d/%b/%Y:%T %z", "2024-03-05 09:00:00"},
		{"10:00 CET 2024-03-05", "%R %Z %F", ""},
		{"10:00 EST 2024-03-05", "%R %Z %F", "2024-03-05 15:00:00"},
		{"2024-03-31 23:00 pdt", "%F %R %Z", "2024-04-01 06:00:00"},
		{"2024-03-05 10:00 UTC", "%F %R %Z", "2024-03-05 10:00:00"},
		{"2024-03-05 10:00 ESTONIA", "%F %R %Z", ""},
		{"2024-03-05 10:00 Europe/Oslo", "%F %R %Z", ""},
		{"2024-03-05 10:00 GMT+0200 (EET)", "%F %R %Z", "2024-03-05 08:00:00"},
		{"2024-03-05 10:00 GMT-3", "%F %R %Z", "2024-03-05 13:00:00"},
		{"2024-03-05 10:00 UTC+5:30", "%F %R %Z", "2024-03-05 04:30:00"},
		{"2024-03-05 10:00 +04", "%F %R %Z", "2024-03-05 06:00:00"},
		{"2024-03-05 10:00 GMT+25", "%F %R %Z", ""},
		{"2024-03-05 10:00 GMT+0200", "%F %R %Z%z", "2024-03-05 08:00:00"},
		{"2024-03-05 10:00 +0100 CET", "%F %R %z %Z", "2024-03-05 09:00:00"},
		{"2024-03-05 10:00 -0500 EST", "%F %R %z %Z", "2024-03-05 15:00:00"},
		{"2024-03-05 10:00:00.123456789+01:00", "%F %T.%f%z", "2024-03-05 09:00:00"},
		{"-86400%", "%s%%", "1969-12-31 00:00:00"},
		{"2024", "%Y", "2024-01-01 00:00:00"},
		{"31.4.2024", "%d.%m.%Y", ""},
		{"2024", "%Y-%m", ""},
		{"2024", "%Y%", ""},
		{"2024", "%Q", ""},
	} {
		if got := show(times.ParseFormat(test[0], test[1])); got != test[2] {
			t.Errorf("ParseFormat(%q, %q) = %q, want %q", test[0], test[1], got, test[2])
		}
	}
}

func TestMillis(t *testing.T) {
	for text, want := range map[string]int64{
		"1970-01-01T00:00:01.25Z": 1250, "1970-01-01 01:00:00,0079+01:00": 7, "1970-01-02": 86_400_000, "1969-12-31T23:59:59.5": -500,
	} {
		if got, ok := times.ParseMillis(text); got != want || !ok {
			t.Errorf("ParseMillis(%q) = %d, %v; want %d", text, got, ok, want)
		}
	}
	if got, ok := times.ParseFormatMillis("12.5", "%s.%f"); got != 12500 || !ok {
		t.Errorf("12.5 seconds are %d ms, %v", got, ok)
	}
	if got, ok := times.ParseFormatMillis("9000000000000000000", "%s"); ok {
		t.Errorf("a time too large for milliseconds is %d", got)
	}
}

func TestFormat(t *testing.T) {
	for format, want := range map[string]string{
		times.DefaultFormat: "01/02/1970 00:00:00",
		"%-d %b %EY %Z":     "2 Jan 1970 UTC",
		"%5j %%Ey %Q 100%":  "00002 %Ey %Q 100%",
	} {
		if got, ok := times.Format(86400, format); got != want || !ok {
			t.Errorf("Format(%q) = %q, %v; want %q", format, got, ok, want)
		}
	}
	if got, ok := times.Format(math.MaxInt64, "%Y"); ok {
		t.Errorf("the largest integer is written as %q", got)
	}
}

func TestFormatsThatAreRefused(t *testing.T) {
	long := strings.Repeat("%c", 1e6)
	for _, format := range []string{"%65Y", "%_99999999999999999999d", "%1^999B", long} {
		if _, ok := times.Format(0, format); ok || times.CheckFormat(format) == nil {
			t.Errorf("%.30q is accepted for writing", format)
		}
	}
	for _, format := range []string{"%Y%", "%Q", long} {
		if times.CheckParseFormat(format) == nil {
			t.Errorf("%.30q is accepted for reading", format)
		}
	}
	if err := times.CheckParseFormat("%F %%Q %-d %:z"); err != nil {
		t.Error(err)
	}
}

// FuzzTimes checks that a time which was read survives being written and read
// again, and that no format makes much text.
func FuzzTimes(f *testing.F) {
	f.Add("2024-03-05T10:00:00.5+01:00", "%FT%T.%f%z")
	f.Add("3/5/2024 10:00 PM", "%D%n%64c")
	f.Fuzz(func(t *testing.T, text, format string) {
		seconds, ok := times.ParseFormat(text, format)
		if err := times.CheckParseFormat(format); ok && err != nil {
			t.Fatalf("read with a format that is refused: %v", err)
		}
		if written, _ := times.Format(seconds, format); len(written) > 32*len(format) {
			t.Fatalf("%d bytes written", len(written))
		}
		seconds, ok = times.Parse(text)
		if year := time.Unix(seconds, 0).UTC().Year(); !ok || year < 0 || year > 9999 {
			return
		}
		written, _ := times.Format(seconds, times.DefaultFormat)
		if again, _ := times.Parse(written); again != seconds {
			t.Fatalf("%d was written as %q and read as %d", seconds, written, again)
		}
	})
}
