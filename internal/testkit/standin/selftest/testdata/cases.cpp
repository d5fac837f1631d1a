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
                   unsigned shared = 0, CUdeviceptr pointer = memory) {
  CUfunction f;
  void *parameters[] = {&pointer, &argument};
  if (check(cuModuleGetFunction(&f, module, name))) {
    check(cuLaunchKernel(f, blocks, 1, 1, threads, 1, 1, shared, nullptr, parameters, nullptr));
  }
}

static void show(unsigned word = 0) {
  unsigned value;
  if (check(cuMemcpyDtoH_v2(&value, memory + 4 * word, 4))) std::printf("%x ", value);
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
  // Twelve bytes leave four between the data and the guard page.
  check(cuMemAlloc_v2(&odd, 12));
  launch("put", 1, 1, 1, 0, odd);
  check(cuMemFree_v2(odd));
}

static const std::map<std::string, void (*)()> cases = {
    {"fresh", [] { show(); }},
    {"put", [] { launch("put", 0), show(0), show(1); }},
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
    {"long-copy", [] { show(kBytes / 4 - 1), check(cuMemcpyHtoD_v2(memory + 1, ptx.data(), kBytes)); }},
    {"memset", [] { check(cuMemsetD8_v2(memory, 1, kBytes)), show(), check(cuMemsetD8_v2(memory, 0, kBytes + 1)); }},
    {"threads", [] { launch("put", 0, 1, 1024), show(), launch("put", 0, 1, 1025); }},
    {"no-blocks", [] { launch("put", 0, 0); }},
    {"shared", [] { launch("mirror", 1, 1, 64, 49152 - 256), show(), launch("mirror", 1, 1, 64, 49152 - 255); }},
    {"static-shared", [] { loadEdited("places[256]", "places[49153]"); }},
    {"unknown-kernel", [] { launch("absent", 0); }},
    {"renamed", [] { loadEdited(".entry put", ".entry other"); }},
    {"retyped", [] { loadEdited(".u32 put_param_1", ".u64 put_param_1"); }},
    {"other-thread", [] { std::thread([] { show(), check(cuCtxSetCurrent(context)), show(); }).join(); }},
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
