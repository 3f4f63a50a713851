// The twin of scanWords in program/plain.ts, for XS 13.3 and XS 17: bytes to numbers, with no idea of what they mean.
#include "xsAll.h"

#define LETTERS 26

// The slots of an ordinary array with no holes.
static txSlot *elements(txMachine *the, txSlot *argument, txIndex count) {
  txSlot *array = argument->kind == XS_REFERENCE_KIND ? argument->value.reference->next : C_NULL;
  if (!array || array->kind != XS_ARRAY_KIND || array->flag & XS_DONT_SET_FLAG || array->value.array.length != count ||
      fxGetIndexSize(the, array) != count)
    mxTypeError("scanWords takes an array of %d numbers here", (int)count);
  return array->value.array.address;
}

static void put(txSlot *slot, txInteger value) {
  slot->kind = XS_INTEGER_KIND;
  slot->value.integer = value;
}

static int digit(txU1 byte) { return byte >= '0' && byte <= '9'; }

static txInteger scan(const txU1 *bytes, txInteger at, txSlot *values, txSlot *columns, txSlot *found) {
  // Each letter's place in LETTERS of program/letters.ts.
  static const txU1 places[LETTERS] = {3, 4, 5, 9, 10, 11, 12, 13, 6, 7, 8, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 0, 1, 2};
  static const txInteger powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000};
  txInteger start = at, words = 0, whole = 0;
  for (;;) {
    while (bytes[at] == ' ') at++;
    if (bytes[at] < 'A') break;
    unsigned alphabet = (bytes[at] & ~32u) - 'A';
    if (alphabet >= LETTERS || alphabet == 'O' - 'A' || words >> places[alphabet] & 1) return -1;
    int letter = places[alphabet];
    words |= 1 << letter;
    put(columns + letter, ++at - start);

    int negative = bytes[at] == '-';
    txInteger first = at += negative, point = 0;
    uint64_t mantissa = 0;
    for (; digit(bytes[at]) || (bytes[at] == '.' && !point); at++) {
      if (bytes[at] == '.') point = at + 1;
      else mantissa = mantissa * 10 + (bytes[at] - '0');
    }
    if (at - first > 10 || at - first < (point ? 2 : 1)) return -1;
    if (!point) whole |= 1 << letter;
    // XS counts and compares faster with an integer, but that has no minus zero.
    if (!point && mantissa <= INT32_MAX && (mantissa || !negative))
      put(values + letter, negative ? -(txInteger)mantissa : (txInteger)mantissa);
    else {
      txNumber value = point ? (txNumber)(txInteger)mantissa / powers[at - point] : (txNumber)mantissa;
      values[letter].kind = XS_NUMBER_KIND;
      values[letter].value.number = negative ? -value : value;
    }
  }
  put(found, words);
  put(found + 1, whole);
  put(found + 2, bytes[at]);
  return at;
}

void xs_scan_words(txMachine *the) {
  txSlot *array = mxArgc == 5 && mxArgv(0)->kind == XS_REFERENCE_KIND ? mxArgv(0)->value.reference->next : C_NULL;
  if (!array || array->kind != XS_TYPED_ARRAY_KIND || array->value.typedArray.dispatch->constructorID != _Uint8Array)
    mxTypeError("scanWords takes a Uint8Array and four more arguments");
  // Nothing allocates after this, so nothing moves.
  txInteger at = fxToInteger(the, mxArgv(1));
  txSlot *view = array->next, *buffer = view->next;
  const txU1 *bytes = (txU1 *)buffer->value.reference->next->value.arrayBuffer.address;
  txInteger size = bytes ? fxGetDataViewSize(the, view, buffer) : 0;
  if (at < 0 || at >= size || (bytes += view->value.dataView.offset)[size - 1])
    mxRangeError("scanWords must start among bytes that end with a zero");
  txSlot *values = elements(the, mxArgv(2), LETTERS), *columns = elements(the, mxArgv(3), LETTERS);
  fxInteger(the, mxResult, scan(bytes, at, values, columns, elements(the, mxArgv(4), 3)));
}
