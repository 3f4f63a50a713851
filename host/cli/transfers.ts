// xsmill send, receive, ls, rm, dnc, backup and restore.
import { renameSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { type Command, Option } from "commander";
import { numberInName } from "../../firmware/program/numbered.ts";
import { plainBytes } from "../files/plain.ts";
import { backUp, readBackup, restoreFiles } from "../link/backup.ts";
import type { Client } from "../link/client.ts";
import { ShopLink, type Control } from "../link/shop.ts";
import { Attendant } from "./attendant.ts";
import {
  bar,
  lineCommand,
  onFile,
  readBytes,
  USUAL_LINES,
  wholeNumber,
  withChannel,
  withClient,
  type LineOptions,
} from "./connection.ts";
import { harmless } from "./diagnostic.ts";
import { Failure, REFUSED, WRONG_USAGE } from "./failure.ts";
import { vetFile } from "./soundness.ts";

interface Options extends LineOptions {
  readonly control?: Control;
  readonly xmodem?: boolean;
  readonly as?: string;
  readonly card?: boolean;
  readonly long?: boolean;
  readonly wait?: boolean;
  readonly fromLine?: number;
}

export function addTransfers(xsmill: Command): void {
  const shop = (name: string, description: string): Command =>
    lineCommand(xsmill, name, description).addOption(
      new Option("--control <make>", "talk to a real control of this make, and not to xsmill")
        .choices(["fadal", "haas"])
        .conflicts(["as", "card", "fromLine"]),
    );
  const xmodem = ["--xmodem", "with --control: use XMODEM, at 8N1"] as const;
  shop("send <file>", "Store a program on the controller.")
    .option("--as <name>", "its name there")
    .option("--card", "store it on the SD card")
    .option(...xmodem)
    .action(send);
  shop("receive <name>", "Print a stored program, byte for byte as it was sent.").action(receive);
  shop("dnc <file>", "Drip-feed a program of any size. The machine moves at once, unless --wait.")
    .option("--wait", "hold until start is pressed")
    .option("--from-line <n>", "start at this line", wholeNumber(1, 2 ** 31))
    .option(...xmodem)
    .action(dnc);
  lineCommand(xsmill, "ls", "List the stored programs.")
    .option("-l, --long", "with size and disk")
    .action((options: Options) =>
      withClient(options, async (client) => {
        for (const { name, size, path } of await programs(client))
          console.log(
            harmless(
              options.long
                ? `${String(size).padStart(10)} ${path.startsWith("card/") ? "card " : "flash"} ${name}`
                : name,
            ),
          );
      }),
    );
  lineCommand(xsmill, "rm <name>", "Delete a stored program.").action((name: string, options: Options) =>
    withClient(
      options,
      async (client) => void (await client.request({ do: "remove", path: await pathOf(client, name, false) })),
    ),
  );
  lineCommand(xsmill, "backup <file>", "Save the machine file, the tables and every program in one file.").action(
    (file: string, options: Options) =>
      withClient(options, async (client) => {
        const text = await backUp(client, bar);
        onFile(file, () => (writeFileSync(`${file}~new`, text), renameSync(`${file}~new`, file)));
      }),
  );
  lineCommand(xsmill, "restore <file>", "Put a backup on the controller, and restart it. Other programs stay.").action(
    restore,
  );
}

async function programs(client: Client): Promise<{ name: string; path: string; size: number }[]> {
  const files = (await client.files()).filter(({ path }) => /^(programs|card)\//.test(path));
  return files.map((file) => ({ ...file, name: file.path.slice(file.path.indexOf("/") + 1) }));
}

/** With `byNumber`, O7 also finds O00007.nc. */
async function pathOf(client: Client, name: string, byNumber: boolean): Promise<string> {
  const all = await programs(client);
  const number = byNumber && !name.includes(".") ? (numberInName(name) ?? NaN) : NaN;
  const found =
    all.find((each) => each.name.toUpperCase() === name.toUpperCase()) ??
    all.find((each) => numberInName(each.name) === number);
  if (!found) throw new Failure(`There is no program "${harmless(name)}". \`xsmill ls\` lists them.`, REFUSED);
  return found.path;
}

function withShop<T>(options: Options, label: string, use: (link: ShopLink) => Promise<T>): Promise<T> {
  const [baud, format] = USUAL_LINES[options.control!];
  return withChannel(options, [baud, options.xmodem ? "8N1" : format], (channel) =>
    use(new ShopLink(channel, options.control!, bar(label))),
  );
}

async function send(file: string, options: Options): Promise<void> {
  const bytes = readBytes(file);
  vetFile(file, bytes, !options.control);
  const name = options.as ?? basename(file);
  if (options.control) return withShop(options, name, (link) => link.send(bytes, options.xmodem));
  await withClient(options, async (client) => {
    const stored = (await programs(client)).find((each) => each.name.toUpperCase() === name.toUpperCase())?.path;
    if (options.card && stored?.startsWith("programs/"))
      throw new Failure(
        `Flash has a program "${harmless(name)}", which would run in place of this one. Delete it first.`,
        REFUSED,
      );
    await client.put(stored ?? `${options.card ? "card" : "programs"}/${name}`, bytes, bar(name));
  });
}

async function receive(name: string, options: Options): Promise<void> {
  if (!options.control)
    return withClient(
      options,
      async (client) => void process.stdout.write(await client.get(await pathOf(client, name, true), bar(name))),
    );
  const number = numberInName(name);
  if (options.control === "haas") console.error(`Choose ${harmless(name)} on the control, and press SEND.`);
  else if (number === undefined)
    throw new Failure("A Fadal knows a program by its number. Give one such as O12.", WRONG_USAGE);
  process.stdout.write(await withShop(options, name, (link) => link.receive(number)));
}

async function dnc(file: string, options: Options): Promise<void> {
  const saved = readBytes(file);
  vetFile(file, saved, false);
  if (options.control) return withShop(options, file, (link) => link.dnc(saved, options.xmodem));
  const bytes = plainBytes(saved);
  await withClient(options, (client) =>
    new Attendant(client, file).see(async (look) => {
      const show = bar(file);
      await client.drip(
        bytes,
        { wait: options.wait, fromLine: options.fromLine },
        (at, waiting) => (show(at, bytes.length), look(waiting)),
      );
    }),
  );
}

function restore(file: string, options: Options): Promise<void> {
  const files = readBackup(file, readBytes(file).toString());
  return withClient(options, (client) => restoreFiles(client, files, bar));
}
