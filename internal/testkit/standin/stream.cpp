// Streams. The work of one is done only when something waits for that stream, or for all.
#include "context.h"

using namespace standin;

Stream *Context::find(CUstream handle) {
  for (Stream &stream : streams) {
    if (!handle || &stream == handle) return &stream;
  }
  return nullptr;
}

void Context::defer(Stream &stream, std::function<CUresult()> work) {
  // A driver's queue is finite too, which is why a launch can return an earlier one's error.
  if (stream.queue.size() == 1024) drain(stream);
  stream.queue.push_back(std::move(work));
}

void Context::drain(Stream &stream) {
  for (const auto &work : stream.queue) {
    if (!sticky) sticky = work();
  }
  stream.queue.clear();
}

CUresult Context::synchronise(Stream &stream) {
  synchronisations += stream.busy;
  stream.busy = false;
  drain(stream);
  return sticky;
}

CUresult Context::synchronise() {
  for (Stream &stream : streams) synchronise(stream);
  return sticky;
}

CUresult standin::withStream(CUstream handle, const std::function<CUresult(Context &, Stream &)> &f) {
  return withContext([&](Context &context) {
    Stream *stream = context.find(handle);
    return stream ? f(context, *stream) : CUDA_ERROR_INVALID_HANDLE;
  });
}

CUresult cuStreamCreate(CUstream *handle, unsigned flags) {
  return withContext([&](Context &context) {
    // The other kind would wait for the default stream.
    if (flags != CU_STREAM_NON_BLOCKING) return CUDA_ERROR_NOT_SUPPORTED;
    *handle = &context.streams.emplace_back();
    context.streamsUsed++;
    return CUDA_SUCCESS;
  });
}

CUresult cuStreamSynchronize(CUstream handle) {
  return withStream(handle, [](Context &context, Stream &stream) { return context.synchronise(stream); });
}

CUresult cuStreamDestroy_v2(CUstream handle) {
  return withStream(handle, [&](Context &context, Stream &stream) {
    if (!handle) return CUDA_ERROR_INVALID_HANDLE;
    context.synchronise(stream);
    context.streams.remove_if([&](const Stream &s) { return &s == handle; });
    return CUDA_SUCCESS;
  });
}
