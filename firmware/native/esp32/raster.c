// Draws with no frame buffer: pixels pass through one small strip on their way to the display.
#include <stdbool.h>

#include "raster.h"

// host/virtual/display-bus.ts counts a transfer for each of these.
#define STRIP_PIXELS 1024
#define FULL_INK 15
#define NARROWEST_CELL 6

// Aligned, so that DMA can read it where it is.
static uint16_t strip[STRIP_PIXELS] __attribute__((aligned(4)));

typedef struct {
  int left, top, right, bottom;
} Box;

static int within(int64_t value, int most) { return value < 0 ? 0 : value > most ? most : (int)value; }

// Returns false when nothing is left.
static bool clip(Box *box, int64_t x, int64_t y, int64_t width, int64_t height) {
  *box = (Box){within(x, SCREEN_WIDTH), within(y, SCREEN_HEIGHT), within(x + width, SCREEN_WIDTH),
               within(y + height, SCREEN_HEIGHT)};
  return box->left < box->right && box->top < box->bottom;
}

static void open_window(const Box *box) {
  raster_window(box->left, box->top, box->right - box->left, box->bottom - box->top);
}

static uint16_t high_byte_first(uint16_t colour) { return (uint16_t)(colour << 8 | colour >> 8); }

void raster_fill(int32_t x, int32_t y, int32_t width, int32_t height, uint16_t colour) {
  Box box;
  if (!clip(&box, x, y, width, height)) return;
  int count = (box.right - box.left) * (box.bottom - box.top);
  for (int i = 0; i < count && i < STRIP_PIXELS; i++) strip[i] = high_byte_first(colour);
  open_window(&box);
  for (; count > 0; count -= STRIP_PIXELS) raster_send(strip, count < STRIP_PIXELS ? count : STRIP_PIXELS);
}

// XS counts a whole sequence as one character, so each gets one cell.
static int next_glyph(const uint8_t **text) {
  uint32_t code = *(*text)++;
  if (code >= ' ' && code <= '~') return code - ' ';
  if (code >= 0xc0) {
    code &= code < 0xe0 ? 0x1f : 0x0f;
    while ((**text & 0xc0) == 0x80) code = code << 6 | (*(*text)++ & 0x3f);
  }
  int glyph = '~' - ' ' + 1;
  while (glyph < glyph_count - 1 && glyph_codes[glyph] != code) glyph++;
  return glyph;
}

static int mix(int ink, int paper, int level, int mask) {
  int lowest = mask & -mask;
  return ((ink & mask) / lowest * level + (paper & mask) / lowest * (FULL_INK - level) + FULL_INK / 2) / FULL_INK * lowest;
}

void raster_text(int32_t x, int32_t y, const char *text, int font, uint16_t ink, uint16_t paper) {
  const int width = glyph_widths[font], height = glyph_heights[font];
  const uint8_t *pixels = glyph_pixels, *rest = (const uint8_t *)text;
  for (int before = 0; before < font; before++) pixels += glyph_count * glyph_widths[before] * glyph_heights[before] / 2;

  // Only the cells that show are kept. The first and the last may be cut.
  uint8_t glyphs[SCREEN_WIDTH / NARROWEST_CELL + 2];
  int count = 0;
  for (; *rest && x <= -width; x += width) next_glyph(&rest);
  while (*rest && x + count * width < SCREEN_WIDTH) glyphs[count++] = (uint8_t)next_glyph(&rest);
  Box box;
  if (!clip(&box, x, y, count * width, height)) return;

  uint16_t shades[FULL_INK + 1];
  for (int level = 0; level <= FULL_INK; level++)
    shades[level] =
        high_byte_first(mix(ink, paper, level, 0xf800) | mix(ink, paper, level, 0x07e0) | mix(ink, paper, level, 0x001f));

  open_window(&box);
  int used = 0;
  for (int row = box.top - y; row < box.bottom - y; row++)
    for (int cell = 0, left = x; cell < count; cell++, left += width) {
      const uint8_t *levels = pixels + (glyphs[cell] * height + row) * width / 2;
      int end = within(SCREEN_WIDTH - left, width);
      for (int column = within(-left, width); column < end; column++) {
        strip[used++] = shades[column & 1 ? levels[column >> 1] & 15 : levels[column >> 1] >> 4];
        if (used == STRIP_PIXELS) raster_send(strip, used), used = 0;
      }
    }
  if (used) raster_send(strip, used);
}

// Along the longer axis, a, each pixel is the nearest to the true line. Those that share a b go as one window.
void raster_line(int32_t x0, int32_t y0, int32_t x1, int32_t y1, uint16_t colour) {
  uint32_t wide = x1 > x0 ? (uint32_t)x1 - x0 : (uint32_t)x0 - x1, tall = y1 > y0 ? (uint32_t)y1 - y0 : (uint32_t)y0 - y1;
  bool steep = tall > wide;
  if (steep ? y0 > y1 : x0 > x1) return raster_line(x1, y1, x0, y0, colour);
  int32_t a0 = steep ? y0 : x0, b0 = steep ? x0 : y0, way = (steep ? x1 : y1) < b0 ? -1 : 1;
  int side = steep ? SCREEN_HEIGHT : SCREEN_WIDTH, from = within(a0, side), end = within((steep ? y1 : x1) + 1LL, side);
  if (from >= end) return;
  uint64_t length = steep ? tall : wide ? wide : 1, rise = steep ? wide : tall;
  uint64_t error = (uint64_t)((int64_t)from - a0) * rise + length / 2;
  int64_t b = b0 + way * (int64_t)(error / length);
  error %= length;
  for (int to = from + 1; to <= end; to++) {
    error += rise;
    if (error < length && to < end) continue;
    if (steep) raster_fill((int32_t)b, from, 1, to - from, colour);
    else raster_fill(from, (int32_t)b, to - from, 1, colour);
    error -= length;
    b += way;
    from = to;
  }
}
