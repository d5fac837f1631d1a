#include "corrupt.h"

#include <cmath>
#include <cstring>

namespace standin {

template <class T> static bool finiteAt(const unsigned char *data) {
  T value;
  std::memcpy(&value, data, sizeof value);
  return std::isfinite(value);
}

void Corruption::watch(Span span, Scalar element) {
  if (element.bytes > 0) outputs.push_back({span.data, element, {span.data, span.data + span.bytes}});
}

bool Corruption::spoil(bool floating) const {
  bool any = false;
  for (const auto &[data, element, before] : outputs) {
    if (element.floating != floating) continue;
    for (size_t at = 0; at + element.bytes <= before.size(); at += element.bytes) {
      if (std::memcmp(data + at, &before[at], element.bytes) == 0) continue;
      if (floating && !(element.bytes == 4 ? finiteAt<float>(data + at) : finiteAt<double>(data + at))) continue;
      data[at] = floating ? data[at] ^ 1 : data[at] & ~1;
      any = true;
    }
  }
  return any;
}

void Corruption::apply() const {
  if (!spoil(true)) spoil(false);
}

}  // namespace standin
