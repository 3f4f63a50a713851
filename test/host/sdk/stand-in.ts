// A stand-in for an installed Moddable SDK and ESP-IDF. Its mcconfig leaves images where the real one does.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { scratchFolder } from "../flash/cable.ts";
import { writeBuild } from "../flash/firmware.ts";

const MCCONFIG = `#!/bin/sh
echo "$PWD $*" > "$MODDABLE/called"
test -f manifest.json || exit 3
while [ $# -gt 0 ]; do
  case $1 in -p) platform=$2 ;; -o) out=$2 ;; esac
  shift
done
test -f "$MODDABLE/fails" && exit "$(cat "$MODDABLE/fails")"
bin="$out/bin/$platform/release/$(basename "$PWD")"
mkdir -p "$bin" && cp "$MODDABLE"/images/* "$bin"
`;

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, { mode: 0o755 });
  }
}

export function setEnv(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

export function installSdk({ chip = "esp32s3", idfMinor = 0, name = "moddable" } = {}) {
  const [sdk, idf] = [join(scratchFolder(), name), scratchFolder()];
  writeFiles(sdk, {
    [`build/bin/${process.platform === "darwin" ? "mac" : "lin"}/release/mcconfig`]: MCCONFIG,
    "build/devices/esp32/manifest.json": '{ "build": { "EXPECTED_ESP_IDF": "v6.0" } }',
    "tools/VERSION": "8.2.3\n",
  });
  writeFiles(idf, {
    "tools/idf.py": "",
    "tools/cmake/version.cmake": `set(IDF_VERSION_MAJOR 6)\nset(IDF_VERSION_MINOR ${idfMinor})\n`,
  });
  setEnv({ MODDABLE: sdk, IDF_PATH: idf });
  return { sdk, images: writeBuild(join(sdk, "images"), chip) };
}
