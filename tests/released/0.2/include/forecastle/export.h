/* Marks the symbols that the shared library exports; all others are hidden. */
#ifndef FORECASTLE_EXPORT_H
#define FORECASTLE_EXPORT_H

#define FC_EXPORT __attribute__((visibility("default")))

#endif
