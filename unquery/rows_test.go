package unquery_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/triglot/triglot/unquery"
)

// longArray is long enough to come as rows.
func longArray(rows int) string {
	return "[" + strings.Repeat(`{"a":1,"pad":"`+strings.Repeat("x", 100)+`"},`, rows-1) + `{"a":2}]`
}

func TestAMalformedArrayLeavesTheSessionAsItWas(t *testing.T) {
	array := longArray(20_000)
	for _, workers := range []int{1, 2, 5} {
		session := sessionOver(t, compileQuery(t, `{"n:[]":"$count","by:[]":{"$(a)":"$sum(a)"},"documents":"$count"}`, unquery.WithWorkers(workers)), array)
		err := session.Add(t.Context(), unquery.JSON("in", strings.NewReader(array[:len(array)-1]+"}")))
		if _, ok := errors.AsType[*unquery.InputError](err); !ok {
			t.Errorf("got %v", err)
		}
		checkSession(t, session, `{"n":20000,"by":{"1":19999,"2":2},"documents":1}`)
		addText(t, session, array)
		checkSession(t, session, `{"n":40000,"by":{"1":39998,"2":4},"documents":2}`)
	}
}

func TestTheResultCanBeReadWhileRowsArrive(t *testing.T) {
	session := sessionOver(t, compileQuery(t, `{"n:[]":"$count"}`), "[1]")
	array := longArray(20_000)
	reader, writer := io.Pipe()
	added := make(chan error)
	go func() { added <- session.Add(t.Context(), unquery.JSON("in", reader)) }()
	fmt.Fprint(writer, array[:len(array)-1])
	checkSession(t, session, `{"n":1}`)
	fmt.Fprint(writer, "]")
	writer.Close()
	if err := <-added; err != nil {
		t.Error(err)
	}
	checkSession(t, session, `{"n":20001}`)
}

func TestChosenStepsAreForAllRows(t *testing.T) {
	_, err := runQuery(t, `{"n:[]":"$count"}`, longArray(20_000), unquery.WithLimits(unquery.Limits{MaxSteps: 30_000}))
	if !errors.Is(err, unquery.ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestRowsOfAnArrayThatAFilterTurnsAwayDoNotCount(t *testing.T) {
	query := compileQuery(t, `{"#if:[]": ".=1", "n:[]": "$count"}`)
	got, err := query.Run(t.Context(), unquery.JSONInBlocks("[1,1,1,1,1,1,1,1]", 4), unquery.JSONInBlocks("[2,2,2,2,2,2,2,2]", 4))
	if want := `{"n":8}`; err != nil || string(got) != want {
		t.Errorf("got %s, %v, want %s", got, err, want)
	}
}
