package elastic_test

import (
	"context"
	"errors"
	"log"
	"net/http"
	"os"
	"time"

	"github.com/triglot/triglot/avapchunk/elastic"
)

func ExampleSync() {
	embed := func(_ context.Context, texts []string) ([][]float32, error) {
		vectors := make([][]float32, len(texts))
		for i, text := range texts {
			vectors[i] = []float32{1, float32(len(text))} // call your model instead
		}
		return vectors, nil
	}
	client := &http.Client{Timeout: time.Minute}
	report, err := elastic.Sync(context.Background(), client, "http://localhost:9200/chunks", os.DirFS("docs"),
		elastic.WithEmbedder(2, embed))
	if err != nil && !errors.Is(err, elastic.ErrIncomplete) {
		log.Fatal(err)
	}
	for _, failure := range report.Failures {
		log.Print(failure)
	}
	log.Printf("%d added, %d updated, %d deleted", report.Added, report.Updated, report.Deleted)
}
