#include "ptx.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <stdexcept>

namespace standin {
namespace {

// Splits PTX into words and braces, without comments and other punctuation.
class Words {
 public:
  explicit Words(std::string_view text) : rest(text) {}

  // Returns an empty word at the end.
  std::string_view next() {
    for (;;) {
      while (!rest.empty() && separates(rest[0])) rest.remove_prefix(1);
      if (rest.substr(0, 2) != "//") break;
      take(rest.find('\n'));
    }
    if (rest.empty() || brace(rest[0])) return take(1);
    return take(std::find_if(rest.begin(), rest.end(), [](char c) { return separates(c) || brace(c); }) - rest.begin());
  }

 private:
  static bool brace(char c) { return c == '{' || c == '}'; }
  static bool separates(char c) { return c <= ' ' || c == ',' || c == ';' || c == '(' || c == ')' || c == '[' || c == ']' || c == '+'; }

  std::string_view take(size_t n) {
    std::string_view word = rest.substr(0, n);
    rest.remove_prefix(word.size());
    return word;
  }

  std::string_view rest;
};

using Arrays = std::map<std::string_view, uint64_t>;

uint64_t number(std::string_view word) { return std::strtoull(std::string(word).c_str(), nullptr, 10); }

void expect(Words &words, std::string_view wanted) {
  if (words.next() != wanted) throw std::runtime_error("expected " + std::string(wanted));
}

Scalar type(std::string_view word) {
  if (word == ".u32" || word == ".u64" || word == ".f32" || word == ".f64") {
    return {unsigned(number(word.substr(2)) / 8), word[1] == 'f'};
  }
  throw std::runtime_error("unsupported parameter type " + std::string(word));
}

// Reads the rest of `.shared .align 8 .b8 name[bytes]`.
void declare(Words &words, Arrays &arrays) {
  expect(words, ".align");
  words.next();
  expect(words, ".b8");
  std::string_view name = words.next();
  arrays[name] = number(words.next());
}

Entry entry(Words &words, Arrays unseen) {
  Entry e = {std::string(words.next()), {}};
  for (int depth = 0;;) {
    std::string_view word = words.next();
    if (word.empty()) throw std::runtime_error("the text ends inside " + e.name);
    if (word == "{") depth++;
    if (word == "}" && --depth == 0) return e;
    if (word == ".param" && depth == 0) e.parameters.push_back(type(words.next()));
    if (word == ".shared") declare(words, unseen);
    if (auto array = unseen.extract(word)) e.sharedBytes += array.mapped();
  }
}

}  // namespace

std::vector<Entry> parsePTX(const std::string &text) {
  Words words(text);
  for (const char *directive : {".version", ".target"}) {
    expect(words, directive);
    words.next();
  }
  expect(words, ".address_size");
  expect(words, "64");
  std::vector<Entry> entries;
  Arrays arrays;
  for (std::string_view word; !(word = words.next()).empty();) {
    if (word == ".shared") declare(words, arrays);
    if (word == ".entry") entries.push_back(entry(words, arrays));
  }
  return entries;
}

}  // namespace standin
