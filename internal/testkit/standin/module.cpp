#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "context.h"
#include "settings.h"

using namespace standin;

// Spoils a function's stores of float64 or, if it has none, its other stores.
static void spoil(Function &f) {
  bool doubles = std::any_of(f.code.begin(), f.code.end(), [](const Instruction &in) { return in.kind == Kind::kStore && in.isDouble; });
  for (Instruction &in : f.code) in.spoilt = in.isDouble == doubles;
}

static Module &load(Context &context, const char *ptx) {
  if (settings().oldDriver) throw std::runtime_error("unsupported .version; current version is '6.0'");
  if (settings().jitFails) throw std::runtime_error("injected JIT failure");
  Code code = parse(ptx);
  if (code.staticShared > kUsualShared) throw std::runtime_error("the module uses too much shared data");
  Module &module = context.modules.emplace_back(Module{std::move(code), {}});
  for (Function &f : module.code.functions) {
    if (f.entry) module.kernels.push_back({&f, kUsualShared - module.code.staticShared});
    if (f.name == settings().wrongFunction) spoil(f), context.spoilt = true;
  }
  context.modulesLoaded++;
  return module;
}

Module *Context::owner(CUfunction handle) {
  for (Module &module : modules) {
    for (Kernel &kernel : module.kernels) {
      if (&kernel == handle) return &module;
    }
  }
  return nullptr;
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
      *module = &load(context, static_cast<const char *>(image));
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
    for (Kernel &kernel : module->kernels) {
      if (kernel.entry->name != name) continue;
      *function = &kernel;
      return CUDA_SUCCESS;
    }
    return CUDA_ERROR_NOT_FOUND;
  });
}

CUresult cuModuleUnload(CUmodule module) {
  return withContext([&](Context &context) {
    auto found = findModule(context, module);
    if (found == context.modules.end()) return CUDA_ERROR_INVALID_HANDLE;
    if (CUresult error = context.synchronise()) return error;
    context.modules.erase(found);
    return CUDA_SUCCESS;
  });
}

CUresult cuFuncSetAttribute(CUfunction function, int attribute, int value) {
  return withContext([&](Context &context) {
    const Module *module = context.owner(function);
    if (!module) return CUDA_ERROR_INVALID_HANDLE;
    if (attribute != CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES) return CUDA_ERROR_NOT_SUPPORTED;
    if (value < 0 || module->code.staticShared + value > uint64_t(settings().card.sharedPerBlock)) return CUDA_ERROR_INVALID_VALUE;
    function->mostDynamicShared = value;
    return CUDA_SUCCESS;
  });
}
