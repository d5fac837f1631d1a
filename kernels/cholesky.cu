// A covariance matrix and its Cholesky factor, each n rows of width n.
#include "phase.cuh"

// Finds row number round of the factor. The items are its lanes, and each finds the pivot for itself.
PHASE(cholesky_row, CholeskyRow) {
  Lane l(a.over, i);
  if (l.individual < round) return;
  const double *own = a.factor + i, *diagonal = own - (l.individual - round);
  double taken = 0, takenOfDiagonal = 0;
  ROLLED for (uint32 k = 0; k < round; k++, own += l.stride, diagonal += l.stride) {
    taken = go::FMA(*diagonal, *own, taken);
    takenOfDiagonal = go::FMA(*diagonal, *diagonal, takenOfDiagonal);
  }
  uint32 at = round * l.stride + i;
  double pivot = lane::Pivot(a.matrix[at - (l.individual - round)], takenOfDiagonal);
  a.factor[at] = l.individual == round ? pivot : (a.matrix[at] - taken) * (1 / pivot);
  if (l.individual == round) a.pivots[round * a.runs + l.run] = pivot;
}

// The items are the elements of dst.
PHASE(correlate, Correlate) {
  Division d = divide(i, a.lanes);
  Lane l(a.over, d.remainder);
  const double *entry = a.factor + (l.run * a.n + d.quotient), *src = a.src + l.index;
  double sum = 0;
  ROLLED for (uint32 k = 0; k <= d.quotient; k++, entry += a.n * a.runs, src += l.stride) sum = go::FMA(*entry, *src, sum);
  a.dst[i] = sum;
}

// A row of the upper triangle and its like from the other end have n + 1 entries between them. The items are those of each such pair.
PHASE(update_matrix, UpdateMatrix) {
  Division place = divide(i, a.entries), pair = divide(place.quotient, a.runs);
  uint32 n = a.entries.value - 1, runs = a.runs.value, run = pair.remainder, row = pair.quotient, column = row + place.remainder;
  if (column >= n) {
    if (2 * row + 1 == n) return;
    row = n - 1 - row;
    column += row - n;
  }
  uint32 first = row * runs + run, second = column * runs + run;
  const double *weights = a.weights + run * a.width, *x = a.steps + first * a.width, *y = a.steps + second * a.width;
  double sum = 0;
  UNROLL_FOUR for (uint32 k = 0; k < a.width; k++) sum = go::FMA(weights[k] * x[k], y[k], sum);
  double &entry = a.matrix[first * n + column];
  entry = sum = lane::MulAdd(a.decay[run], entry, go::FMA(a.pathRate * a.path[first], a.path[second], sum));
  if (row == column) a.diagonal[first] = sum;
}
