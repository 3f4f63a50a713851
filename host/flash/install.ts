// Puts the firmware on a board: every check that can refuse comes before the first write.
import { Failure, REFUSED } from "../cli/failure.ts";
import { TARGETS } from "./targets.ts";
import type { Firmware } from "./images.ts";
import type { Loader } from "./loader.ts";
import { kilobytes, parseTable, storageLoss, TABLE_ADDRESS, TABLE_BYTES } from "./partitions.ts";
import type { Progress } from "./progress.ts";

export async function install(loader: Loader, builds: Firmware[], erase: boolean, progress: Progress): Promise<void> {
  const { title } = TARGETS[loader.chip];
  const firmware = builds.find(({ chip }) => chip === loader.chip);
  if (!firmware)
    throw refusal(
      `The board has an ${title}, and the firmware was built for the ${TARGETS[builds[0].chip].title}. ` +
        `Run \`xsmill build --chip ${loader.chip}\`.`,
    );
  await loader.refuseIfLocked();

  const flashBytes = await loader.openFlash();
  progress.say(`Found an ${title} with ${kilobytes(flashBytes)} of flash.`);
  const needed = Math.max(...firmware.partitions.map(({ address, size }) => address + size));
  if (needed > flashBytes) throw refusal(`The firmware needs ${kilobytes(needed)} of flash. Use a board that has it.`);

  if (erase) {
    loader.aftermath = "The board is partly erased, and will not start until `xsmill flash --erase` succeeds.";
    progress.say("Erasing the whole flash, which can take a minute.");
    await loader.eraseAll();
  } else {
    await guardStorage(loader, firmware);
    loader.aftermath =
      "Programs, offsets and settings are untouched, but the board may not start until `xsmill flash` succeeds.";
  }

  // An image that is already there is left alone, so a pulled cable cannot tear the table that guards the storage.
  for (const image of [firmware.table, firmware.bootloader, firmware.app]) {
    if (await loader.holds(image)) progress.say(`The ${image.title} is up to date.`);
    else if (await loader.write(image, (fraction) => progress.advance(`Writing the ${image.title}`, fraction)))
      progress.say(`Wrote and verified the ${image.title} (${kilobytes(image.data.length)}).`);
    else
      throw new Failure(
        `Verification failed: the flash does not hold the ${image.title} that was sent. Try another cable or ` +
          `power supply; if it fails again, the flash is worn out.\n${loader.aftermath}`,
        REFUSED,
      );
  }
}

async function guardStorage(loader: Loader, firmware: Firmware): Promise<void> {
  const present = parseTable(await loader.read(TABLE_ADDRESS, TABLE_BYTES));
  const loss = present
    ? storageLoss(present, firmware.partitions)
    : "overwrite whatever the board has stored, since its partition table cannot be read";
  if (loss)
    throw refusal(
      `This firmware would ${loss}. That is usual on a board that ran other firmware. ` +
        "Copy off what you want to keep, then add --erase, which wipes the whole flash.",
    );
}

function refusal(message: string): Failure {
  return new Failure(`${message}\nNothing on the board was changed.`, REFUSED);
}
