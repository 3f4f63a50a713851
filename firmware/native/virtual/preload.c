// Does what the SDK's linker does for the chip: runs the modules' top level, then makes all that they made read-only.
#include "script.h"
#include "xsScript.h"

// From xsRun.c; no header declares it.
extern void fxRemapIDs(txMachine *the, txByte *code, txSize size, txID *ids);

static char **moduleSources;
static txSlot *moduleDefaults;

// A module's name is its index in moduleSources.
txID fxFindModule(txMachine *the, txSlot *realm, txID importer, txSlot *name) {
  (void)realm;
  return importer == XS_NO_ID ? fxNewName(the, name) : XS_NO_ID;
}

// Gives each name its ID, and has functions and strings used where they lie, as in flash, and not copied to the heap.
static void link_in_place(txMachine *the, txScript *script) {
  txByte *p = script->symbolsBuffer;
  txID count;
  mxDecodeID(p, count);
  txID *ids = calloc(count, sizeof(txID));
  for (txID i = 1; i < count; i++, p += strlen((char *)p) + 1) ids[i] = fxNewNameC(the, (char *)p);
  fxRemapIDs(the, script->codeBuffer, script->codeSize, ids);
  free(ids);
  script->symbolsBuffer = NULL;

  for (p = script->codeBuffer; p < script->codeBuffer + script->codeSize;) {
    txU1 code = *p;
    if (code >= XS_CODE_CODE_1 && code <= XS_CODE_CODE_4) *p += XS_CODE_CODE_ARCHIVE_1 - XS_CODE_CODE_1;
    if (code >= XS_CODE_STRING_1 && code <= XS_CODE_STRING_4) *p += XS_CODE_STRING_ARCHIVE_1 - XS_CODE_STRING_1;
    // A size of 0 means that an ID follows; one of -n, that an n-byte length and then that many bytes follow.
    int size = gxCodeSizes[code];
    uint32_t length = 0;
    if (size < 0) memcpy(&length, p + 1, -size);
    p += size > 0 ? (uint32_t)size : size == 0 ? 1 + sizeof(txID) : 1 - size + length;
  }
}

void fxLoadModule(txMachine *the, txSlot *module, txID id) {
  char *source = moduleSources[atoi(fxGetKeyName(the, id))];
  txStringCStream stream = {.buffer = source, .size = strlen(source)};
  txScript *script = fxParseScript(the, &stream, fxStringCGetter, 0);
  if (!script) mxSyntaxError("XS cannot parse the firmware");
  link_in_place(the, script);
  fxResolveModule(the, module, id, script, NULL, NULL);
}

static void import_modules(txMachine *the) {
  for (int i = 0; i < 2; i++) {
    mxPushInteger(i);
    fxAwaitImport(the, XS_IMPORT_DEFAULT);
    moduleDefaults[i] = *the->stack;
    mxPop();
  }
}

static void lock(txSlot *slot) { slot->flag |= XS_DONT_DELETE_FLAG | (slot->kind == XS_ACCESSOR_KIND ? 0 : XS_DONT_SET_FLAG); }

// Internal slots are locked too, which is what stops writes to a Map, a Set or a typed array.
static void freeze_instance(txMachine *the, txSlot *instance) {
  instance->flag |= XS_DONT_PATCH_FLAG;
  for (txSlot *property = instance->next; property; property = property->next) {
    lock(property);
    if (property->kind == XS_CLOSURE_KIND) lock(property->value.closure);
    if (property->kind == XS_ARRAY_KIND)
      for (txIndex i = 0; i < fxGetIndexSize(the, property); i++) lock(property->value.array.address + i);
    if (property->kind == XS_PRIVATE_KIND)
      for (txSlot *field = property->value.private.first; field; field = field->next) lock(field);
  }
}

txMachine *preload(char *sources[2], txSlot defaults[2]) {
  txCreation creation = {
      .initialChunkSize = 1 << 19,
      .incrementalChunkSize = 1 << 19,
      .initialHeapCount = 1 << 15,
      .incrementalHeapCount = 1 << 15,
      .stackCount = 1 << 14,
      .initialKeyCount = 4096,
      .incrementalKeyCount = 4096,
      .nameModulo = 1993,
      .symbolModulo = 127,
      .parserBufferSize = 1 << 16,
      .parserTableModulo = 1993,
  };
  txMachine *the = fxCreateMachine(&creation, "preload", NULL, XS_NO_ID);
  moduleSources = sources;
  moduleDefaults = defaults;
  script_run(the, import_modules);

  // Stricter than the chip, which copies some objects to RAM when they are written to: here every write throws.
  fxCollectGarbage(the);
  for (txSlot *heap = the->firstHeap; heap; heap = heap->next)
    for (txSlot *slot = heap + 1; slot < heap->value.reference; slot++)
      if (slot->kind == XS_INSTANCE_KIND) freeze_instance(the, slot);
  fxShareMachine(the);
  // Between collections `temporary` links the chunks, but a clone's collector would take it for a chunk's new address.
  for (txBlock *block = the->firstBlock; block; block = block->nextBlock)
    for (txByte *at = (txByte *)(block + 1); at < block->current;) {
      txChunk *chunk = (txChunk *)at;
      at = chunk->temporary;
      chunk->temporary = NULL;
    }
  return the;
}
