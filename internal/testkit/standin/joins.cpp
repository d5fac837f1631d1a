// Where the lanes of a warp meet again after a branch: the method of Cooper, Harvey and Kennedy, on the reversed graph.
#include "code.h"

namespace standin {

void findJoins(Function &f) {
  const uint32_t count = f.code.size(), exit = count - 1, none = UINT32_MAX;
  std::vector<std::vector<uint32_t>> after(count), before(count);
  for (uint32_t i = 0; i < exit; i++) {
    const Instruction &in = f.code[i];
    after[i] = in.targets;
    if (in.kind != Kind::kBranch || in.guard != kNoOperand) after[i].push_back(i + 1);
    for (uint32_t next : after[i]) before[next].push_back(i);
  }

  std::vector<uint32_t> postorder, number(count, none), visited(count), stack{exit};
  for (number[exit] = 0; !stack.empty();) {
    uint32_t at = stack.back();
    if (visited[at] == before[at].size()) {
      number[at] = postorder.size();
      postorder.push_back(at);
      stack.pop_back();
    } else if (uint32_t next = before[at][visited[at]++]; number[next] == none) {
      number[next] = 0;
      stack.push_back(next);
    }
  }

  std::vector<uint32_t> join(count, none);
  join[exit] = exit;
  for (bool changed = true; changed;) {
    changed = false;
    for (auto at = postorder.rbegin() + 1; at != postorder.rend(); ++at) {
      uint32_t common = none;
      for (uint32_t other : after[*at]) {
        if (join[other] == none) continue;
        if (common == none) common = other;
        while (common != other) {
          if (number[common] < number[other]) common = join[common];
          else other = join[other];
        }
      }
      changed |= join[*at] != common;
      join[*at] = common;
    }
  }
  for (uint32_t i = 0; i < count; i++) f.code[i].join = join[i] == none ? exit : join[i];
}

}  // namespace standin
