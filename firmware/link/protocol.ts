// What the RS-232 port asks of the protocol that it speaks, and what it gives it.
import type { SerialLine } from "../board/board.ts";
import type { Controller } from "../control/controller.ts";
import type { Notice } from "../control/rig.ts";
import type { SerialRequest } from "./service.ts";
import type { Store } from "./store.ts";
import type { Deck } from "./tape/deck.ts";
import type { Listener, Wire } from "./wire.ts";

export interface Port {
  readonly wire: Wire;
  readonly line: SerialLine;
  readonly controller: Controller;
  readonly store: Store;
}

export interface Protocol extends Listener {
  /** Only a protocol that moves files has these: its transfers, and what it can send. */
  readonly deck?: Deck;
  readonly sends?: readonly NonNullable<SerialRequest["what"]>[];
  /** After the bytes of each poll have been heard. */
  poll(): void;
  /** Called from within the controller's own turn, so it must give no command. */
  notice(notice: Notice): void;
  /** Throws a Refusal. */
  operate(request: SerialRequest): void;
}
