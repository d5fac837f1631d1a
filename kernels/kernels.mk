# The kernels' PTX. Included by the Makefile.

CLANGXX ?= clang++-19
KERNEL_DIR ?= kernels
PTX ?= kernels/esgpu.ptx

# Contraction would fuse a*b+c into one rounding, and the CPU backend rounds twice.
PTX_FLAGS := -std=c++17 -ffp-contract=off -Wall -Wextra -Werror -O3 -x cuda --cuda-device-only --cuda-gpu-arch=sm_60 \
	-nocudainc -nocudalib -Wno-unknown-cuda-version -Xclang -target-feature -Xclang +ptx63

.PHONY: ptx check-ptx

# Always rebuilt: the PTX is committed, so its age says nothing after a checkout.
ptx:
	$(CLANGXX) $(PTX_FLAGS) -S $(KERNEL_DIR)/module.cu -o $(PTX)

# NVIDIA's assembler takes a module of every algorithm, and of varied formulas.
check-ptx: tools
	CI=1 go test -count=1 -run 'PTX|Assemble' ./gpu
