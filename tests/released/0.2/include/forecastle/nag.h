/* Exponential smoothing and simulation with the arguments of NAG's g13am and g05pm.
 *
 * Both return NAG's ifail: 0, or the lowest code that applies. On any failure they write nothing.
 * They also return -6000 for an infinite number, a result that overflows or a null pointer that is
 * needed, and -9000 where memory runs out. An array of no length may be NULL.
 *
 * itype  1 single, 2 Brown, 3 Holt, 4 additive Holt-Winters, 5 multiplicative Holt-Winters
 * p      the season's length, for itype 4 and 5
 * param  the level's weight; for itype 3, then the trend's weight and phi; for itype 4 and 5, then
 *        the trend's weight, the season's weight and phi
 * init   the level; from itype 2, then the trend; for itype 4 and 5, then p seasonal values, of
 *        which the last belongs to the first period
 * r      the state: 13 doubles, or 13 + p with a season. Either function takes it from the other */
#ifndef FORECASTLE_NAG_H
#define FORECASTLE_NAG_H

#include <stdint.h>

#include "forecastle/export.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Smooths y[0..n), in which NaN is missing, and forecasts nf periods.
 *
 * mode  0 starts from init; 1 goes on from r; 2 estimates init from the first k observations
 * out   fv and fse (nf forecasts and their standard errors); yhat and res (n one-step forecasts and
 *       their errors); dv and ad (the root mean square and the mean absolute error so far); r
 * ifail 1 mode; 2 itype; 3 p < 2; 4 param; 5 n < 0; 6 with itype 5, an observation, level or season
 *       that is not positive; 7 k; 9 nf < 0; 16 r is not set up for this itype and p */
FC_EXPORT int fc_g13am(int mode, int itype, int p, const double* param, int n, const double* y,
                       int k, double* init, int nf, double* fv, double* fse, double* yhat,
                       double* res, double* dv, double* ad, double* r);

typedef struct fc_rng fc_rng;

/* NULL where memory runs out. One thread at a time may use a generator. */
FC_EXPORT fc_rng* fc_rng_new(uint64_t seed);
FC_EXPORT void fc_rng_free(fc_rng* rng);

/* Simulates x[0..n). Errors are Normal with the variance var if that is above 0; else drawn with
 * replacement from e[0..en) if en is above 0; and else 0.
 *
 * mode  0 starts from init and writes r; 1 goes on from r and leaves it; 2 goes on and updates it
 * ifail 1 to 5 as above; 8 r is not set up; 9 rng is NULL and there are errors to draw; 12 with
 *       itype 5, a level or season that is not positive */
FC_EXPORT int fc_g05pm(int mode, int n, int itype, int p, const double* param, const double* init,
                       double var, double* r, fc_rng* rng, const double* e, int en, double* x);

#ifdef __cplusplus
}
#endif

#endif
