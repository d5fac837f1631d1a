#include "settings.h"

#include <charconv>
#include <cstdlib>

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

Card card(const std::string &capability) {
  if (capability == "6.1") return {6, 1, 48 << 10, 96 << 10, 32};
  if (capability == "8.0") return Settings().card;
  if (capability == "8.9") return {8, 9, 99 << 10, 100 << 10, 64};
  reject("6.1, 8.0 or 8.9", capability);
}

void inject(Settings &s, const std::string &fault) {
  size_t equals = fault.find('=');
  std::string kind = fault.substr(0, equals), value = equals == fault.npos ? "" : fault.substr(equals + 1);
  if (fault == "no-device") s.devices = 0;
  else if (fault == "old-driver") s.oldDriver = true;
  else if (fault == "jit") s.jitFails = true;
  else if (kind == "out-of-memory") s.largestAllocation = number<uint64_t>(value);
  else if (kind == "launch" && number<uint64_t>(value) > 0) s.failingLaunch = number<uint64_t>(value);
  else if (kind == "wrong" && !value.empty()) s.wrongFunction = value;
  else reject("a fault", fault);
}

Settings read() {
  Settings s;
  if (auto v = variable("ESGPU_STANDIN_DEVICES"); !v.empty()) s.devices = number<int>(v);
  if (auto v = variable("ESGPU_STANDIN_MEMORY"); !v.empty()) s.memory = number<uint64_t>(v);
  if (auto v = variable("ESGPU_STANDIN_ORDER"); !v.empty()) s.order = order(v);
  if (auto v = variable("ESGPU_STANDIN_FAULT"); !v.empty()) inject(s, v);
  if (auto v = variable("ESGPU_STANDIN_CAPABILITY"); !v.empty()) s.card = card(v);
  if (auto v = variable("ESGPU_STANDIN_MULTIPROCESSORS"); !v.empty()) s.multiprocessors = number<int>(v);
  if (auto v = variable("ESGPU_STANDIN_RACES"); v == "ignore") s.checksRaces = false;
  else if (!v.empty()) reject("ignore", v);
  s.profileFile = variable("ESGPU_STANDIN_PROFILE");
  s.statsFile = variable("ESGPU_STANDIN_STATS");
  return s;
}

}  // namespace

const Settings &settings() {
  static const Settings s = read();
  return s;
}

}  // namespace standin
