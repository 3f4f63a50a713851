// Compiles the port's tick, key scan and rasteriser, and the real pulse engine to WebAssembly, against the stand-in for ESP-IDF.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { cached, hash, readSources } from "../../../scripts/cache.ts";
import { glyphsInC, glyphTable } from "../../../scripts/glyphs.ts";

const HEADERS = ["esp_attr.h", "esp_cpu.h", "esp_rom_sys.h", "sdkconfig.h"];
const FOLDERS = {
  esp_private: ["gpio.h"],
  freertos: ["FreeRTOS.h"],
  soc: ["gpio_reg.h", "gpio_sig_map.h", "io_mux_reg.h", "pcnt_reg.h", "soc.h", "spi_reg.h"],
  xtensa: ["core-macros.h"],
};
const WANTED =
  /native\/pulse\w*\.[ch]$|esp32\/(tick\.c|off\.c|keys\.c|raster\.[ch]|port\.h|registers\.h|idf\.h|harness\.c)$/;

export async function compilePort(chip) {
  const all = Object.entries({ ...readSources("firmware/native"), ...readSources("test/firmware/esp32") });
  const sources = Object.fromEntries(all.filter(([path]) => WANTED.test(path)).map(([p, text]) => [basename(p), text]));
  // The port calls the test in place of the engine, and the test may pass that on.
  sources["tick.c"] = Buffer.concat([Buffer.from("#define pulse_tick engine_tick\n"), sources["tick.c"]]);
  sources["glyphs.c"] = Buffer.from(glyphsInC(await glyphTable()));
  const args = [
    ...["-Os", "-Wall", "-Wextra", "-Werror", "-nostdlib", "-I.", `-DCONFIG_IDF_TARGET_${chip.toUpperCase()}=1`],
    ...Object.keys(sources).filter((name) => name.endsWith(".c")),
    ...["-Wl,--no-entry,--export-all,--allow-undefined", "-o", "port.wasm"],
  ];
  const path = await cached(`port-${hash(...args, sources)}.wasm`, async () => {
    const { commands, runLLVM } = await import("@yowasp/clang");
    await runLLVM(null, {}, { fetchProgress: () => {} });
    const standIns = (names) => Object.fromEntries(names.map((name) => [name, '#include "idf.h"\n']));
    const folders = Object.entries(FOLDERS).map(([folder, names]) => [folder, standIns(names)]);
    return (await commands.clang(args, { ...sources, ...standIns(HEADERS), ...Object.fromEntries(folders) }))[
      "port.wasm"
    ];
  });
  return new WebAssembly.Module(readFileSync(path));
}
