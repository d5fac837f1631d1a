// What CUDA gives a kernel, for kernels compiled for the host.
#pragma once

#define __global__
#define __device__
#define __forceinline__ inline __attribute__((always_inline))

// One block runs at a time, so shared memory is static. Its own section lets the
// scheduler fill it with garbage, but ASan puts no red zones in a named section.
#if __has_feature(address_sanitizer)
#define __shared__ static
#else
#define __shared__ static __attribute__((used, section("standin_shared")))
#endif

// The counter tells one barrier in the source from another.
#define __syncthreads() standin::barrier(__COUNTER__)

namespace standin {
struct Dimension {
  unsigned x;
};
void barrier(int site);
}  // namespace standin

inline standin::Dimension threadIdx, blockIdx, blockDim, gridDim;
