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

// Queues work on some device memory. The host's memory is read or written as late as it may be.
template <class Work> static CUresult queue(CUstream handle, CUdeviceptr device, size_t bytes, bool copies, Work work) {
  return withStream(handle, [&](Context &context, Stream &stream) {
    const Allocation *memory = context.heap.find(device, bytes);
    if (!memory) return CUDA_ERROR_INVALID_VALUE;
    context.copies += copies, stream.busy |= !copies;
    context.defer(stream, [=] {
      work(memory->data + (device - memory->address));
      return CUDA_SUCCESS;
    });
    return CUDA_SUCCESS;
  });
}

CUresult cuMemsetD8Async(CUdeviceptr dst, unsigned char value, size_t bytes, CUstream stream) {
  return queue(stream, dst, bytes, false, [=](void *data) { std::memset(data, value, bytes); });
}

CUresult cuMemcpyHtoDAsync_v2(CUdeviceptr dst, const void *src, size_t bytes, CUstream stream) {
  return src ? queue(stream, dst, bytes, true, [=](void *data) { std::memcpy(data, src, bytes); }) : CUDA_ERROR_INVALID_VALUE;
}

CUresult cuMemcpyDtoHAsync_v2(void *dst, CUdeviceptr src, size_t bytes, CUstream stream) {
  return dst ? queue(stream, src, bytes, true, [=](void *data) { std::memcpy(dst, data, bytes); }) : CUDA_ERROR_INVALID_VALUE;
}
