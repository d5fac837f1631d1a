// Allocation and copies.
#include <cstring>

#include "context.h"
#include "settings.h"

using namespace standin;

CUresult cuMemGetInfo_v2(size_t *free, size_t *total) {
  return withContext([&](Context &context) {
    *free = freeMemory(context.device);
    *total = settings().memory;
    return CUDA_SUCCESS;
  });
}

CUresult cuMemAlloc_v2(CUdeviceptr *pointer, size_t bytes) {
  return withContext([&](Context &context) {
    if (bytes == 0) return CUDA_ERROR_INVALID_VALUE;
    if (bytes > freeMemory(context.device) || bytes > settings().largestAllocation) return CUDA_ERROR_OUT_OF_MEMORY;
    *pointer = context.heap.allocate(bytes);
    return CUDA_SUCCESS;
  });
}

CUresult cuMemFree_v2(CUdeviceptr pointer) {
  return withContext([&](Context &context) {
    if (CUresult error = context.synchronise()) return error;
    return context.heap.free(pointer);
  });
}

CUresult cuMemsetD8_v2(CUdeviceptr dst, unsigned char value, size_t bytes) {
  return withContext([&](Context &context) {
    Span span = context.heap.find(dst);
    if (!span.data || bytes > span.bytes) return CUDA_ERROR_INVALID_VALUE;
    context.defer([=] {
      std::memset(span.data, value, bytes);
      return CUDA_SUCCESS;
    });
    return CUDA_SUCCESS;
  });
}

// A copy to or from pageable memory waits for the default stream.
template <class Move> static CUresult copy(CUdeviceptr device, const void *host, size_t bytes, Move move) {
  return withContext([&](Context &context) {
    if (bytes == 0) return CUDA_SUCCESS;
    Span span = context.heap.find(device);
    if (!host || bytes > span.bytes) return CUDA_ERROR_INVALID_VALUE;
    if (CUresult error = context.synchronise()) return error;
    context.copies++;
    move(span.data);
    return CUDA_SUCCESS;
  });
}

CUresult cuMemcpyHtoD_v2(CUdeviceptr dst, const void *src, size_t bytes) {
  return copy(dst, src, bytes, [&](void *data) { std::memcpy(data, src, bytes); });
}

CUresult cuMemcpyDtoH_v2(void *dst, CUdeviceptr src, size_t bytes) {
  return copy(src, dst, bytes, [&](void *data) { std::memcpy(dst, data, bytes); });
}
