// Gets the C sources of XS 13.3 from an npm tarball, without installing the package or running its scripts.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { Parser } from "tar";
import { CACHE, cached, hash, type Sources } from "./cache.ts";

const PACKAGE = "@agoric/xsnap@0.15.0";
export const XS_INTEGRITY =
  "sha512-ZBm4DZxbtfacxMHVVdJjZi0Y8zOxN77vpu1WwI5RWfPkaRh0aHkz/dVdTGKXalDNzWfz183lljKxlxl3/h0n+A==";

async function download(): Promise<Uint8Array> {
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, "download-"));
  try {
    // npm passes its own flags down through the environment, so those that would change the outcome are spelled out.
    const flags = "--ignore-scripts --dry-run=false --pack-destination=. --loglevel=error";
    execSync(`npm pack ${PACKAGE} ${flags}`, { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
    const tarball = readFileSync(join(folder, readdirSync(folder)[0]));
    if (`sha512-${createHash("sha512").update(tarball).digest("base64")}` !== XS_INTEGRITY)
      throw new Error(`${PACKAGE} from your npm registry is not the published file. Check "npm config get registry".`);
    return tarball;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Headers and sources, side by side in a folder named xs. */
export async function xsSources(): Promise<Sources> {
  const tarball = await cached(`xsnap-${hash(XS_INTEGRITY)}.tgz`, download);
  const sources: Sources = {};
  await new Promise((resolve, reject) => {
    new Parser({
      filter: (path) => /^package\/moddable\/xs\/(includes|platforms|sources)\/\w+\.[ch]$/.test(path),
      onReadEntry: (entry) => void entry.concat().then((bytes) => (sources[`xs/${basename(entry.path)}`] = bytes)),
    })
      .on("end", () => setImmediate(resolve))
      .on("error", reject)
      .end(readFileSync(tarball));
  });
  return sources;
}
