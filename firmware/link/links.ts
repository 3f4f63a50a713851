// Connects the controller to its ports. Only the protocol that the machine file names is made, and takes heap.
import type { Board } from "../board/board.ts";
import type { Controller } from "../control/controller.ts";
import type { Notice } from "../control/rig.ts";
import { FadalProtocol } from "./fadal/fadal.ts";
import { GrblProtocol } from "./grbl/grbl.ts";
import { HaasProtocol } from "./haas/haas.ts";
import type { Protocol } from "./protocol.ts";
import { Service } from "./service.ts";
import { Store } from "./store.ts";
import { UsbPort } from "./usb.ts";
import { POLL_MS, Wire } from "./wire.ts";

/** Every poll costs a running job some time, so ports that are not in use are looked after only this often. */
const IDLE_POLL_MS = 100;
const IN_USE_MS = 2000;

const PROTOCOLS = { grbl: GrblProtocol, fadal: FadalProtocol, haas: HaasProtocol };

export class Links {
  readonly service: Service;
  private readonly usb: UsbPort;
  private polledMs = 0;
  readonly rs232: { readonly wire: Wire; readonly protocol: Protocol } | undefined;

  constructor(board: Board, controller: Controller | undefined, problems: readonly string[]) {
    const store = new Store(board, controller);
    const service = (this.service = new Service(store, controller, problems));
    this.usb = new UsbPort(service);
    const line = controller?.rig.hardware.serial;
    if (controller && line) {
      const wire: Wire = new Wire(
        line,
        service.packetHandler(() => wire),
      );
      const protocol = new PROTOCOLS[controller.rig.machine.serial.protocol]({ wire, line, controller, store });
      service.serial = (request) => protocol.operate(request);
      this.rs232 = { wire, protocol };
    }
    const poll = (): void => this.poll(board.nowMs());
    board.every(POLL_MS, poll);
    controller?.betweenTurns.push(poll);
  }

  /** Give it all that the controller tells its listener. */
  notice(notice: Notice | { readonly type: "state" }): void {
    this.usb.notice(notice);
    if (notice.type === "state") return;
    this.service.keep(notice);
    this.rs232?.protocol.notice(notice);
  }

  private poll(nowMs: number): void {
    const { rs232, service } = this;
    const { controller } = service;
    // Both ports are always read, so that a hold never waits.
    this.usb.poll(nowMs);
    rs232?.wire.poll(nowMs, rs232.protocol);
    const inUse = controller?.state !== "running" || (rs232 && rs232.wire.silentMs < IN_USE_MS) || controller.job.feed;
    if (!inUse && nowMs - this.polledMs < IDLE_POLL_MS) return;
    this.polledMs = nowMs;
    service.poll(nowMs);
    rs232?.protocol.poll();
  }
}
