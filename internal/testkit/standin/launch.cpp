// Checking and queueing a launch.
#include <cstring>

#include "context.h"
#include "execute.h"
#include "settings.h"

using namespace standin;

constexpr unsigned kMaxBlocks = 0x7fffffff;

static CUresult run(Context &context, const Code &code, const Grid &grid) {
  std::vector<Counts> counts(code.functions.size());
  CUresult result = execute(code, grid, context.heap, counts);
  uint64_t issued = 0;
  for (size_t i = 0; i < counts.size(); i++) {
    if (counts[i].issued) context.counts[code.functions[i].name].add(counts[i]);
    issued += counts[i].issued;
  }
  context.longest = std::max(context.longest, issued);
  return result;
}

CUresult cuLaunchKernel(CUfunction kernel, unsigned gridX, unsigned gridY, unsigned gridZ, unsigned blockX, unsigned blockY,
                        unsigned blockZ, unsigned sharedBytes, CUstream handle, void **parameters, void **extra) {
  return withStream(handle, [&](Context &context, Stream &stream) {
    const Module *module = context.owner(kernel);
    if (!module) return CUDA_ERROR_INVALID_HANDLE;
    if (gridX == 0 || gridX > kMaxBlocks || blockX == 0 || blockX > kernel->entry->maxThreads) return CUDA_ERROR_INVALID_VALUE;
    if (sharedBytes > kernel->mostDynamicShared) return CUDA_ERROR_INVALID_VALUE;
    if (gridY != 1 || gridZ != 1 || blockY != 1 || blockZ != 1 || extra) return CUDA_ERROR_NOT_SUPPORTED;

    Grid grid{kernel->entry, gridX, blockX, sharedBytes, std::vector<uint64_t>(kernel->entry->parameters.size())};
    for (size_t i = 0; i < grid.arguments.size(); i++) {
      if (!parameters || !parameters[i]) return CUDA_ERROR_INVALID_VALUE;
      std::memcpy(&grid.arguments[i], parameters[i], kernel->entry->parameters[i]);
    }

    static uint64_t launchesInProcess;
    bool fails = ++launchesInProcess == settings().failingLaunch;
    context.launches++, stream.busy = true;
    context.defer(stream, [=, &context] { return fails ? CUDA_ERROR_LAUNCH_FAILED : run(context, module->code, grid); });
    return CUDA_SUCCESS;
  });
}
