// What package lane takes from Go and from its math and bits packages.
#pragma once
#include "device.cuh"

namespace go {

template <class A, class B> struct Tuple2 { A v0; B v1; };
template <class A, class B, class C> struct Tuple3 { A v0; B v1; C v2; };
template <class A, class B, class C, class D> struct Tuple4 { A v0; B v1; C v2; D v3; };
template <class A, class B, class C, class D, class E> struct Tuple5 { A v0; B v1; C v2; D v3; E v4; };

template <class A, class B> INLINE Tuple2<A, B> tuple(A a, B b) { return {a, b}; }
template <class A, class B, class C> INLINE Tuple3<A, B, C> tuple(A a, B b, C c) { return {a, b, c}; }
template <class A, class B, class C, class D> INLINE Tuple4<A, B, C, D> tuple(A a, B b, C c, D d) {
  return {a, b, c, d};
}

template <class To, class From> INLINE To sameBits(From from) {
  To to;
  BUILTIN(memcpy)(&to, &from, sizeof to);
  return to;
}

INLINE uint64 Float64bits(double x) { return sameBits<uint64>(x); }
INLINE uint32 Float32bits(float x) { return sameBits<uint32>(x); }
INLINE double Float64frombits(uint64 u) { return sameBits<double>(u); }
INLINE float Float32frombits(uint32 u) { return sameBits<float>(u); }

INLINE double Inf(int64 sign) { return Float64frombits(sign < 0 ? 0xfff0000000000000ull : 0x7ff0000000000000ull); }
INLINE double NaN() { return Float64frombits(0x7ff8000000000001ull); }
INLINE bool IsNaN(double x) { return x != x; }

INLINE double FMA(double a, double b, double c) { return BUILTIN(fma)(a, b, c); }
INLINE double Sqrt(double x) { return BUILTIN(sqrt)(x); }
INLINE float sqrt32(float x) { return BUILTIN(sqrtf)(x); }
INLINE double Floor(double x) { return BUILTIN(floor)(x); }
INLINE double Ceil(double x) { return BUILTIN(ceil)(x); }
INLINE double RoundToEven(double x) { return BUILTIN(rint)(x); }

// Go defines a shift by the whole width, and C++ does not.
INLINE uint64 shiftRight(uint64 x, uint64 count) { return count < 64 ? x >> count : 0; }

// These two are most of Philox, and each is one machine instruction, which clang does not find by itself.
INLINE Tuple2<uint32, uint32> Mul32(uint32 a, uint32 b) {
  uint32 high, low;
  asm("{ .reg .b64 product; mul.wide.u32 product, %2, %3; mov.b64 {%1, %0}, product; }" : "=r"(high), "=r"(low) : "r"(a), "r"(b));
  return {high, low};
}

INLINE uint32 xor3(uint32 a, uint32 b, uint32 c) {
  uint32 all;
  asm("lop3.b32 %0, %1, %2, %3, 0x96;" : "=r"(all) : "r"(a), "r"(b), "r"(c));
  return all;
}

INLINE Tuple2<uint64, uint64> Mul64(uint64 a, uint64 b) {
  const uint64 half = 0xffffffff;
  uint64 first = (a >> 32) * (b & half) + ((a & half) * (b & half) >> 32);
  uint64 second = (a & half) * (b >> 32) + (first & half);
  return {(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
}

INLINE Tuple2<uint64, uint64> Add64(uint64 a, uint64 b, uint64 carry) {
  uint64 sum = a + b + carry;
  return {sum, ((a & b) | ((a | b) & ~sum)) >> 63};
}

}  // namespace go
