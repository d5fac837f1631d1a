// The two workloads as vector passes in C: the speed to compare with, not a model of
// correctness. It does the real arithmetic (Philox4x32-10, float32 noise, float64 state),
// but has no options, keeps no records, and ignores ties and NaN. It needs Clang.
//
//   tuned wide|many RUNS GENERATIONS    prints the mean result and ns per evaluation
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define VECTOR(type, lanes) __attribute__((ext_vector_type(lanes), aligned(4))) type
typedef VECTOR(uint32_t, 16) u32x16;
typedef VECTOR(int32_t, 16) i32x16;
typedef VECTOR(float, 16) f32x16;
typedef VECTOR(int32_t, 8) i32x8;
typedef VECTOR(float, 8) f32x8;
typedef VECTOR(uint64_t, 8) u64x8;
typedef VECTOR(int64_t, 8) i64x8;
typedef VECTOR(double, 8) f64x8;

#define PASS __attribute__((noinline)) static void
#define BUFFER static __attribute__((aligned(64)))
#define AT(type, pointer) (*(type *)(pointer))
#define EACH(i, n) for (int i = 0; i < (n); i++)
#define CONVERT(type, v) __builtin_convertvector(v, type)
#define FMA __builtin_elementwise_fma
#define MAX __builtin_elementwise_max
#define MIN __builtin_elementwise_min
#define NEAREST __builtin_elementwise_roundeven

enum { DIM = 30, PARENTS = 30, OFFSPRING = 200 };  // wide
enum { POPULATION = 20, TILE_RUNS = 32 };          // many

// Taylor coefficients, filled by main.
static double sine_series[10], exp_series[14];

static inline void multiply_wide(u32x16 a, uint64_t factor, u32x16 *hi, u32x16 *lo) {
  u32x16 even = (u32x16)(((u64x8)a & 0xffffffff) * factor), odd = (u32x16)(((u64x8)a >> 32) * factor);
  *hi = __builtin_shufflevector(even, odd, 1, 17, 3, 19, 5, 21, 7, 23, 9, 25, 11, 27, 13, 29, 15, 31);
  *lo = __builtin_shufflevector(even, odd, 0, 16, 2, 18, 4, 20, 6, 22, 8, 24, 10, 26, 12, 28, 14, 30);
}

// Writes n words, rounded up to 256: four independent vectors of counters keep the multipliers busy.
PASS philox(uint32_t *out, int n, uint32_t run, uint32_t generation, uint32_t purpose) {
  const u32x16 lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  for (int at = 0; at < n; at += 256) {
    u32x16 c[4][4];
    uint32_t key0 = run, key1 = 1;
    EACH(b, 4) {
      c[b][0] = lanes + at / 4 + 16 * b;
      c[b][1] = purpose;
      c[b][2] = generation;
      c[b][3] = 0;
    }
#pragma unroll
    EACH(round, 10) {
      EACH(b, 4) {
        u32x16 hi0, lo0, hi1, lo1;
        multiply_wide(c[b][0], 0xD2511F53, &hi0, &lo0);
        multiply_wide(c[b][2], 0xCD9E8D57, &hi1, &lo1);
        c[b][0] = hi1 ^ c[b][1] ^ key0;
        c[b][1] = lo1;
        c[b][2] = hi0 ^ c[b][3] ^ key1;
        c[b][3] = lo0;
      }
      key0 += 0x9E3779B9;
      key1 += 0xBB67AE85;
    }
    memcpy(out + at, c, sizeof c);
  }
}

// The sine and cosine of an angle uniform within ±pi/4, from the upper 24 bits of w.
static inline void random_angle(u32x16 w, f32x16 *s, f32x16 *c) {
  f32x16 a = (CONVERT(f32x16, (i32x16)w >> 8) + .5f) * (float)(M_PI / 4 / 8388608), z = a * a;
  *s = a + a * z * (-1.f / 6 + z * (1.f / 120 + z * (-1.f / 5040 + z * (1.f / 362880))));
  *c = 1 + z * (-.5f + z * (1.f / 24 + z * (-1.f / 720 + z * (1.f / 40320))));
}

// Box and Muller's method.
PASS normal(float *out, const uint32_t *words, int n) {
  for (int i = 0; i < n; i += 32) {
    u32x16 w = AT(u32x16, words + i + 16);
    f32x16 s, c;
    random_angle(w, &s, &c);
    i32x16 u = (i32x16)(CONVERT(f32x16, AT(u32x16, words + i) | 1) * 0x1p-32f), e = (u - 0x3f3504f3) >> 23;
    f32x16 m = (f32x16)(u - (e << 23)), t = (m - 1) / (m + 1), z = t * t;
    f32x16 twice_log_m = t * (4 + z * (4.f / 3 + z * (4.f / 5 + z * (4.f / 7))));
    f32x16 r = __builtin_elementwise_sqrt(CONVERT(f32x16, e) * (float)(-2 * M_LN2) - twice_log_m);
    r = (f32x16)((u32x16)r ^ w << 31);
    AT(f32x16, out + i) = r * ((w & 2) != 0 ? s : c);
    AT(f32x16, out + i + 16) = r * ((w & 2) != 0 ? c : s);
  }
}

PASS cauchy(float *out, const uint32_t *words, int n) {
  for (int i = 0; i < n; i += 16) {
    u32x16 w = AT(u32x16, words + i);
    f32x16 s, c;
    random_angle(w, &s, &c);
    AT(f32x16, out + i) = ((w & 1) != 0 ? s : c) / ((w & 1) != 0 ? c : s);
  }
}

PASS log_normal(float *z, const float *shared, float tau, int n) {
  for (int i = 0; i < n; i += 16) {
    f32x16 a = AT(f32x16, z + i) * tau + AT(f32x16, shared + i);
    f32x16 k = NEAREST(a * (float)M_LOG2E), r = a - k * (float)M_LN2;
    f32x16 p = 1 + r * (1 + r * (.5f + r * (1.f / 6 + r * (1.f / 24 + r * (1.f / 120 + r * (1.f / 720))))));
    AT(f32x16, z + i) = (f32x16)((i32x16)p + (CONVERT(i32x16, k) << 23));
  }
}

PASS gather(double *restrict out, const double *restrict from, const int *restrict at, int n) {
#pragma clang loop vectorize(disable)
  EACH(i, n) out[i] = from[at[i]];
}

PASS mutate(double *restrict x, double *restrict sigma, const float *restrict noise, const float *restrict factor, int n) {
  for (int i = 0; i < n; i += 8) {
    f64x8 old = AT(f64x8, sigma + i), moved = FMA(old, CONVERT(f64x8, AT(f32x8, noise + i)), AT(f64x8, x + i));
    AT(f64x8, x + i) = MIN(MAX(moved, (f64x8)-5.12), (f64x8)5.12);
    AT(f64x8, sigma + i) = MAX(old * CONVERT(f64x8, AT(f32x8, factor + i)), (f64x8)2.5e-4);
  }
}

// Adds one coordinate's term, as x^2 + 20 sin^2(pi x).
PASS rastrigin(double *restrict values, const double *restrict x, int n) {
  for (int i = 0; i < n; i += 8) {
    f64x8 v = AT(f64x8, x + i), a = (v - NEAREST(v)) * M_PI, z = a * a, p = sine_series[9];
    for (int k = 8; k >= 0; k--) p = FMA(p, z, (f64x8)sine_series[k]);
    p *= a;
    AT(f64x8, values + i) += FMA(v, v, 20 * p * p);
  }
}

static inline f64x8 exponential(f64x8 a) {
  f64x8 k = NEAREST(MAX(a, (f64x8)-700) * M_LOG2E);
  f64x8 r = FMA(k, (f64x8)-2.3190468138462996e-17, FMA(k, (f64x8)-M_LN2, a)), p = exp_series[13];
  for (int j = 12; j >= 0; j--) p = FMA(p, r, (f64x8)exp_series[j]);
  return (f64x8)((i64x8)p + (CONVERT(i64x8, k) << 52));
}

PASS two_peaks(double *restrict values, const double *restrict x, const double *restrict y, int n) {
  for (int i = 0; i < n; i += 8) {
    f64x8 a = AT(f64x8, x + i), b = AT(f64x8, y + i);
    AT(f64x8, values + i) = exponential(-a * a - b * b) + .5 * exponential(-(a - 2.3) * (a - 2.3) - b * b);
  }
}

// Counts the values below each of n keys, padded to a multiple of 24. That is a rank, or a place on a roulette wheel.
static inline void count_below(int *out, const double *keys, const double *values, int n) {
  for (int i = 0; i < n; i += 24) {
    i64x8 count[3] = {0};
    EACH(k, n) EACH(b, 3) count[b] -= values[k] < AT(f64x8, keys + i + 8 * b);
    EACH(b, 3) AT(i32x8, out + i + 8 * b) = CONVERT(i32x8, count[b]);
  }
}

// Returns the best value of one run's last generation.
static double wide(int run, int generations) {
  enum { WIDTH = 208, RANKED = 216 };  // OFFSPRING, padded to 16 and to 24
  BUFFER double parent_x[DIM][32], parent_sigma[DIM][32], x[DIM][WIDTH], sigma[DIM][WIDTH], values[RANKED];
  BUFFER uint32_t words[1024];
  BUFFER float shared[512], factor[1024], noise[1024];
  BUFFER int parent[WIDTH], rank[RANKED];
  int kept[OFFSPRING] = {0};

  philox(words, DIM * PARENTS, run, 0, 0);
  EACH(j, DIM) EACH(i, PARENTS) {
    parent_x[j][i] = (words[j * PARENTS + i] * 0x1p-31 - 1) * 5.12;
    parent_sigma[j][i] = 3;
  }
  for (int g = 1; g <= generations; g++) {
    philox(words, 512, run, g, 0);
    normal(shared, words, 224);
    EACH(k, WIDTH) {
      parent[k] = (uint64_t)words[256 + k] * PARENTS >> 32;
      shared[k] *= 1 / sqrtf(2 * DIM);
      values[k] = 0;
    }
    EACH(j, DIM) {
      int at = j % 5 * OFFSPRING;  // one draw of 1024 serves five coordinates
      if (at == 0) {
        philox(words, 1024, run, g, 1 + j);
        normal(factor, words, 1024);
        philox(words, 1024, run, g, 2 + j);
        cauchy(noise, words, 1008);
      }
      float overrun[8];  // log_normal's last vector reaches into the next coordinate's draws
      memcpy(overrun, factor + at + OFFSPRING, sizeof overrun);
      log_normal(factor + at, shared, 1 / sqrtf(2 * sqrtf(DIM)), OFFSPRING);
      gather(x[j], parent_x[j], parent, OFFSPRING);
      gather(sigma[j], parent_sigma[j], parent, OFFSPRING);
      mutate(x[j], sigma[j], noise + at, factor + at, OFFSPRING);
      rastrigin(values, x[j], OFFSPRING);
      memcpy(factor + at + OFFSPRING, overrun, sizeof overrun);
    }
    count_below(rank, values, values, OFFSPRING);
    EACH(k, OFFSPRING) kept[rank[k]] = k;
    EACH(j, DIM) {
      gather(parent_x[j], x[j], kept, PARENTS);
      gather(parent_sigma[j], sigma[j], kept, PARENTS);
    }
  }
  return values[kept[0]];
}

// Returns the sum of the best values of TILE_RUNS runs.
static double many(int first_run, int generations) {
  enum { WIDTH = TILE_RUNS * POPULATION };
  BUFFER double x[2][WIDTH], chosen[WIDTH], values[WIDTH];
  BUFFER uint32_t words[2048];
  BUFFER float noise[2 * WIDTH];
  BUFFER int parent[WIDTH + 8];
  double best[TILE_RUNS] = {0}, sum = 0;

  EACH(k, WIDTH) {
    x[0][k] = 2.3;
    x[1][k] = 0;
    parent[k] = k;
  }
  EACH(g, generations) {
    philox(words, 3 * WIDTH, first_run, g, 0);
    normal(noise, words, 2 * WIDTH);
    EACH(j, 2) {
      gather(chosen, x[j], parent, WIDTH);
      EACH(k, WIDTH) x[j][k] = chosen[k] + .05 * noise[j * WIDTH + k];
    }
    two_peaks(values, x[0], x[1], WIDTH);
    EACH(r, TILE_RUNS) {
      int first = r * POPULATION;
      double *v = values + first, low = v[0], wheel[POPULATION], total = 0, spins[24];
      EACH(k, POPULATION) {
        low = v[k] < low ? v[k] : low;
        best[r] = v[k] > best[r] ? v[k] : best[r];
      }
      EACH(k, POPULATION) wheel[k] = total += v[k] - low + 1. / POPULATION / POPULATION;
      EACH(k, 24) spins[k] = words[2 * WIDTH + first + k] * 0x1p-32 * total;
      count_below(parent + first, spins, wheel, POPULATION);
      EACH(k, POPULATION) parent[first + k] += first;
    }
  }
  EACH(r, TILE_RUNS) sum += best[r];
  return sum;
}

int main(int argc, char **argv) {
  if (argc != 4 || (strcmp(argv[1], "wide") && strcmp(argv[1], "many"))) {
    fputs("usage: tuned wide|many RUNS GENERATIONS\n", stderr);
    return 2;
  }
  int is_wide = !strcmp(argv[1], "wide"), runs = atoi(argv[2]), generations = atoi(argv[3]), done = 0;
  sine_series[0] = exp_series[0] = 1;
  EACH(k, 9) sine_series[k + 1] = -sine_series[k] / (2 * k + 2) / (2 * k + 3);
  EACH(k, 13) exp_series[k + 1] = exp_series[k] / (k + 1);

  double sum = 0;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (; done < runs; done += is_wide ? 1 : TILE_RUNS) sum += (is_wide ? wide : many)(done, generations);
  clock_gettime(CLOCK_MONOTONIC, &end);
  double nanoseconds = (end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec);
  printf("%.6g %.2f\n", sum / done, nanoseconds / done / generations / (is_wide ? OFFSPRING : POPULATION));
}
