// Reading PTX. A .param variable is a register here.
#include <charconv>
#include <unordered_map>

#include "code.h"
#include "tokens.h"

namespace standin {
namespace {

using Word = std::string_view;

// The registers and labels between two braces. A range is such as %r<9>.
struct Scope {
  struct Registers {
    Operand first;
    unsigned count;
  };
  std::unordered_map<Word, Registers> ranges;
  std::unordered_map<Word, Operand> names;
};

class Parser : Tokens {
 public:
  using Tokens::Tokens;

  Code module() {
    expect(".version"), word(), expect(".target"), word(), expect(".address_size"), expect("64");
    while (!peek().empty()) {
      bool external = accept(".extern");
      accept(".visible");
      if (peek() == ".entry" || peek() == ".func") function(word() == ".entry");
      else variable(external);
    }
    code.staticShared = (code.staticShared + 15) / 16 * 16;
    if (dynamic != kNoOperand) code.literals[~dynamic].fill(code.staticShared);
    return std::move(code);
  }

 private:
  Code code;
  Function f;
  std::vector<Scope> scopes;
  std::unordered_map<Word, Operand> variables;
  std::unordered_map<uint64_t, Operand> literals{{0, ~0}};
  std::unordered_map<Word, uint32_t> labels;
  std::unordered_map<Word, std::vector<Word>> targetLists;
  std::vector<std::pair<size_t, std::vector<Word>>> branches;
  // The address of the dynamic shared memory, which is known only at the end.
  Operand dynamic = kNoOperand;
  // The registers that the open scopes have.
  unsigned taken = 0;

  uint64_t number() {
    bool negative = accept("-");
    Word text = word();
    int base = text.size() > 2 && text[0] == '0' && std::strchr("xXdDfF", text[1]) ? 16 : 10;
    uint64_t value = 0;
    auto [end, error] = std::from_chars(text.data() + (base == 16 ? 2 : 0), text.data() + text.size(), value, base);
    if (error != std::errc() || (end != text.data() + text.size() && *end != 'U')) fail(std::string(text) + " is not a number");
    return negative ? -value : value;
  }

  unsigned bytesOf(Word type) {
    if (type.ends_with("64")) return 8;
    if (type.ends_with("32")) return 4;
    if (type.ends_with("16")) return 2;
    if (type.ends_with("8")) return 1;
    fail(std::string(type) + " is not a type");
  }

  Operand newLiteral(uint64_t value) {
    code.literals.emplace_back().fill(value);
    return ~Operand(code.literals.size() - 1);
  }

  Operand literal(uint64_t value) {
    auto [found, fresh] = literals.try_emplace(value);
    return fresh ? found->second = newLiteral(value) : found->second;
  }

  void variable(bool external) {
    Word space = word();
    if (space != ".shared" && space != ".const") fail("the stand-in has no " + std::string(space));
    uint64_t alignment = accept(".align") ? number() : 1, size = bytesOf(word()), count = 1;
    Word name = word();
    if (accept("[")) count = peek() == "]" ? 0 : number(), expect("]");
    auto aligned = [=](uint64_t n) { return (n + alignment - 1) / alignment * alignment; };
    if (external) {
      variables[name] = dynamic = dynamic == kNoOperand ? newLiteral(0) : dynamic;
    } else if (space == ".shared") {
      variables[name] = literal(aligned(code.staticShared));
      code.staticShared = aligned(code.staticShared) + size * count;
    } else {
      uint64_t at = aligned(code.constants.size());
      variables[name] = literal(at);
      code.constants.resize(at + size * count);
      for (bool more = accept("=") && accept("{"); more; at += size, more = accept(",") || (expect("}"), false)) {
        uint64_t value = number();
        if (at + size > code.constants.size()) fail("too many values");
        std::memcpy(&code.constants[at], &value, size);
      }
    }
    expect(";");
  }

  Operand declare() {
    Word name = word();
    Operand first = taken;
    unsigned count = 1;
    bool fresh = accept("<") ? (count = number(), expect(">"), scopes.back().ranges.insert({name, {first, count}}).second)
                             : scopes.back().names.emplace(name, first).second;
    if (!fresh) fail(std::string(name) + " is declared twice");
    f.registers = std::max(f.registers, taken += count);
    return first;
  }

  void function(bool entry) {
    f = {}, taken = 0, scopes.assign(1, {}), labels.clear(), branches.clear();
    f.entry = entry;
    Word result;
    if (accept("(")) expect(".param"), word(), result = word(), expect(")");
    f.name = word();
    expect("(");
    while (!accept(")")) {
      expect(".param");
      f.parameters.push_back(bytesOf(word()));
      declare(), accept(",");
    }
    if (!result.empty()) scopes[0].names[result] = f.result = taken++;
    f.registers = taken;
    while (peek() != "{") {
      if (accept(".maxntid")) f.maxThreads = number(), expect(","), expect("1"), expect(","), expect("1");
      else expect(".minnctapersm"), number();
    }
    block();
    labels["ret"] = f.code.size();
    emit(Kind::kExit).free = true;
    for (auto &[at, names] : branches) {
      for (Word name : names) {
        if (!labels.count(name)) fail(f.name + " has no label " + std::string(name));
        f.code[at].targets.push_back(labels[name]);
      }
    }
    findJoins(f);
    f.depth += f.registers;
    code.functions.push_back(std::move(f));
  }

  // A scope's registers serve the next one too.
  void block() {
    constexpr size_t kDeepest = 100;
    unsigned before = taken;
    expect("{");
    if (scopes.emplace_back(); scopes.size() > kDeepest) fail("the braces are too deep");
    while (!accept("}")) statement();
    scopes.pop_back();
    taken = before;
  }

  void statement() {
    if (peek() == "{") return block();
    if (peek() == ".shared") return variable(false);
    if (accept(".reg") || accept(".param")) {
      word();
      do declare();
      while (accept(","));
    } else if (accept(".pragma")) {
      expect("\""), word(), expect("\"");
    } else {
      bool guarded = accept("@"), negated = guarded && accept("!");
      Operand guard = guarded ? operand() : kNoOperand;
      Word name = word();
      size_t from = f.code.size();
      if (!accept(":")) {
        instruction(name);
      } else if (accept(".branchtargets")) {
        auto &list = targetLists[name] = {};
        do list.push_back(word());
        while (accept(","));
      } else {
        if (!labels.emplace(name, from).second) fail("the label " + std::string(name) + " is used twice");
        return;
      }
      for (size_t i = from; i < f.code.size(); i++) f.code[i].guard = guard, f.code[i].negated = negated;
    }
    expect(";");
  }

  Operand operand() {
    if (peek() == "-" || (!peek().empty() && std::isdigit(peek()[0]))) return literal(number());
    Word name = word(), stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
    unsigned index = UINT32_MAX;
    std::from_chars(name.data() + stem.size(), name.data() + name.size(), index);
    for (auto scope = scopes.rbegin(); scope != scopes.rend(); ++scope) {
      if (auto r = scope->ranges.find(stem); r != scope->ranges.end() && index < r->second.count) return r->second.first + index;
      if (auto r = scope->names.find(name); r != scope->names.end()) return r->second;
    }
    if (!variables.count(name)) fail(std::string(name) + " is not declared");
    return variables[name];
  }

  Operand destination() {
    Operand o = operand();
    if (o < 0) fail("a destination must be a register");
    return o;
  }

  // One operand, or several in braces.
  std::vector<Operand> operands(bool written) {
    bool braces = accept("{");
    std::vector<Operand> list;
    do list.push_back(written ? destination() : operand());
    while (braces && accept(","));
    if (braces) expect("}");
    return list;
  }

  Instruction &emit(Kind kind) {
    f.code.emplace_back().kind = kind;
    return f.code.back();
  }

  Instruction &compute(const std::vector<std::string> &name, Operand d, Operand a) {
    Instruction &in = emit(Kind::kArithmetic);
    in.d = d, in.a = a, in.arithmetic = arithmeticOf(name);
    in.free = name[0] == "mov" || name[0][0] == '$';
    in.float64 = !in.free && name[0] != "selp" && std::count(name.begin(), name.end(), "f64");
    return in;
  }

  void instruction(Word whole) {
    std::vector<std::string> name(1);
    for (char c : whole) c == '.' ? void(name.emplace_back()) : name.back().push_back(c);
    if (whole == "bra" || whole == "bra.uni" || whole == "ret") {
      branches.push_back({f.code.size(), {whole == "ret" ? whole : word()}});
      emit(Kind::kBranch);
    } else if (whole == "brx.idx") {
      Operand index = operand();
      expect(",");
      branches.push_back({f.code.size(), targetLists[word()]});
      emit(Kind::kBranch).a = index;
    } else if (whole == "call" || whole == "call.uni") {
      call();
    } else if (whole == "bar.sync") {
      expect("0"), emit(Kind::kBarrier);
    } else if (whole == "bar.red.or.pred") {
      Instruction &in = emit(Kind::kBarrier);
      in.d = destination(), expect(","), expect("0"), expect(","), in.a = operand();
    } else if (name[0] == "ld" || name[0] == "st") {
      access(name);
    } else if (name[0] == "mov") {
      move(name);
    } else {
      Operand d = destination();
      expect(",");
      Instruction &in = compute(name, d, operand());
      if (accept(",")) in.b = operand();
      if (accept(",")) in.c = operand();
      if (whole == "lop3.b32") expect(","), in.kind = Kind::kLogic3, in.offset = number();
      else if (!in.arithmetic) fail("the stand-in does not know " + std::string(whole));
    }
  }

  void move(const std::vector<std::string> &name) {
    static const std::map<Word, Special> specials = {
        {"%tid.x", Special::kThread}, {"%ntid.x", Special::kThreads}, {"%ctaid.x", Special::kBlock}, {"%nctaid.x", Special::kBlocks}};
    std::vector<Operand> to = operands(true);
    expect(",");
    if (specials.count(peek())) {
      Instruction &in = emit(Kind::kSpecial);
      in.d = to[0], in.special = specials.at(word()), in.free = true;
      return;
    }
    std::vector<Operand> from = operands(false);
    if (to.size() + from.size() == 2) {
      compute({"mov", "b64"}, to[0], from[0]);
    } else if (to.size() + from.size() > 3 || name.back() != "b64") {
      fail("the stand-in moves only two halves of 64 bits");
    } else if (to.size() == 2) {
      compute({"$low", "b64"}, to[0], from[0]), compute({"$high", "b64"}, to[1], from[0]);
    } else {
      compute({"$pack", "b64"}, to[0], from[0]).b = from[1];
    }
  }

  void access(const std::vector<std::string> &name) {
    Instruction in;
    bool load = name[0] == "ld", parameter = false;
    size_t count = 1;
    for (size_t i = 1; i + 1 < name.size(); i++) {
      if (name[i] == "global") in.space = Space::kGlobal;
      else if (name[i] == "shared") in.space = Space::kShared;
      else if (name[i] == "const" && load) in.space = Space::kConst;
      else if (name[i] == "param") parameter = true;
      else if (name[i] == "v2" || name[i] == "v4") count = name[i][1] - '0';
      else fail("the stand-in has no ." + name[i]);
    }
    in.kind = load ? Kind::kLoad : Kind::kStore, in.bytes = bytesOf(name.back());
    in.isSigned = name.back()[0] == 's';
    if (load) in.list = operands(true), expect(",");
    expect("["), in.a = operand();
    if (accept("+")) in.offset = number();
    expect("]");
    if (!load) expect(","), in.list = operands(false);
    if (in.list.size() != count) fail("the number of values is wrong");
    if (!parameter) {
      in.isDouble = name.back() == "f64";
      f.code.push_back(std::move(in));
    } else if (in.offset != 0 || count != 1 || in.a < 0) {
      fail("the stand-in's parameters are single values");
    } else if (load) {
      compute({"cvt", "u64", in.bytes == 8 ? "u64" : name.back() == "s32" ? "s32" : "u32"}, in.list[0], in.a).free = true;
    } else {
      compute({"mov", "b64"}, in.a, in.list[0]).free = false;
    }
  }

  // A function must come before its calls, which rules out recursion.
  void call() {
    Operand result = kNoOperand;
    if (accept("(")) result = destination(), expect(")"), expect(",");
    Word name = word();
    auto callee = std::find_if(code.functions.begin(), code.functions.end(), [&](const Function &g) { return g.name == name && !g.entry; });
    if (callee == code.functions.end()) fail("there is no function " + std::string(name));
    Instruction in;
    in.kind = Kind::kCall, in.callee = callee - code.functions.begin();
    expect(","), expect("(");
    while (!accept(")")) in.list.push_back(operand()), accept(",");
    if (in.list.size() != callee->parameters.size() || (result == kNoOperand) != (callee->result == kNoOperand)) {
      fail("the call does not match " + callee->name);
    }
    f.depth = std::max(f.depth, callee->depth);
    f.code.push_back(std::move(in));
    if (result != kNoOperand) {
      Instruction &after = emit(Kind::kResult);
      after.d = result, after.a = callee->result, after.free = true;
    }
  }
};

}  // namespace

Code parse(const char *ptx) { return Parser(ptx).module(); }

}  // namespace standin
