// Every other call in NVIDIA's header, the legacy names without _v2 among them.
// They are weak, so that an implementation in another file replaces its stub.
#include "report.h"

// api.h can't be included: it declares some of these names with their true types.
constexpr int kNotSupported = 801;

#define STUB(name)                                                    \
  extern "C" __attribute__((weak, visibility("default"))) int name() { \
    standin::report(#name " is a legacy call, or not implemented");   \
    return kNotSupported;                                             \
  }
#include "stubs.inc"
