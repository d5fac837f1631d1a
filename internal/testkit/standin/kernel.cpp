// Compiles module.cu for the host, and derives each kernel's description from its type.
#include "kernel.h"

#include <type_traits>
#include <utility>

#include "module.cu"

namespace standin {
namespace {

template <class T> constexpr Scalar scalar = {sizeof(T), std::is_floating_point_v<T>};

template <class T> Parameter parameter() {
  static_assert(std::is_scalar_v<T>, "a kernel takes only pointers and numbers");
  using Target = std::remove_pointer_t<T>;
  Parameter p = {scalar<T>, std::is_pointer_v<T>, {}};
  if constexpr (std::is_pointer_v<T> && !std::is_const_v<Target>) p.output = scalar<Target>;
  return p;
}

template <class T> T unpack(const uint64_t &word) {
  T value;
  __builtin_memcpy(&value, &word, sizeof(T));
  return value;
}

template <class... T, size_t... i> void spread(void (*f)(T...), const uint64_t *words, std::index_sequence<i...>) {
  f(unpack<T>(words[i])...);
}

template <auto f, class... T> Kernel describe(std::string_view name, void (*)(T...)) {
  return {name, {parameter<T>()...}, [](const uint64_t *words) { spread(f, words, std::index_sequence_for<T...>()); }};
}

}  // namespace

const Kernel *findKernel(std::string_view name) {
  static const Kernel kernels[] = {
#define ENTRY(f) describe<::f>(#f, ::f),
#include "entries.inc"
  };
  for (const Kernel &kernel : kernels) {
    if (kernel.name == name) return &kernel;
  }
  return nullptr;
}

}  // namespace standin
