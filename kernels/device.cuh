// All that the kernels take from the platform. They compile with clang and no toolkit, and with nvcc -fmad=false.
#pragma once

typedef unsigned int uint32;
typedef int int32;
typedef unsigned long long uint64;
typedef long long int64;

#if defined(__NVCC__)
#define BUILTIN(name) ::name
#define SYNC_OR __syncthreads_or
#else
#define __global__ __attribute__((global))
#define __device__ __attribute__((device))
#define __shared__ __attribute__((shared))
#define __forceinline__ inline __attribute__((always_inline))
#define __launch_bounds__(...) __attribute__((launch_bounds(__VA_ARGS__)))
#include <__clang_cuda_builtin_vars.h>
#define BUILTIN(name) __builtin_##name
#define SYNC_OR __nvvm_bar0_or
#endif

#define UNROLL _Pragma("unroll")
#define UNROLL_FOUR _Pragma("unroll 4")
#define ROLLED _Pragma("unroll 1")
#define INLINE static __device__ __forceinline__
// A function of the library, which package ptx finds by its name.
#define EXPORT extern "C" __device__ __attribute__((noinline))

// Starts a function that is seldom called, lest the compiler compute it anyway to save a branch.
#define RARE asm volatile("")
