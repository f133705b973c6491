/* The release that these headers belong to. The build takes its version from here. */
#ifndef FORECASTLE_VERSION_H
#define FORECASTLE_VERSION_H

#include "forecastle/export.h"

#define FC_VERSION_MAJOR 0
#define FC_VERSION_MINOR 2
#define FC_VERSION_PATCH 0
/* For comparisons in #if: 0.2.0 is 200. */
#define FC_VERSION_NUMBER ((10000 * FC_VERSION_MAJOR) + (100 * FC_VERSION_MINOR) + FC_VERSION_PATCH)

#ifdef __cplusplus
extern "C" {
#endif

/* That of the library in use, which may be newer than the headers, as in "0.2.0". */
FC_EXPORT const char* fc_version(void);

#ifdef __cplusplus
}
#endif

#endif
