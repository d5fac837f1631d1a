// Ranking by cost, with ties broken by position. Short groups are sorted by counting, and then merged in
// pairs. A sorted list keeps only as many entries as the whole ranking is to keep.
#include "phase.cuh"

// Even a NaN's key can have 1 added, which turns ≤ into <.
INLINE int64 keyOf(double cost) {
  constexpr int64 highest = 0x7ffffffffffffffell;
  return orderOf(cost) < highest ? orderOf(cost) : highest;
}

// The items are lanes.
PHASE(sort_keys, SortKeys) { a.keys[i] = keyOf(a.cost[i]); }

// The items are lanes, and each counts those ahead of it in its group. sortedKeys may be null.
PHASE(sort_groups, SortGroups) {
  Lane l(a.over, i);
  uint32 place = l.individual % kSortGroup, length = lesser(kSortGroup, a.over.width.value - (l.individual - place)), rank = 0;
  const int64 *group = a.keys + (i - place);
  // An equal key is ahead if it is earlier.
  int64 own = group[place];
  // The compiler would take twice the instructions.
  auto count = [&](uint32 k) {
    asm("{ .reg .pred ahead; .reg .b64 bound; setp.lt.u32 ahead, %1, %2; selp.b64 bound, %3, %4, ahead;"
        " setp.lt.s64 ahead, %5, bound; @ahead add.s32 %0, %0, 1; }"
        : "+r"(rank)
        : "r"(k), "r"(place), "l"(own + 1), "l"(own), "l"(group[k]));
  };
  uint32 k = 0;
  ROLLED for (; k + 8 <= length; k += 8) {
    UNROLL for (uint32 m = 0; m < 8; m++) count(k + m);
  }
  ROLLED for (; k < length; k++) count(k);
  if (rank >= a.room) return;
  uint32 at = (l.run * a.lists + l.individual / kSortGroup) * a.room + rank;
  a.positions[at] = l.individual;
  if (a.sortedKeys) a.sortedKeys[at] = own;
}

// The items are the places in the lists, each of which covers span individuals. An entry finds
// its rank among its own list and the neighbouring one. mergedKeys may be null.
PHASE(merge_lists, MergeLists) {
  Division place = divide(i, a.room), list = divide(place.quotient, a.lists);
  auto length = [&](uint32 k) { return k < a.lists.value ? lesser(a.room.value, a.width - k * a.span) : 0; };
  if (place.remainder >= length(list.remainder)) return;
  uint32 other = list.remainder ^ 1, rank = place.remainder;
  const int64 *rivals = a.keys + (place.quotient - list.remainder + other) * a.room.value;
  int64 own = a.keys[i];
  int64 bound = own + (other < list.remainder);
  uint32 count = length(other), ahead = 0;
  ROLLED for (; count > 1; count -= count / 2) {
    if (rivals[ahead + count / 2] < bound) ahead += count / 2;
  }
  if (count > 0) rank += ahead + (rivals[ahead] < bound);
  if (rank >= a.mergedRoom) return;
  uint32 at = (list.quotient * ((a.lists.value + 1) / 2) + list.remainder / 2) * a.mergedRoom + rank;
  a.mergedPositions[at] = a.positions[i];
  if (a.mergedKeys) a.mergedKeys[at] = own;
}
