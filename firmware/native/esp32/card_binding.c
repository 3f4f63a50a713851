// The SD card, as FAT over SPI. The SDK's ECMA-419 files serve the flash only.
#include "xsmc.h"
#include "xsHost.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "esp_vfs_fat.h"
#include "sdmmc_cmd.h"

#include "arguments.h"
#include "bus.h"

#define ROOT "/card"
#define MOST_OPEN_FILES 6
// Wires to a card in a control cabinet are seldom short.
#define CARD_KHZ 10000

static sdmmc_card_t *card;
static int select_pin;

static int must(xsMachine *the, int result) {
  if (result < 0) xsUnknownError("%s", strerror(errno));
  return result;
}

#define PATH(index) xsmcToString(xsArg(index))

void xs_card_mount(xsMachine *the) {
  sdmmc_host_t host = SDSPI_HOST_DEFAULT();
  sdspi_device_config_t slot = SDSPI_DEVICE_CONFIG_DEFAULT();
  host.slot = slot.host_id = BUS_HOST;
  host.max_freq_khz = CARD_KHZ;
  slot.gpio_cs = select_pin = INTEGER(0);
  esp_vfs_fat_mount_config_t options = {.format_if_mount_failed = false, .max_files = MOST_OPEN_FILES};
  if (!card && esp_vfs_fat_sdspi_mount(ROOT, &host, &slot, &options, &card) != ESP_OK) card = NULL;
  // Here and below, ESP-IDF has let go of the pin.
  if (!card) bus_deselect(select_pin);
  xsmcSetBoolean(xsResult, card != NULL);
}

// A card that was taken out and put back does not answer either, until it is mounted again.
void xs_card_answers(xsMachine *the) { xsmcSetBoolean(xsResult, card && sdmmc_get_status(card) == ESP_OK); }

void xs_card_unmount(xsMachine *the) {
  (void)the;
  if (card) esp_vfs_fat_sdcard_unmount(ROOT, card);
  card = NULL;
  bus_deselect(select_pin);
}

// A file's size, -1 for a folder, and undefined for neither.
void xs_card_size(xsMachine *the) {
  struct stat status;
  int result = stat(PATH(0), &status);
  if (result < 0 && errno == ENOENT) return;
  must(the, result);
  if (S_ISDIR(status.st_mode)) xsmcSetInteger(xsResult, -1);
  else xsmcSetNumber(xsResult, (uint32_t)status.st_size);
}

void xs_card_open(xsMachine *the) {
  const char *mode = xsmcToString(xsArg(1));
  int flags = mode[0] == 'w' ? O_WRONLY | O_CREAT | O_TRUNC : mode[1] == '+' ? O_RDWR : O_RDONLY;
  xsmcSetInteger(xsResult, must(the, open(PATH(0), flags, 0666)));
}

static int seek(xsMachine *the) {
  int file = INTEGER(0);
  must(the, lseek(file, INTEGER(2), SEEK_SET));
  return file;
}

void xs_card_read(xsMachine *the) {
  int file = seek(the);
  void *into;
  xsUnsignedValue size;
  xsmcGetBufferWritable(xsArg(1), &into, &size);
  xsmcSetInteger(xsResult, must(the, read(file, into, size)));
}

void xs_card_write(xsMachine *the) {
  int file = seek(the);
  void *bytes;
  xsUnsignedValue size;
  xsmcGetBufferReadable(xsArg(1), &bytes, &size);
  // FAT writes less than it was given only when the card is full.
  if (must(the, write(file, bytes, size)) < (int)size) xsUnknownError("%s", strerror(ENOSPC));
}

void xs_card_flush(xsMachine *the) { must(the, fsync(INTEGER(0))); }

void xs_card_close(xsMachine *the) {
  // The descriptor is freed whatever this returns, and a writer has heard of any failure from its flush.
  close(INTEGER(0));
}

void xs_card_remove(xsMachine *the) { must(the, unlink(PATH(0))); }

void xs_card_rename(xsMachine *the) { must(the, rename(PATH(0), PATH(1))); }

void xs_card_make_folder(xsMachine *the) { must(the, mkdir(PATH(0), 0777)); }

// Up to `count` names of files, from the `first` on. No folder stays open, so the card may go between two calls.
void xs_card_list(xsMachine *the) {
  int first = INTEGER(1), count = INTEGER(2);
  xsmcVars(1);
  xsResult = xsmcNewArray(0);
  DIR *folder = opendir(PATH(0));
  if (!folder) must(the, -1);
  int index = -first;
  struct dirent *entry = NULL;
  while (index < count && (errno = 0, entry = readdir(folder))) {
    if (entry->d_type != DT_REG || index++ < 0) continue;
    xsmcSetString(xsVar(0), entry->d_name);
    xsmcSetIndex(xsResult, index - 1, xsVar(0));
  }
  int failure = entry ? 0 : errno;
  closedir(folder);
  if (failure) xsUnknownError("%s", strerror(failure));
}
