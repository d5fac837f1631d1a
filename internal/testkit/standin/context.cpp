#include "context.h"

#include <fstream>
#include <memory>
#include <mutex>

#include "device.h"
#include "report.h"
#include "settings.h"

using namespace standin;

static std::mutex lock;
// A handle is a serial number, so that a destroyed context's never becomes valid again.
static std::map<CUcontext, std::unique_ptr<Context>> contexts;
static uintptr_t serial;
// As in CUDA, creating a context pushes it, and destroying it uncovers the one before.
static thread_local std::vector<CUcontext> stack;

CUresult standin::withContext(const std::function<CUresult(Context &)> &f) {
  if (CUresult error = checkDevice(0)) return error;
  std::lock_guard guard(lock);
  auto found = stack.empty() ? contexts.end() : contexts.find(stack.back());
  if (found == contexts.end()) return CUDA_ERROR_INVALID_CONTEXT;
  Context &context = *found->second;
  return context.error() ? context.error() : f(context);
}

size_t standin::freeMemory(CUdevice device) {
  size_t bytes = settings().memory;
  for (const auto &[handle, context] : contexts) {
    if (context->device == device) bytes -= context->heap.used();
  }
  return bytes;
}

CUresult cuCtxCreate_v2(CUcontext *handle, unsigned flags, CUdevice device) {
  constexpr unsigned kKnownFlags = 0x1f;  // CU_CTX_FLAGS_MASK
  if (CUresult error = checkDevice(device)) return error;
  if (flags & ~kKnownFlags) return CUDA_ERROR_INVALID_VALUE;
  std::lock_guard guard(lock);
  // Spaced like addresses: Go rejects a pointer into the first page.
  *handle = reinterpret_cast<CUcontext>(++serial << 12);
  contexts[*handle] = std::make_unique<Context>();
  contexts[*handle]->device = device;
  stack.push_back(*handle);
  return CUDA_SUCCESS;
}

static void reportLeaks(const Context &context) {
  // After an error nothing can be freed.
  if (context.error()) return;
  if (size_t bytes = context.heap.used()) report("leak: " + std::to_string(bytes) + " bytes were not freed");
  if (!context.modules.empty()) report("leak: a module was not unloaded");
  if (context.streams.size() > 1) report("leak: a stream was not destroyed");
  // A misspelt fault must not turn into a test that passes without it.
  if (!settings().wrongFunction.empty() && !context.spoilt) report("no module had the function " + settings().wrongFunction);
}

static std::ostream &operator<<(std::ostream &out, const Counts &c) {
  return out << " instructions=" << c.issued << " active=" << c.active << " float64=" << c.float64 << " bytes=" << c.bytes;
}

template <class Write> static void append(const std::string &path, Write write) {
  if (path.empty()) return;
  std::ofstream file(path, std::ios::app);
  write(file);
  if (!file.flush()) report("cannot write " + path);
}

static void writeStats(const Context &context) {
  append(settings().statsFile, [&](std::ostream &file) {
    Counts total;
    for (const auto &[name, counts] : context.counts) total.add(counts);
    file << "device=" << context.device << " launches=" << context.launches << " copies=" << context.copies
         << " synchronisations=" << context.synchronisations << " modules=" << context.modulesLoaded << " streams=" << context.streamsUsed
         << total << " longest=" << context.longest << "\n";
  });
  append(settings().profileFile, [&](std::ostream &file) {
    for (const auto &[name, counts] : context.counts) file << "function=" << name << counts << "\n";
  });
}

CUresult cuCtxDestroy_v2(CUcontext handle) {
  std::lock_guard guard(lock);
  auto found = contexts.find(handle);
  if (found == contexts.end()) return CUDA_ERROR_INVALID_CONTEXT;
  reportLeaks(*found->second);
  writeStats(*found->second);
  contexts.erase(found);
  if (!stack.empty() && stack.back() == handle) stack.pop_back();
  return CUDA_SUCCESS;
}

CUresult cuCtxPushCurrent_v2(CUcontext handle) {
  std::lock_guard guard(lock);
  if (!contexts.count(handle)) return CUDA_ERROR_INVALID_CONTEXT;
  stack.push_back(handle);
  return CUDA_SUCCESS;
}

CUresult cuCtxPopCurrent_v2(CUcontext *handle) {
  if (stack.empty()) return CUDA_ERROR_INVALID_CONTEXT;
  if (handle) *handle = stack.back();
  stack.pop_back();
  return CUDA_SUCCESS;
}
