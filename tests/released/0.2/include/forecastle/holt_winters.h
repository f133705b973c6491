/* Holt-Winters fitting with the options and the result layout of IMSL's routine. */
#ifndef FORECASTLE_HOLT_WINTERS_H
#define FORECASTLE_HOLT_WINTERS_H

#include "forecastle/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum fc_hw_model {
  FC_HW_MULTIPLICATIVE, /* 3 weights, and so 3 columns */
  FC_HW_ADDITIVE,       /* 3 */
  FC_HW_LEVEL_TREND,    /* 2 */
  FC_HW_LEVEL           /* 1 */
} fc_hw_model;

/* All zeros gives the defaults, apart from the period. Arrays have a value for each weight. */
typedef struct fc_hw_options {
  fc_hw_model model;
  int period;  /* the season's length; 2 or more, for a model with a season */
  int stride;  /* between observations; 0 is 1. Below 0, the first is at (count - 1) |stride| */
  int samples; /* points to evaluate before the best few are refined; 0 for the default */
  int horizon; /* periods to forecast */
  double confidence;     /* of the intervals, in (0, 100); 0 for none */
  const double* weights; /* alpha, beta, gamma; NULL fits them */
  const double* lower;   /* bounds for the fit, within [0, 1], which NULL stands for */
  const double* upper;
  /* Start values, in a matrix shaped like `components`: the level and trend in the row of the last
   * start-up period (the period, or 2 or 1 without a season), and the season in rows 1 to period.
   * NULL takes them from the data. */
  const double* start;
} fc_hw_options;

/* Where the results go. Any pointer may be NULL. Matrices are row-major. */
typedef struct fc_hw_results {
  /* count + 1 rows: the weights, then each period's level, trend and season; 0 where undefined */
  double* components;
  double* fitted; /* count one-step forecasts; NaN for the start-up periods */
  double* sum_of_squares;
  double* covariance; /* of the fitted weights: columns x columns */
  double*
      forecasts; /* horizon rows: the forecast, and with a confidence its lower and upper bound */
  char message[256]; /* says what went wrong */
} fc_hw_results;

typedef enum fc_hw_status {
  FC_HW_OK,
  FC_HW_WRONG_ARGUMENT,
  FC_HW_UNFIT_SERIES,
  FC_HW_NO_COVARIANCE, /* the covariance is NaN, and the other results stand */
  FC_HW_NO_MEMORY
} fc_hw_status;

/* NaN in y is a missing value. After any other failure, only the message has been written. */
FC_EXPORT fc_hw_status fc_holt_winters(int count, const double* y, const fc_hw_options* options,
                                       fc_hw_results* results);

#ifdef __cplusplus
}
#endif

#endif
