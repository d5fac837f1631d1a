// Choosing and moving individuals and runs.
#include "phase.cuh"

// The items are lanes.
PHASE(join, Join) {
  Lane l(a.over, i);
  uint32 k = l.individual;
  a.dst[i] = k < a.firstWidth ? a.first[l.run * a.firstWidth + k] : a.second[l.run * (a.over.width.value - a.firstWidth) + k - a.firstWidth];
}

// The items are some rows of a lane of dst.
PHASE(gather, Gather) {
  Division d = divide(i, a.lanes);
  Lane l(a.over, d.remainder);
  uint32 pick = a.picks[l.index], first = d.quotient * kGatherRows, runs = divide(l.stride, a.over.width).quotient;
  bool more = pick >= a.srcWidth;
  uint32 width = more ? a.moreWidth : a.srcWidth;
  const double *src = (more ? a.more - a.srcWidth : a.src) + ((first * runs + l.run) * width + pick);
  double *dst = a.dst + (first * l.stride + l.index);
  UNROLL_FOUR for (uint32 left = lesser(kGatherRows, a.rows - first); left > 0; left--, src += runs * width, dst += l.stride) *dst = *src;
}

// The items are 16 bytes each, to which every region is padded.
PHASE(swap, Swap) {
  struct alignas(16) Piece {
    int64 low, high;
  } *first = reinterpret_cast<Piece *>(a.first) + i, *second = reinterpret_cast<Piece *>(a.second) + i;
  int64 low = first->low, high = first->high, otherLow = second->low, otherHigh = second->high;
  *first = {otherLow, otherHigh};
  *second = {low, high};
}

// The items of these two are the words of one slot.
PHASE(write_ring, WriteRing) { a.ring[uint64(generation % a.slots) * a.words + i] = a.src[i]; }
PHASE(read_ring, ReadRing) { a.dst[i] = a.ring[uint64(generation % a.slots) * a.words + i]; }

// Copies runs of one tensor between slots, in any tiles. moves holds pairs of a source and a destination,
// and no slot is both. The items are the words of each row of each move.
PHASE(move_runs, MoveRuns) {
  Division word = divide(i, a.words), row = divide(word.quotient, a.rows);
  auto at = [&](uint32 slot) {
    Division tile = divide(slot, a.runs);
    return uint64(tile.quotient) * a.tileWords + (uint64(row.remainder) * a.runs.value + tile.remainder) * a.words.value + word.remainder;
  };
  a.tensor[at(a.moves[2 * row.quotient + 1])] = a.tensor[at(a.moves[2 * row.quotient])];
}
