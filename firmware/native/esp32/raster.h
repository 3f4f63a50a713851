// Turns the pendant's three drawing calls into windows of pixels. host/virtual/picture.ts gives the same pixels.
#ifndef XSMILL_RASTER_H
#define XSMILL_RASTER_H

#include <stdint.h>

// As in board/pendant.ts.
#define SCREEN_WIDTH 320
#define SCREEN_HEIGHT 240
#define FONTS 3

void raster_fill(int32_t x, int32_t y, int32_t width, int32_t height, uint16_t colour);
// `text` is in UTF-8, as XS keeps it.
void raster_text(int32_t x, int32_t y, const char *text, int font, uint16_t ink, uint16_t paper);
void raster_line(int32_t x0, int32_t y0, int32_t x1, int32_t y1, uint16_t colour);

// The display's side. A window's pixels follow it row by row, high byte first, and have gone when the call returns.
void raster_window(int x, int y, int width, int height);
void raster_send(uint16_t *pixels, int count);

// dist/glyphs.c. The codes begin with ASCII from the space on, and end with the box.
extern const uint8_t glyph_widths[], glyph_heights[], glyph_pixels[];
extern const uint16_t glyph_codes[];
extern const int glyph_count;

#endif
