module github.com/triglot/triglot/internal/elastictest

go 1.26.0

replace github.com/triglot/triglot => ../..

require (
	github.com/elastic/go-elasticsearch/v9 v9.5.3
	github.com/google/go-cmp v0.7.0
	github.com/triglot/triglot v0.0.0
)

require (
	github.com/dlclark/regexp2/v2 v2.13.3 // indirect
	github.com/elastic/elastic-transport-go/v8 v8.9.0 // indirect
	github.com/go-logr/logr v1.4.3 // indirect
	github.com/go-logr/stdr v1.2.2 // indirect
	github.com/gobwas/glob v1.1.0 // indirect
	github.com/yuin/goldmark v1.8.7 // indirect
	go.opentelemetry.io/auto/sdk v1.1.0 // indirect
	go.opentelemetry.io/otel v1.35.0 // indirect
	go.opentelemetry.io/otel/metric v1.35.0 // indirect
	go.opentelemetry.io/otel/trace v1.35.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)
