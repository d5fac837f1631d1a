// The driver calls that the stand-in implements, with NVIDIA's names and numbers.
#pragma once
#include <cstddef>

namespace standin {
struct Context;
struct Module;
struct Kernel;
struct Stream;
}  // namespace standin

#define STANDIN_RESULTS(X)                                        \
  X(CUDA_SUCCESS, 0, "no error")                                  \
  X(CUDA_ERROR_INVALID_VALUE, 1, "invalid argument")              \
  X(CUDA_ERROR_OUT_OF_MEMORY, 2, "out of memory")                 \
  X(CUDA_ERROR_NOT_INITIALIZED, 3, "initialization error")        \
  X(CUDA_ERROR_NO_DEVICE, 100, "no CUDA-capable device is detected") \
  X(CUDA_ERROR_INVALID_DEVICE, 101, "invalid device ordinal")     \
  X(CUDA_ERROR_INVALID_CONTEXT, 201, "invalid device context")    \
  X(CUDA_ERROR_INVALID_PTX, 218, "a PTX JIT compilation failed")  \
  X(CUDA_ERROR_INVALID_HANDLE, 400, "invalid resource handle")    \
  X(CUDA_ERROR_NOT_FOUND, 500, "named symbol not found")          \
  X(CUDA_ERROR_ILLEGAL_ADDRESS, 700, "an illegal memory access was encountered") \
  X(CUDA_ERROR_MISALIGNED_ADDRESS, 716, "misaligned address")     \
  X(CUDA_ERROR_LAUNCH_FAILED, 719, "unspecified launch failure")  \
  X(CUDA_ERROR_NOT_SUPPORTED, 801, "operation not supported")

enum CUresult : int {
#define ENUMERATOR(name, code, text) name = code,
  STANDIN_RESULTS(ENUMERATOR)
#undef ENUMERATOR
};

enum CUdevice_attribute : int {
  CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT = 16,
  CU_DEVICE_ATTRIBUTE_KERNEL_EXEC_TIMEOUT = 17,
  CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR = 75,
  CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR = 76,
  CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_MULTIPROCESSOR = 81,
  CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO = 87,
  CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN = 97,
};

constexpr int CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES = 8;
constexpr unsigned CU_STREAM_NON_BLOCKING = 1;

enum CUjit_option : int {
  CU_JIT_ERROR_LOG_BUFFER = 5,
  CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES = 6,
};

using CUdevice = int;
using CUdeviceptr = unsigned long long;
using CUcontext = standin::Context *;
using CUmodule = standin::Module *;
using CUfunction = standin::Kernel *;
using CUstream = standin::Stream *;

#pragma GCC visibility push(default)
extern "C" {
CUresult cuGetErrorName(CUresult error, const char **name);
CUresult cuGetErrorString(CUresult error, const char **text);

CUresult cuInit(unsigned flags);
CUresult cuDriverGetVersion(int *version);
CUresult cuDeviceGetCount(int *count);
CUresult cuDeviceGet(CUdevice *device, int ordinal);
CUresult cuDeviceGetName(char *name, int length, CUdevice device);
CUresult cuDeviceGetAttribute(int *value, CUdevice_attribute attribute, CUdevice device);
CUresult cuDeviceTotalMem_v2(size_t *bytes, CUdevice device);

CUresult cuCtxCreate_v2(CUcontext *context, unsigned flags, CUdevice device);
CUresult cuCtxDestroy_v2(CUcontext context);
CUresult cuCtxPushCurrent_v2(CUcontext context);
CUresult cuCtxPopCurrent_v2(CUcontext *context);

CUresult cuStreamCreate(CUstream *stream, unsigned flags);
CUresult cuStreamSynchronize(CUstream stream);
CUresult cuStreamDestroy_v2(CUstream stream);

CUresult cuModuleLoadDataEx(CUmodule *module, const void *image, unsigned count, CUjit_option *options, void **values);
CUresult cuModuleGetFunction(CUfunction *function, CUmodule module, const char *name);
CUresult cuModuleUnload(CUmodule module);
CUresult cuFuncSetAttribute(CUfunction function, int attribute, int value);

CUresult cuMemGetInfo_v2(size_t *free, size_t *total);
CUresult cuMemAlloc_v2(CUdeviceptr *pointer, size_t bytes);
CUresult cuMemFree_v2(CUdeviceptr pointer);
CUresult cuMemsetD8Async(CUdeviceptr dst, unsigned char value, size_t bytes, CUstream stream);
CUresult cuMemcpyHtoDAsync_v2(CUdeviceptr dst, const void *src, size_t bytes, CUstream stream);
CUresult cuMemcpyDtoHAsync_v2(void *dst, CUdeviceptr src, size_t bytes, CUstream stream);

CUresult cuLaunchKernel(CUfunction function, unsigned gridX, unsigned gridY, unsigned gridZ, unsigned blockX,
                        unsigned blockY, unsigned blockZ, unsigned sharedBytes, CUstream stream, void **parameters,
                        void **extra);
}
#pragma GCC visibility pop
