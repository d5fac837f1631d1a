// Usage: cases PTX-FILE NAME. Does one thing to the stand-in and prints what came of it.
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <iterator>
#include <map>
#include <string>
#include <thread>

#include "api.h"

extern "C" CUresult cuMemAlloc(unsigned *pointer, unsigned bytes);

constexpr unsigned kBytes = 256;
static std::string ptx;
static CUcontext context;
static CUmodule module;
static CUdeviceptr memory;

// Prints failures only, so a case's output is the list of what was refused.
static bool check(CUresult result) {
  const char *name;
  cuGetErrorName(result, &name);
  if (result) std::printf("%s ", name + sizeof "CUDA_ERROR");
  return !result;
}

static void launch(const char *name, unsigned argument, unsigned blocks = 1, unsigned threads = 64,
                   unsigned shared = 0, CUdeviceptr pointer = memory, CUstream stream = nullptr) {
  CUfunction f;
  void *parameters[] = {&pointer, &argument};
  if (check(cuModuleGetFunction(&f, module, name))) {
    check(cuLaunchKernel(f, blocks, 1, 1, threads, 1, 1, shared, stream, parameters, nullptr));
  }
}

static void show(unsigned word = 0) {
  unsigned value;
  if (check(cuMemcpyDtoHAsync_v2(&value, memory + 4 * word, 4, nullptr)) && check(cuStreamSynchronize(nullptr))) std::printf("%x ", value);
}

static void allocate(size_t bytes) {
  CUdeviceptr p;
  if (check(cuMemAlloc_v2(&p, bytes))) check(cuMemFree_v2(p));
}

static void loadEdited(const std::string &from, const std::string &to) {
  CUmodule edited;
  if (check(cuModuleLoadDataEx(&edited, ptx.replace(ptx.find(from), from.size(), to).c_str(), 0, nullptr, nullptr))) {
    check(cuModuleUnload(edited));
  }
}

static void secondDevice() {
  CUcontext second;
  if (!check(cuCtxCreate_v2(&second, 0, 1))) return;
  allocate(kBytes);
  show();
  check(cuCtxDestroy_v2(second));
}

static void smallOverrun() {
  CUdeviceptr odd;
  check(cuMemAlloc_v2(&odd, 12));
  launch("put", 1, 1, 1, 0, odd);
  check(cuMemFree_v2(odd));
}

static void optIn() {
  CUfunction f;
  check(cuModuleGetFunction(&f, module, "mirror"));
  check(cuFuncSetAttribute(f, CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, 100000));
  launch("mirror", 1, 1, 64, 100000), show();
  check(cuFuncSetAttribute(f, CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, 200000));
}

// Waiting for one stream does not finish another's work.
static void streams() {
  CUstream other;
  check(cuStreamCreate(&other, CU_STREAM_NON_BLOCKING));
  launch("put", 0, 1, 1, 0, memory, other), show();
  check(cuStreamSynchronize(other)), show();
  check(cuStreamDestroy_v2(other));
}

static const std::map<std::string, void (*)()> cases = {
    {"fresh", [] { show(); }},
    {"put", [] { launch("put", 0), show(0), show(1); }},
    {"twice", [] { launch("twice", 0, 1, 1), show(); }},
    {"barrier", [] { launch("mirror", 1), show(0), show(63); }},
    {"race", [] { launch("mirror", 1), launch("mirror", 0), show(); }},
    {"order", [] { launch("last_writer", 0, 4), show(); }},
    {"first-skips", [] { launch("skip_barrier", 0), show(); }},
    {"other-skips", [] { launch("skip_barrier", 9), show(); }},
    {"two-barriers", [] { launch("two_barriers", 9), show(); }},
    {"overrun", [] { launch("put", kBytes / 8), std::printf("queued "), show(), allocate(8); }},
    {"small-overrun", smallOverrun},
    {"host-pointer", [] { launch("put", 0, 1, 1, 0, CUdeviceptr(&context)), show(); }},
    {"host-read", [] { std::printf("%d", *reinterpret_cast<volatile int *>(memory)); }},
    {"long-copy", [] { show(kBytes / 4 - 1), check(cuMemcpyHtoDAsync_v2(memory + 1, ptx.data(), kBytes, nullptr)); }},
    {"memset", [] { check(cuMemsetD8Async(memory, 1, kBytes, nullptr)), show(), check(cuMemsetD8Async(memory, 0, kBytes + 1, nullptr)); }},
    {"threads", [] { launch("put", 0, 1, 1024), show(), launch("put", 0, 1, 1025); }},
    {"no-blocks", [] { launch("put", 0, 0); }},
    {"shared", [] { launch("mirror", 1, 1, 64, 49152 - 256), show(), launch("mirror", 1, 1, 64, 49152 - 255); }},
    {"static-shared", [] { loadEdited("places[256]", "places[49153]"); }},
    {"unknown-kernel", [] { launch("absent", 0); }},
    {"opt-in", optIn},
    {"unknown-instruction", [] { loadEdited("bar.sync", "bar.arrive"); }},
    {"unrounded", [] { loadEdited("add.rn.f64", "add.f64"); }},
    {"undeclared", [] { loadEdited(".reg .b64", ".reg .b64 other;//"); }},
    {"blocks-race", [] { launch("last_writer", 0, 2, 1), show(); }},
    {"diverge", [] { launch("collatz", 0), show(0), show(53), show(30); }},
    {"misaligned", [] { launch("put", 0, 1, 1, 0, memory + 4), show(); }},
    {"shared-overrun", [] { launch("mirror", 1, 1, 65), show(); }},
    {"streams", streams},
    {"other-thread", [] { std::thread([] { show(), check(cuCtxPushCurrent_v2(context)), show(); }).join(); }},
    {"second-device", [] { std::thread(secondDevice).join(); }},
    {"legacy", [] { unsigned p; check(cuMemAlloc(&p, 8)); }},
    {"allocate", [] { allocate(1000), std::printf("then "), allocate(1001); }},
    {"two-launches", [] { launch("put", 0), show(), launch("put", 0), std::printf("queued "), show(); }},
    {"leak", [] { CUdeviceptr p; check(cuMemAlloc_v2(&p, 24)); }},
    {"exit", [] { _exit(0); }},
};

int main(int, char **argv) {
  std::ifstream file(argv[1]);
  ptx.assign(std::istreambuf_iterator<char>(file), {});
  if (!check(cuInit(0)) || !check(cuCtxCreate_v2(&context, 0, 0))) return 0;
  if (check(cuModuleLoadDataEx(&module, ptx.c_str(), 0, nullptr, nullptr))) {
    check(cuMemAlloc_v2(&memory, kBytes));
    cases.at(argv[2])();
    // Unchecked: these repeat a sticky error.
    cuMemFree_v2(memory);
    cuModuleUnload(module);
  }
  check(cuCtxDestroy_v2(context));
}
