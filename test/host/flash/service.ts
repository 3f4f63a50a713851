// A stand-in for the firmware's service port, on a stand-in board's console.
import { readBoardMachine } from "../../../firmware/machine/read.ts";
import { describeProblem } from "../../../firmware/machine/problem.ts";
import { crc32, crcText } from "../../../firmware/storage/crc32.ts";

export function serve(board, chip) {
  const firmware = { stored: undefined, state: "idle", restarts: 0, garbles: false };
  let problems = ["There is no machine file."];
  let line = [];
  const send = (message) => board.send(Buffer.from(`${JSON.stringify(message)}\n`));

  function answer(request) {
    if (request.do === "hello") return { xsmill: 1, problems };
    if (request.do === "status") return { state: firmware.state };
    if (request.do === "putMachine") {
      const text = firmware.garbles ? request.text.slice(1) : request.text;
      if (crcText(crc32(Buffer.from(text))) !== request.crc32)
        return { ok: false, error: "The machine file was damaged." };
      firmware.stored = JSON.parse(text);
    } else if (request.do === "restart")
      setTimeout(() => {
        firmware.restarts++;
        problems = readBoardMachine(firmware.stored, chip).errors.map(describeProblem);
        board.send(Buffer.from("rst:0xc (SW_CPU_RESET)\r\n\xff{", "latin1"));
        send({ event: "started", xsmill: 1, problems });
      }, 200);
    return {};
  }

  board.console = (byte) => {
    if (byte !== 10) return line.push(byte);
    const text = Buffer.from(line).toString();
    line = [];
    if (text === "") return;
    const request = JSON.parse(text);
    send({ id: request.id, ok: true, ...answer(request) });
  };
  return firmware;
}
