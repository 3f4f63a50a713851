// Marks the functions that cross between this module and its host, host/virtual/wasm.ts.
#ifndef XSMILL_WASM_H
#define XSMILL_WASM_H

#ifdef __wasm__
#define EXPORT(name) __attribute__((export_name(#name)))
#define IMPORT(name) __attribute__((import_module("host"), import_name(#name)))
#else
// The benchmark links the same files for RISC-V.
#define EXPORT(name)
#define IMPORT(name)
#endif

#endif
