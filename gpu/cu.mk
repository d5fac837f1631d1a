# Builds with -tags cuda, which calls the driver through gorgonia.org/cu, on a
# machine without NVIDIA's toolkit. Run it from the repository's root.

PKG      ?= ./cmd/esgpu
CUDA_OUT ?= bin/esgpu-cuda
CU_BUILD ?= build
CU_TAGS  ?= cuda

# The environment of any go command with -tags cuda. No run-time path is
# recorded, so the result uses the machine's driver unless LD_LIBRARY_PATH
# names the stand-in.
CU_ENV = CGO_ENABLED=1 CGO_CFLAGS="-O2 -g -I$(CURDIR)/build/cuda" CGO_LDFLAGS="-L$(CURDIR)/build/standin"

# NVIDIA's cuda.h renames these calls of ours, and the module's copy has lost its
# macros. A driver's plain names are older calls, mostly with 32-bit sizes.
CU_V2 = cuDeviceTotalMem cuCtxCreate cuCtxDestroy cuMemGetInfo cuMemAlloc cuMemFree \
	cuCtxPushCurrent cuCtxPopCurrent cuStreamDestroy cuMemcpyHtoDAsync cuMemcpyDtoHAsync

.PHONY: cu-header build-cuda

cu-header: build/cuda/cuda.h

# The module's copy is preprocessed: what precedes cuuint32_t is one machine's libc.
build/cuda/cuda.h: gpu/cu.mk go.mod
	mkdir -p $(@D)
	go mod download gorgonia.org/cu
	printf '%s\n' '#pragma once' '#include <stdint.h>' '#include <stdlib.h>' \
		'#define CU_TRSF_READ_AS_INTEGER 1' '#define CU_TRSF_NORMALIZED_COORDINATES 2' \
		$(foreach name,$(CU_V2),'#define $(name) $(name)_v2') > $@.tmp
	sed -n '/^typedef uint32_t cuuint32_t;/,$$p' \
		"$$(go list -m -f '{{.Dir}}' gorgonia.org/cu)/cmd/genlib/cuda.h" >> $@.tmp
	mv $@.tmp $@

build-cuda: cu-header standin
	$(CU_ENV) go $(CU_BUILD) -tags "$(CU_TAGS)" -o $(CUDA_OUT) $(PKG)
