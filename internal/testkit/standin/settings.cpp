#include "settings.h"

#include <charconv>
#include <cstdlib>

#include "kernel.h"
#include "report.h"

namespace standin {
namespace {

// A misspelt fault must not turn into a test that passes without it.
[[noreturn]] void reject(const std::string &what, const std::string &value) {
  report("\"" + value + "\" is not " + what);
  std::_Exit(2);
}

std::string variable(const char *name) {
  const char *value = std::getenv(name);
  return value ? value : "";
}

template <class T> T number(const std::string &text) {
  T value = 0;
  auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || *end || text[0] == '-') reject("a count", text);
  return value;
}

Order order(const std::string &text) {
  if (text == "forward") return Order::forward;
  if (text == "reverse") return Order::reverse;
  if (text == "shuffle") return Order::shuffle;
  reject("an order", text);
}

void inject(Settings &s, const std::string &fault) {
  size_t equals = fault.find('=');
  std::string kind = fault.substr(0, equals), value = equals == fault.npos ? "" : fault.substr(equals + 1);
  if (fault == "no-device") s.devices = 0;
  else if (fault == "old-driver") s.oldDriver = true;
  else if (fault == "jit") s.jitFails = true;
  else if (kind == "out-of-memory") s.largestAllocation = number<uint64_t>(value);
  else if (kind == "launch" && number<uint64_t>(value) > 0) s.failingLaunch = number<uint64_t>(value);
  else if (kind == "wrong" && findKernel(value)) s.wrongKernel = value;
  else reject("a fault", fault);
}

Settings read() {
  Settings s;
  if (auto v = variable("ESGPU_STANDIN_DEVICES"); !v.empty()) s.devices = number<int>(v);
  if (auto v = variable("ESGPU_STANDIN_MEMORY"); !v.empty()) s.memory = number<uint64_t>(v);
  if (auto v = variable("ESGPU_STANDIN_ORDER"); !v.empty()) s.order = order(v);
  if (auto v = variable("ESGPU_STANDIN_FAULT"); !v.empty()) inject(s, v);
  s.statsFile = variable("ESGPU_STANDIN_STATS");
  return s;
}

}  // namespace

const Settings &settings() {
  static const Settings s = read();
  return s;
}

}  // namespace standin
