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

void Context::defer(std::function<CUresult()> work) {
  // A driver's queue is finite too, which is why a launch can return an earlier one's error.
  if (queue.size() == 1024) drain();
  queue.push_back(std::move(work));
}

void Context::drain() {
  for (const auto &work : queue) {
    if (!sticky) sticky = work();
  }
  queue.clear();
}

CUresult Context::synchronise() {
  synchronisations += !queue.empty();
  drain();
  return sticky;
}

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
}

static void writeStats(const Context &context) {
  if (settings().statsFile.empty()) return;
  std::ofstream file(settings().statsFile, std::ios::app);
  file << "device=" << context.device << " launches=" << context.launches << " copies=" << context.copies
       << " synchronisations=" << context.synchronisations << std::endl;
  if (!file) report("cannot write " + settings().statsFile);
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

CUresult cuCtxSetCurrent(CUcontext handle) {
  std::lock_guard guard(lock);
  if (handle && !contexts.count(handle)) return CUDA_ERROR_INVALID_CONTEXT;
  if (!stack.empty()) stack.pop_back();
  if (handle) stack.push_back(handle);
  return CUDA_SUCCESS;
}

CUresult cuCtxSynchronize() {
  return withContext([](Context &context) { return context.synchronise(); });
}
