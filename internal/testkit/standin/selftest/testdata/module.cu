// Small kernels, some of them wrong on purpose.
#include "../../../../../kernels/device.cuh"

#define KERNEL extern "C" __global__ void

KERNEL put(double *out, uint32 at) { out[at] = 1; }

KERNEL last_writer(uint32 *out) { *out = blockIdx.x * blockDim.x + threadIdx.x; }

KERNEL mirror(uint32 *out, uint32 wait) {
  __shared__ uint32 places[64];
  places[threadIdx.x] = threadIdx.x;
  if (wait) __syncthreads();
  out[threadIdx.x] = places[63 - threadIdx.x];
}

KERNEL skip_barrier(uint32 *, uint32 thread) {
  if (threadIdx.x != thread) __syncthreads();
}

KERNEL two_barriers(uint32 *, uint32 thread) {
  if (threadIdx.x == thread) {
    __syncthreads();
    return;
  }
  __syncthreads();
}

// The steps that take a number to 1 in Collatz's problem. Each lane leaves the loop in its own time.
KERNEL collatz(uint32 *out, uint32) {
  uint32 steps = 0;
  for (uint32 n = threadIdx.x + 1; n != 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
  __syncthreads();
  out[threadIdx.x] = steps;
}

KERNEL twice(double *out, uint32) { *out += *out; }
