// All that the kernels take from the platform. They compile with clang and no
// toolkit, with nvcc -fmad=false, and for the host inside the stand-in driver.
#pragma once

typedef unsigned int uint32;
typedef int int32;
typedef unsigned long long uint64;
typedef long long int64;

#if defined(ESGPU_STANDIN)
#include "standin_device.h"
#elif !defined(__NVCC__)
#define __global__ __attribute__((global))
#define __device__ __attribute__((device))
#define __shared__ __attribute__((shared))
#define __forceinline__ inline __attribute__((always_inline))
#include <__clang_cuda_builtin_vars.h>
#endif

#define KERNEL extern "C" __global__ void
#define UNROLL _Pragma("unroll")
#define INLINE static __device__ __forceinline__

#if defined(__NVCC__)
#define BUILTIN(name) ::name
#else
#define BUILTIN(name) __builtin_##name
#endif
