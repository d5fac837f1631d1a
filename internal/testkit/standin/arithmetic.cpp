// The meaning of the instructions that only compute. Floating-point ones must say that they round to nearest.
#include <bit>
#include <cmath>
#include <limits>
#include <type_traits>

#include "code.h"

namespace standin {
namespace {

using Name = std::vector<std::string>;

template <class T> T as(uint64_t bits) {
  if constexpr (std::is_same_v<T, double>) return std::bit_cast<double>(bits);
  else if constexpr (std::is_same_v<T, float>) return std::bit_cast<float>(uint32_t(bits));
  else return T(bits);
}

template <class T> uint64_t bitsOf(T value) {
  if constexpr (std::is_same_v<T, double>) return std::bit_cast<uint64_t>(value);
  else if constexpr (std::is_same_v<T, float>) return std::bit_cast<uint32_t>(value);
  else return uint64_t(value);
}

template <class D, class A, class B, class C, class F> Arithmetic lanes(F) {
  return [](uint64_t *d, const uint64_t *a, const uint64_t *b, const uint64_t *c, uint32_t mask) {
    auto lane = [=](unsigned i) { return bitsOf(D(F{}(as<A>(a[i]), as<B>(b[i]), as<C>(c[i])))); };
    if (mask != ~0u) {
      for (; mask; mask &= mask - 1) d[std::countr_zero(mask)] = lane(std::countr_zero(mask));
      return;
    }
    // d may be one of the others, which would keep the compiler from using vectors.
    Register all;
    for (unsigned i = 0; i < kWarp; i++) all[i] = lane(i);
    std::copy(all.begin(), all.end(), d);
  };
}

#define OF(expression) ([]([[maybe_unused]] auto a, [[maybe_unused]] auto b, [[maybe_unused]] auto c) { return expression; })
#define SAME(expression) lanes<T, T, T, T> OF(expression)
#define TEST(expression) lanes<bool, T, T, T> OF(expression)

template <class F> Arithmetic withType(const std::string &type, F f) {
  if (type == "f64") return f(double());
  if (type == "f32") return f(float());
  if (type == "s16") return f(int16_t());
  if (type == "s32") return f(int32_t());
  if (type == "s64") return f(int64_t());
  if (type == "u16" || type == "b16") return f(uint16_t());
  if (type == "u32" || type == "b32") return f(uint32_t());
  if (type == "u64" || type == "b64") return f(uint64_t());
  return nullptr;
}

template <class T> Arithmetic comparison(const std::string &op) {
  if (op == "setp.eq") return TEST(a == b);
  if (op == "setp.ne") return TEST(a < b || a > b);
  if (op == "setp.lt") return TEST(a < b);
  if (op == "setp.le") return TEST(a <= b);
  if (op == "setp.gt") return TEST(a > b);
  if (op == "setp.ge") return TEST(a >= b);
  if constexpr (std::is_floating_point_v<T>) {
    if (op == "setp.equ") return TEST(!(a < b || a > b));
    if (op == "setp.neu") return TEST(a != b);
    if (op == "setp.ltu") return TEST(!(a >= b));
    if (op == "setp.leu") return TEST(!(a > b));
    if (op == "setp.gtu") return TEST(!(a <= b));
    if (op == "setp.geu") return TEST(!(a < b));
    if (op == "setp.nan") return TEST(a != a || b != b);
    if (op == "setp.num") return TEST(a == a && b == b);
  }
  return nullptr;
}

template <class T> Arithmetic floating(const std::string &op) {
  if (op == "add.rn") return SAME(a + b);
  if (op == "sub.rn") return SAME(a - b);
  if (op == "mul.rn") return SAME(a * b);
  if (op == "div.rn") return SAME(a / b);
  if (op == "rcp.rn") return SAME(1 / a);
  if (op == "fma.rn") return SAME(std::fma(a, b, c));
  if (op == "sqrt.rn") return SAME(std::sqrt(a));
  if (op == "neg") return SAME(-a);
  if (op == "abs") return SAME(std::fabs(a));
  if (op == "copysign") return SAME(std::copysign(b, a));
  // These drop a NaN, and put -0 below +0.
  if (op == "min") return SAME(a == b ? (std::signbit(a) ? a : b) : std::fmin(a, b));
  if (op == "max") return SAME(a == b ? (std::signbit(a) ? b : a) : std::fmax(a, b));
  return comparison<T>(op);
}

template <class T> T bitField(T value, uint32_t from, uint32_t length) {
  constexpr uint32_t bits = 8 * sizeof(T);
  from &= 0xff, length &= 0xff;
  if (length == 0) return 0;
  if (from >= bits) return value < 0 ? -1 : 0;
  uint32_t end = std::min(from + length, bits);
  return T(uint64_t(value) << (bits - end)) >> (bits - end + from);
}

// Sums and products are taken in 64 unsigned bits, which wrap round as a GPU's do.
template <class T> Arithmetic integer(const std::string &op) {
  using U = uint64_t;
  constexpr uint32_t bits = 8 * sizeof(T);
  if (op == "add") return SAME(U(a) + U(b));
  if (op == "sub") return SAME(U(a) - U(b));
  if (op == "neg") return SAME(-U(a));
  if (op == "mul.lo") return SAME(U(a) * U(b));
  if (op == "mad.lo") return SAME(U(a) * U(b) + U(c));
  if (op == "mul.hi") return SAME((std::conditional_t<std::is_signed_v<T>, __int128, unsigned __int128>(a) * b) >> bits);
  if (op == "mul.wide" && bits < 64) return lanes<U, T, T, T> OF(U(a) * U(b));
  if (op == "mad.wide" && bits < 64) return lanes<U, T, T, U> OF(U(a) * U(b) + c);
  if (op == "div") return SAME(b == 0 ? -1 : __int128(a) / b);
  if (op == "rem") return SAME(b == 0 ? -1 : __int128(a) % b);
  if (op == "min") return SAME(std::min(a, b));
  if (op == "max") return SAME(std::max(a, b));
  if (op == "and") return SAME(a & b);
  if (op == "or") return SAME(a | b);
  if (op == "xor") return SAME(a ^ b);
  if (op == "not") return SAME(~a);
  if (op == "shl") return lanes<T, T, uint32_t, T> OF(b < bits ? U(a) << b : 0);
  if (op == "shr") return lanes<T, T, uint32_t, T> OF(b < bits ? a >> b : a >> (bits - 1) >> 1);
  if (op == "bfe") return lanes<T, T, uint32_t, uint32_t> OF(bitField(a, b, c));
  return comparison<T>(op);
}

template <class D, class A> D saturated(A a) {
  using Limits = std::numeric_limits<D>;
  return a != a ? 0 : a <= A(Limits::min()) ? Limits::min() : a >= A(Limits::max()) ? Limits::max() : D(a);
}

template <class D, class T> Arithmetic conversion(const std::string &op) {
  constexpr bool from = std::is_floating_point_v<T>, to = std::is_floating_point_v<D>;
  if constexpr (from && !to) {
    return op == "cvt.rzi" ? lanes<D, T, T, T> OF(saturated<D>(a)) : nullptr;
  } else if constexpr (from && std::is_same_v<D, T>) {
    if (op == "cvt.rmi") return SAME(std::floor(a));
    if (op == "cvt.rpi") return SAME(std::ceil(a));
    if (op == "cvt.rzi") return SAME(std::trunc(a));
    return op == "cvt.rni" ? SAME(std::nearbyint(a)) : nullptr;
  } else {
    bool rounds = to && (!from || sizeof(D) < sizeof(T));
    return op == (rounds ? "cvt.rn" : "cvt") ? lanes<D, T, T, T> OF(a) : nullptr;
  }
}

std::string joined(const Name &name, size_t types) {
  std::string op = name[0];
  for (size_t i = 1; i + types < name.size(); i++) op += "." + name[i];
  return op;
}

}  // namespace

Arithmetic arithmeticOf(const Name &name) {
  using T = uint64_t;
  const std::string op = joined(name, 1), &type = name.back();
  if (op == "mov" || op == "cvta.global" || op == "cvta.to.global") return SAME(a);
  if (op == "cvta.shared") return SAME(a + kSharedWindow);
  if (op == "cvta.to.shared") return SAME(a - kSharedWindow);
  if (op == "selp") return SAME(c & 1 ? a : b);
  // These three are the halves of a mov with braces.
  if (op == "$low") return SAME(uint32_t(a));
  if (op == "$high") return SAME(a >> 32);
  if (op == "$pack") return SAME(uint32_t(a) | b << 32);
  if (type == "pred") return op == "and" || op == "or" || op == "xor" || op == "not" ? integer<T>(op) : nullptr;
  if (name[0] == "cvt" && name.size() > 2) {
    return withType(name[name.size() - 2], [&]<class D>(D) {
      return withType(type, [&]<class A>(A) { return conversion<D, A>(joined(name, 2)); });
    });
  }
  return withType(type, [&]<class A>(A) {
    if constexpr (std::is_floating_point_v<A>) return floating<A>(op);
    else return integer<A>(op);
  });
}

}  // namespace standin
