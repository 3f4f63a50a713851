// A backup: one JSON file that holds the machine file, the records and every program of a controller.
import { BACKUP_FORMAT } from "../../firmware/link/backup.ts";
import { crc32, crcText } from "../../firmware/storage/crc32.ts";
import { Failure, WRONG_USAGE } from "../cli/failure.ts";
import type { Client, OnProgress } from "./client.ts";

interface Backup {
  readonly xsmillBackup: number;
  readonly files: readonly { path: string; crc32: string; base64: string }[];
}

export async function backUp(client: Client, progress?: (path: string) => OnProgress): Promise<string> {
  const files = [];
  for (const { path } of await client.files()) {
    const bytes = await client.get(path, progress?.(path));
    files.push({ path, crc32: crcText(crc32(bytes)), base64: bytes.toString("base64") });
  }
  return `${JSON.stringify({ xsmillBackup: BACKUP_FORMAT, files } satisfies Backup, undefined, 1)}\n`;
}

/** All of it is checked before any is sent. Programs come first, since records count only from the restart. */
export function readBackup(name: string, text: string): { path: string; bytes: Buffer }[] {
  const refuse = (why: string): Failure => new Failure(`${name}: ${why}. Nothing was restored.`, WRONG_USAGE);
  let backup: Partial<Backup> | undefined;
  try {
    backup = JSON.parse(text);
  } catch {
    throw refuse("this is not a backup, or it is cut short");
  }
  if (backup?.xsmillBackup !== BACKUP_FORMAT || !Array.isArray(backup.files))
    throw refuse(`this is not a backup in format ${BACKUP_FORMAT}`);
  const files = backup.files.map((file: Backup["files"][number] | null) => {
    const bytes = Buffer.from(String(file?.base64), "base64");
    if (typeof file?.path !== "string" || crcText(crc32(bytes)) !== file.crc32) throw refuse("a file in it is damaged");
    return { path: file.path, bytes };
  });
  const rank = (path: string): number => Number(!/^(programs|card)\//.test(path));
  return files.sort((a, b) => rank(a.path) - rank(b.path));
}

export async function restoreFiles(
  client: Client,
  files: ReturnType<typeof readBackup>,
  progress?: (path: string) => OnProgress,
): Promise<void> {
  const started = await client.refuseAtWork();
  // A controller without a machine file knows no card, so that is filled after the restart.
  const late = files.filter(({ path }) => !started && path.startsWith("card/"));
  for (const file of files) if (!late.includes(file)) await client.put(file.path, file.bytes, progress?.(file.path));
  await client.restart();
  for (const { path, bytes } of late) await client.put(path, bytes, progress?.(path));
}
