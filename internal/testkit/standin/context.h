// Contexts, and the work that each of their streams has yet to do.
#pragma once
#include <cstdint>
#include <functional>
#include <list>
#include <vector>

#include "exit_watch.h"
#include "heap.h"
#include "module.h"

namespace standin {

struct Stream {
  std::vector<std::function<CUresult()>> queue;
  // Whether it has been given more than copies since it was last waited for.
  bool busy = false;
};

struct Context {
  CUdevice device;
  Heap heap;
  std::list<Module> modules;
  // The first is the default stream.
  std::list<Stream> streams{1};

  uint64_t launches = 0, copies = 0, synchronisations = 0, modulesLoaded = 0, streamsUsed = 0;
  // The most instructions that one launch issued.
  uint64_t longest = 0;
  std::map<std::string, Counts> counts;
  // Whether a module had the function that a fault names.
  bool spoilt = false;

  // These return null for a handle that is not the context's.
  Stream *find(CUstream handle);
  Module *owner(CUfunction handle);

  // Queues work, which is put off for as long as a GPU might put it off.
  void defer(Stream &stream, std::function<CUresult()> work);
  // These do the queued work of one stream or of all, and return the context's error.
  CUresult synchronise(Stream &stream);
  CUresult synchronise();
  // Once work has failed, so does every call.
  CUresult error() const { return sticky; }

 private:
  CUresult sticky = CUDA_SUCCESS;
  ExitWatch watch;
  void drain(Stream &stream);
};

// Calls f with the calling thread's context, if it has a sound one, under the one lock.
CUresult withContext(const std::function<CUresult(Context &)> &f);
// The same, with one of its streams.
CUresult withStream(CUstream handle, const std::function<CUresult(Context &, Stream &)> &f);

// The bytes that no context on the device has allocated. The lock must be held.
size_t freeMemory(CUdevice device);

}  // namespace standin
