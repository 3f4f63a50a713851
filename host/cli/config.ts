// xsmill config: reads and changes the machine file on a controller.
import type { Command } from "commander";
import { parse, stringify } from "yaml";
import type { ChipName } from "../../firmware/machine/chips.ts";
import { readBoardMachine } from "../../firmware/machine/read.ts";
import { MACHINE_FILE } from "../../firmware/storage/machine-file.ts";
import { parseMachine } from "../files/machine.ts";
import { readText } from "../files/text.ts";
import type { Client } from "../link/client.ts";
import { lineCommand, withClient, type LineOptions } from "./connection.ts";
import { Failure, REFUSED, WRONG_USAGE } from "./failure.ts";

type Tree = Record<string, unknown>;

export function addConfig(xsmill: Command): void {
  const config = xsmill
    .command("config")
    .summary("read and change the controller's machine file")
    .description("Read and change the controller's machine file.");
  lineCommand(config, "get <key>", "Print one key, such as axes.X.maxRate.").action(
    (key: string, options: LineOptions) =>
      withClient(options, async (client) => {
        const value = key
          .split(".")
          .reduce<unknown>(
            (tree, part) => (Object.hasOwn(Object(tree), part) ? (tree as Tree)[part] : undefined),
            await pull(client),
          );
        if (value === undefined)
          throw new Failure(`The machine file does not give ${key}. docs/machine-file.md has the defaults.`, REFUSED);
        process.stdout.write(stringify(value));
      }),
  );
  lineCommand(
    config,
    "set <key> <value>",
    "Change one key, and restart the controller. Put -- before a negative value.",
  ).action((key: string, value: string, options: LineOptions) =>
    withClient(options, async (client) =>
      push(client, key, stringify(changed(await pull(client), key.split("."), valueOf(value)))),
    ),
  );
  lineCommand(config, "pull", "Print the machine file.").action((options: LineOptions) =>
    withClient(options, async (client) => void process.stdout.write(stringify(await pull(client)))),
  );
  lineCommand(config, "push <file>", "Replace the machine file, and restart the controller.").action(
    (file: string, options: LineOptions) => {
      const text = readText(file, "machine file");
      return withClient(options, (client) => push(client, file, text));
    },
  );
}

function valueOf(text: string): unknown {
  try {
    return parse(text);
  } catch {
    throw new Failure("The value is not YAML. Put it in quotes.", WRONG_USAGE);
  }
}

function changed(tree: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const old: Tree = typeof tree === "object" ? { ...tree } : {};
  return { ...old, [key]: changed(old[key], rest, value) };
}

async function pull(client: Client): Promise<Tree> {
  const text = (await client.get(MACHINE_FILE)).toString();
  try {
    return JSON.parse(text);
  } catch {
    throw new Failure("The controller's machine file is damaged. Replace it with `xsmill config push`.", REFUSED);
  }
}

/** It is checked here first, since a board with a bad file has no RS-232 port. */
async function push(client: Client, name: string, text: string): Promise<void> {
  const { chip } = await client.request<{ chip?: ChipName }>({ do: "hello" });
  const { data, warnings } = parseMachine(name, text, chip && ((tree) => readBoardMachine(tree, chip)));
  for (const warning of warnings) console.error(warning);
  await client.refuseAtWork();
  await client.put(MACHINE_FILE, Buffer.from(JSON.stringify(data)));
  await client.restart();
  console.error("The controller has restarted on the new machine file. Home it before it cuts.");
}
