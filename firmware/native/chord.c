// The twin of growChord in motion/chord.ts, for XS 13.3 and XS 17: geometry on points, with no idea of where they come from.
#include "xsAll.h"

#define AXES 6
#define MOST_POINTS 20
#define PER_MM 32768.0
#define FURTHEST_MM 32

// XS aligns an array's bytes to four only, which is all that a double needs on these processors.
typedef struct __attribute__((packed, aligned(4))) {
  double start[AXES], longest_square, allowed_square, count, stray_square;
  double points[MOST_POINTS][3];
} Chord;

typedef struct __attribute__((packed, aligned(4))) {
  double at[AXES];
} Position;

static int64_t dot(const int32_t *a, const int32_t *b) {
  return (int64_t)a[0] * b[0] + (int64_t)a[1] * b[1] + (int64_t)a[2] * b[2];
}

static uint64_t cross(const int32_t *a, const int32_t *b, int i, int j) {
  int64_t product = (int64_t)a[i] * b[j] - (int64_t)a[j] * b[i];
  return (uint64_t)(product < 0 ? -product : product);
}

static int grow(Chord *chord, Position *end, const double *to) {
  if (!(chord->count >= 0 && chord->count < MOST_POINTS)) return 0;
  int count = (int)chord->count;
  int32_t p[3];
  for (int i = 0; i < 3; i++) {
    double from_start = to[i] - chord->start[i];
    if (!(c_fabs(from_start) < FURTHEST_MM)) return 0;
    p[i] = (int32_t)(from_start * PER_MM);
  }
  int64_t square = dot(p, p);
  if ((double)square / (PER_MM * PER_MM) > chord->longest_square) return 0;

  uint64_t worst = 0;
  for (int n = 0; n < count; n++) {
    int32_t q[3] = {(int32_t)chord->points[n][0], (int32_t)chord->points[n][1], (int32_t)chord->points[n][2]};
    if (dot(p, q) < 0 || dot(q, q) > square) return 0;
    uint64_t u = cross(q, p, 1, 2), v = cross(q, p, 2, 0), w = cross(q, p, 0, 1);
    if ((u | v | w) >> 31) return 0;
    if (u * u + v * v + w * w > worst) worst = u * u + v * v + w * w;
  }
  double stray = worst ? (double)worst / (double)square / (PER_MM * PER_MM) : 0;
  if (stray > chord->allowed_square) return 0;

  chord->stray_square = stray;
  chord->count = count + 1;
  for (int i = 0; i < 3; i++) {
    chord->points[count][i] = p[i];
    end->at[i] = to[i];
  }
  return 1;
}

// The bytes of a writable Float64Array of this size. They move at the next allocation.
static void *doubles(txMachine *the, txSlot *argument, txInteger size) {
  txSlot *array = argument->kind == XS_REFERENCE_KIND ? argument->value.reference->next : C_NULL;
  if (!array || array->kind != XS_TYPED_ARRAY_KIND || array->value.typedArray.dispatch->constructorID != _Float64Array)
    mxTypeError("growChord takes two Float64Arrays");
  txSlot *view = array->next, *buffer = view->next, *bytes = buffer->value.reference->next;
  if (!bytes->value.arrayBuffer.address || bytes->flag & XS_DONT_SET_FLAG || fxGetDataViewSize(the, view, buffer) != size)
    mxRangeError("growChord takes %d writable bytes here", (int)size);
  return bytes->value.arrayBuffer.address + view->value.dataView.offset;
}

void xs_grow_chord(txMachine *the) {
  if (mxArgc != 5) mxTypeError("growChord takes five arguments");
  double to[3];
  for (int i = 0; i < 3; i++) to[i] = fxToNumber(the, mxArgv(2 + i));
  // Nothing allocates after this, so nothing moves.
  Chord *chord = doubles(the, mxArgv(0), sizeof(Chord));
  fxBoolean(the, mxResult, grow(chord, doubles(the, mxArgv(1), sizeof(Position)), to));
}
