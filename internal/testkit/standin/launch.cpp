// Checking and queueing a launch.
#include <cstring>

#include "context.h"
#include "corrupt.h"
#include "grid.h"
#include "report.h"
#include "settings.h"
#include "trap.h"

using namespace standin;

constexpr unsigned kMaxBlocks = 0x7fffffff;

static bool owns(const Context &context, CUfunction function) {
  for (const Module &module : context.modules) {
    for (const Function &f : module.functions) {
      if (&f == function) return true;
    }
  }
  return false;
}

static CUresult execute(const Heap &heap, const Kernel &kernel, unsigned blocks, unsigned threads,
                        std::vector<uint64_t> arguments) {
  Corruption corruption;
  for (size_t i = 0; i < arguments.size(); i++) {
    const Parameter &parameter = kernel.parameters[i];
    if (!parameter.pointer || arguments[i] == 0) continue;
    // A bad pointer is harmless until it is used, as on a GPU.
    constexpr uint64_t kUnmapped = 1ull << 61;
    Span span = heap.find(arguments[i]);
    arguments[i] = span.data ? reinterpret_cast<uint64_t>(span.data) : kUnmapped;
    if (kernel.name == settings().wrongKernel) corruption.watch(span, parameter.output);
  }
  bool converged = false;
  if (!survives([&] { converged = runGrid(kernel, blocks, threads, arguments.data()); })) {
    report(std::string(kernel.name) + " touched memory outside its allocations");
    return CUDA_ERROR_ILLEGAL_ADDRESS;
  }
  if (!converged) {
    report(std::string(kernel.name) + " has a barrier that only some threads of a block reach");
    return CUDA_ERROR_LAUNCH_FAILED;
  }
  corruption.apply();
  return CUDA_SUCCESS;
}

CUresult cuLaunchKernel(CUfunction function, unsigned gridX, unsigned gridY, unsigned gridZ, unsigned blockX,
                        unsigned blockY, unsigned blockZ, unsigned sharedBytes, void *stream, void **parameters,
                        void **extra) {
  return withContext([&](Context &context) {
    if (!owns(context, function) || stream) return CUDA_ERROR_INVALID_HANDLE;
    if (gridX == 0 || gridX > kMaxBlocks || blockX == 0 || blockX > kMaxThreads) return CUDA_ERROR_INVALID_VALUE;
    if (function->sharedBytes + sharedBytes > kMaxSharedBytes) return CUDA_ERROR_INVALID_VALUE;
    if (gridY != 1 || gridZ != 1 || blockY != 1 || blockZ != 1 || extra) return CUDA_ERROR_NOT_SUPPORTED;

    const Kernel *kernel = function->kernel;
    std::vector<uint64_t> arguments(kernel->parameters.size());
    for (size_t i = 0; i < arguments.size(); i++) {
      if (!parameters || !parameters[i]) return CUDA_ERROR_INVALID_VALUE;
      std::memcpy(&arguments[i], parameters[i], kernel->parameters[i].value.bytes);
    }

    static uint64_t launchesInProcess;
    bool fails = ++launchesInProcess == settings().failingLaunch;
    context.launches++;
    context.defer([=, &heap = context.heap] {
      return fails ? CUDA_ERROR_LAUNCH_FAILED : execute(heap, *kernel, gridX, blockX, arguments);
    });
    return CUDA_SUCCESS;
  });
}
