// The words and punctuation of PTX.
#pragma once
#include <algorithm>
#include <cctype>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>

namespace standin {

class Tokens {
 public:
  explicit Tokens(const char *text) : begin(text), at(text) { next(); }

  // It is empty at the end.
  std::string_view peek() const { return token; }

  std::string_view next() {
    std::string_view taken = token;
    for (;;) {
      while (std::isspace(static_cast<unsigned char>(*at))) at++;
      if (at[0] != '/' || at[1] != '/') break;
      at += std::strcspn(at, "\n");
    }
    const char *start = at;
    while (std::isalnum(static_cast<unsigned char>(*at)) || *at == '_' || *at == '.' || *at == '%' || *at == '$') at++;
    if (at == start && *at) at++;
    token = {start, at};
    return taken;
  }

  std::string_view word() {
    if (token.empty()) fail("the text ends too soon");
    return next();
  }

  bool accept(std::string_view wanted) { return token == wanted && (next(), true); }

  void expect(std::string_view wanted) {
    if (!accept(wanted)) fail("expected " + std::string(wanted) + ", not " + std::string(token));
  }

  [[noreturn]] void fail(const std::string &message) const {
    throw std::runtime_error("line " + std::to_string(1 + std::count(begin, at, '\n')) + ": " + message);
  }

 private:
  const char *begin, *at;
  std::string_view token;
};

}  // namespace standin
