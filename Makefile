GOLANGCI_LINT := bin/golangci-lint-v2.15.0
TAGS := validate,cluster

.PHONY: build test validate test-cluster acceptance fuzz bench bench-answers bench-cluster bench-pipeline lint dist

build:
	CGO_ENABLED=0 go build -o bin/fivenines ./cmd/fivenines

# Needs only Go. Some packages mostly wait, so more run at once than two cores would by default.
# Their heaps are so small that the collector would otherwise take a tenth of the time. Lint runs vet.
test:
	GOGC=400 go test -p 4 -vet=off ./...

# The long studies: every reference value, coverage, the paper's claims, the audit, 1,000 faults.
validate:
	go test -tags validate -run '^TestValidate' -v -p 1 -timeout 0 ./...

# Needs a Docker engine and Compose.
test-cluster:
	go test -tags cluster -run '^TestCluster' -count=1 -v ./internal/testkit/chaos

# Needs chromium, qemu-user-static, strace, pdflatex, Ghostscript and git. The test cache cannot see the parent module.
acceptance:
	cd acceptance && go test -count=1 -vet=off -timeout 20m ./...

fuzz:
	go test ./sweep -run '^$$' -fuzz . -fuzztime 10s -fuzzminimizetime 1x
	go test ./internal/point/formula -run '^$$' -fuzz . -fuzztime 10s -fuzzminimizetime 1x
	go test ./internal/store/partial -run '^$$' -fuzz . -fuzztime 10s -fuzzminimizetime 1x

# Needs python3-scipy and python3-networkx for the baseline.
bench: build
	go run ./bench bin/fivenines
	go test -run '^$$' -bench 'LargeCell|RealCell|Radio|OpenLoop|PolicySetUp|NewPolicy|RandomNumbers' -cpu 1 -p 1 ./model/...

# Builds the latest release from history, and takes about ten minutes of CPU.
bench-answers: build
	go run ./bench/answers bin/fivenines

bench-cluster: build
	go run ./bench/cluster bin/fivenines
	go run ./bench/cluster bin/fivenines 0.07

bench-pipeline:
	go test -run '^$$' -bench . -benchtime 1x -timeout 0 ./coordinator

lint: $(GOLANGCI_LINT)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "run gofmt on: $$unformatted"; exit 1; }
	go build ./...
	go vet -tags $(TAGS) ./...
	$(GOLANGCI_LINT) run ./...
	cd acceptance && go vet ./... && ../$(GOLANGCI_LINT) run ./...

$(GOLANGCI_LINT):
	GOBIN=$(CURDIR)/bin go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(@:bin/golangci-lint-%=%)
	mv bin/golangci-lint $@

dist:
	scripts/dist.sh
