#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "context.h"
#include "ptx.h"
#include "settings.h"

using namespace standin;

static Function link(const Entry &entry) {
  const Kernel *kernel = findKernel(entry.name);
  if (!kernel) throw std::runtime_error("the stand-in was built without " + entry.name + "; run make ptx standin");
  auto same = [](Scalar a, const Parameter &b) { return a.bytes == b.value.bytes && a.floating == b.value.floating; };
  if (!std::equal(entry.parameters.begin(), entry.parameters.end(), kernel->parameters.begin(),
                  kernel->parameters.end(), same)) {
    throw std::runtime_error("the stand-in's " + entry.name + " has other parameters; run make ptx standin");
  }
  if (entry.sharedBytes > kMaxSharedBytes) throw std::runtime_error(entry.name + " uses too much shared data");
  return {kernel, entry.sharedBytes};
}

static Module compile(const char *ptx) {
  if (settings().oldDriver) throw std::runtime_error("unsupported .version; current version is '6.0'");
  if (settings().jitFails) throw std::runtime_error("injected JIT failure");
  Module module;
  for (const Entry &entry : parsePTX(ptx)) module.functions.push_back(link(entry));
  return module;
}

static void writeLog(const char *message, unsigned count, const CUjit_option *options, void **values) {
  auto find = [&](CUjit_option option) { return std::find(options, options + count, option) - options; };
  size_t buffer = find(CU_JIT_ERROR_LOG_BUFFER), size = find(CU_JIT_ERROR_LOG_BUFFER_SIZE_BYTES);
  if (buffer == count || size == count) return;
  // The size is the option's value itself, and comes back as the number of bytes used.
  uintptr_t room = unsigned(reinterpret_cast<uintptr_t>(values[size]));
  uintptr_t wanted = std::snprintf(static_cast<char *>(values[buffer]), room, "stand-in ptxas fatal: %s", message);
  values[size] = reinterpret_cast<void *>(std::min(wanted + 1, room));
}

static auto findModule(Context &context, CUmodule handle) {
  return std::find_if(context.modules.begin(), context.modules.end(), [&](Module &m) { return &m == handle; });
}

CUresult cuModuleLoadDataEx(CUmodule *module, const void *image, unsigned count, CUjit_option *options, void **values) {
  return withContext([&](Context &context) {
    if (!image) return CUDA_ERROR_INVALID_VALUE;
    try {
      *module = &context.modules.emplace_back(compile(static_cast<const char *>(image)));
      return CUDA_SUCCESS;
    } catch (const std::runtime_error &error) {
      writeLog(error.what(), count, options, values);
      return CUDA_ERROR_INVALID_PTX;
    }
  });
}

CUresult cuModuleGetFunction(CUfunction *function, CUmodule module, const char *name) {
  return withContext([&](Context &context) {
    if (findModule(context, module) == context.modules.end()) return CUDA_ERROR_INVALID_HANDLE;
    for (Function &f : module->functions) {
      if (f.kernel->name != name) continue;
      *function = &f;
      return CUDA_SUCCESS;
    }
    return CUDA_ERROR_NOT_FOUND;
  });
}

CUresult cuModuleUnload(CUmodule module) {
  return withContext([&](Context &context) {
    auto found = findModule(context, module);
    if (found == context.modules.end()) return CUDA_ERROR_INVALID_HANDLE;
    context.modules.erase(found);
    return CUDA_SUCCESS;
  });
}
