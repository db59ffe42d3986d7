// Random numbers: xoshiro256++ (Blackman and Vigna, "Scrambled Linear Pseudorandom Number Generators").
// GSL's generators allocate, cost a call per draw and are slow to seed; simulations here seed one stream per
// chunk of work, which is what makes a result independent of the number of threads.
#ifndef LT_RANDOM_H
#define LT_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint64_t word[4];
} lt_random;

lt_random lt_random_stream(uint64_t seed, uint64_t stream);

// Uniform, strictly between 0 and 1.
double lt_uniform(lt_random *random);
void lt_uniform_each(lt_random *random, double *out, size_t count);
// LT_BLOCK of them, faster: from four generators side by side, which `random` seeds.
void lt_uniform_block(lt_random *random, double *out);

// Gamma with scale 1 and a shape of at least 1.
double lt_random_gamma(lt_random *random, double shape);

#endif
