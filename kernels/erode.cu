// Pits, which raise the cost where a run has been.
#include "batch.cuh"

KERNEL add_pit(BATCH, double *__restrict__ pits, uint32 *__restrict__ counts, const double *__restrict__ pit,
           const double *__restrict__ when, uint32 rows, uint32 slots) {
  Lane l(PASS_BATCH);
  if (!l.live || when[l.run] == 0) return;
  uint32 slot = counts[l.run]++ % slots;
  for (uint32 i = 0; i < rows; i++) pits[l.at(slot * rows + i)] = pit[l.at(i)];
}

KERNEL erode(BATCH, double *dst, const double *costs, const double *__restrict__ x, const double *__restrict__ pits,
             const uint32 *__restrict__ counts, uint32 dim, uint32 rows, uint32 slots) {
  Lane l(PASS_BATCH);
  if (!l.live) return;
  if (counts && counts[l.run] < slots) slots = counts[l.run];
  double cost = costs[l.index];
  for (uint32 slot = 0; slot < slots; slot++) {
    auto pit = [&](uint32 row) { return pits[l.in(slot * rows + row, 1, 0)]; };
    double squared = 0;
    for (uint32 i = 0; i < dim && lane::InPit(squared); i++) {
      double y = 0;
      for (uint32 j = 0; j < dim; j++) y = lane::Project(y, pit(1 + dim + i * dim + j), x[l.at(j)], pit(1 + j));
      squared = lane::AddSquare(squared, y);
    }
    if (lane::InPit(squared)) cost = lane::Erode(cost, pit(0), squared);
  }
  dst[l.index] = cost;
}
