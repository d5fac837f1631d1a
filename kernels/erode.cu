// Pits, which raise the cost where a run has been.
#include "phase.cuh"

// The items are the elements of the pit.
PHASE(add_pit, AddPit) {
  uint32 run = divide(i, a.runs).remainder;
  if (a.when[run] != 0) a.pits[a.count[run] % a.slots * a.elements + i] = a.pit[i];
}

// The items are runs.
PHASE(count_pit, CountPit) {
  if (a.when[i] != 0) a.count[i]++;
}

// The items are lanes.
PHASE(erode, Erode) {
  Lane l(a.over, i);
  uint32 slots = a.count ? lesser(a.count[l.run], a.slots) : a.slots;
  double cost = a.cost[i];
  ROLLED for (uint32 slot = 0; slot < slots; slot++) {
    auto pit = [&](uint32 row) { return a.pits[(slot * a.rows + row) * a.runs + l.run]; };
    double squared = 0;
    ROLLED for (uint32 k = 0; k < a.dim && lane::InPit(squared); k++) {
      double y = 0;
      ROLLED for (uint32 j = 0; j < a.dim; j++) y = lane::Project(y, pit(1 + a.dim + k * a.dim + j), a.x[j * l.stride + i], pit(1 + j));
      squared = lane::AddSquare(squared, y);
    }
    if (lane::InPit(squared)) cost = lane::Erode(cost, pit(0), squared);
  }
  a.dst[i] = cost;
}
