#include "numeric/random.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

static uint64_t scramble(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31);
}

lt_random lt_random_stream(uint64_t seed, uint64_t stream) {
  const uint64_t golden = 0x9e3779b97f4a7c15U;
  uint64_t start = scramble(scramble(seed + golden) + stream);
  lt_random random;
  for (uint64_t i = 0; i < 4; i++) random.word[i] = scramble(start + (i + 1) * golden);
  return random;
}

static inline uint64_t rotated(uint64_t x, int bits) { return (x << bits) | (x >> (64 - bits)); }

static inline double next_uniform(lt_random *random) {
  uint64_t *word = random->word, bits = rotated(word[0] + word[3], 23) + word[0], shifted = word[1] << 17;
  word[2] ^= word[0];
  word[3] ^= word[1];
  word[1] ^= word[2];
  word[0] ^= word[3];
  word[2] ^= shifted;
  word[3] = rotated(word[3], 45);
  return (double)(int64_t)((bits >> 11) | 1) * 0x1p-53;
}

double lt_uniform(lt_random *random) { return next_uniform(random); }

void lt_uniform_each(lt_random *random, double *out, size_t count) {
  lt_random local = *random; // stays in registers
  for (size_t i = 0; i < count; i++) out[i] = next_uniform(&local);
  *random = local;
}

// Marsaglia and Tsang, "A Simple Method for Generating Gamma Variables": over 95% of the tries succeed.
double lt_random_gamma(lt_random *random, double shape) {
  if (shape == 1) return -log(lt_uniform(random));
  double centre = shape - 1.0 / 3;
  for (int attempt = 0; attempt < 1000; attempt++) {
    double normal = gsl_cdf_ugaussian_Pinv(lt_uniform(random)), root = 1 + normal / sqrt(9 * centre);
    double cube = root * root * root;
    if (root > 0 && log(lt_uniform(random)) < normal * normal / 2 + centre * (1 - cube + log(cube)))
      return centre * cube;
  }
  return shape;
}
