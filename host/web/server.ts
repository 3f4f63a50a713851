// Serves the pendant page on loopback, to its own origin only.
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { newNameProblem, quoted } from "../../firmware/storage/names.ts";
import { FirmwareCrash } from "../virtual/crash.ts";
import { Refused } from "../virtual/operator.ts";
import { built } from "../virtual/wasm.ts";
import type { Bench } from "./bench.ts";
import { Feed } from "./feed.ts";
import { readMessage } from "./messages.ts";
import { MOST_PROGRAM_BYTES } from "./protocol.ts";

const FRAME_MS = 25;
const MOST_PAGES = 8;
const MOST_MESSAGE_BYTES = 256;
const POLICY_VIOLATION = 1008;
const PROGRAMS = "/programs/";

const FILES = new Map([
  ["/", ["sim-page.html", "text/html"]],
  ["/sim-page.js", ["sim-page.js", "text/javascript"]],
  ["/sim-page.css", ["sim-page.css", "text/css"]],
]);

export interface PageServer {
  readonly address: string;
  close(): void;
}

/** Port 0 picks one. */
export async function servePage(bench: Bench, port: number): Promise<PageServer> {
  const feeds = new Set<Feed>();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
  const server = createServer((request, response) => answer(bench, request, response));
  server.on("upgrade", (request: IncomingMessage, socket, head) => {
    socket.on("error", () => socket.destroy());
    const welcome = isOwn(request, true) && request.url === "/pendant" && feeds.size < MOST_PAGES;
    if (welcome) sockets.handleUpgrade(request, socket, head, (page) => attend(bench, page, feeds));
    else socket.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n", () => socket.destroy());
  });
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));

  const frames = setInterval(() => {
    const box = feeds.size > 0 ? bench.live.mill.pendant.takeDirty() : undefined;
    for (const feed of feeds) {
      if (box) feed.redraw(box.y, box.y + box.height);
      feed.send();
    }
  }, FRAME_MS);
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close() {
      clearInterval(frames);
      for (const page of sockets.clients) page.terminate();
      server.close().closeAllConnections();
    },
  };
}

/**
 * A name that an attacker has pointed at 127.0.0.1 shows in Host, and another site's page in Origin. A browser gives
 * the origin with all that can change something, so there it must not be missing.
 */
function isOwn({ headers: { host = "", origin }, socket }: IncomingMessage, needsOrigin: boolean): boolean {
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  return hosts.includes(host) && (origin === undefined ? !needsOrigin : origin === `http://${host}`);
}

function attend(bench: Bench, page: WebSocket, feeds: Set<Feed>): void {
  const feed = new Feed(page, bench);
  const leave = (): void => {
    feeds.delete(feed);
    bench.obey(page, { type: "release" });
  };
  feeds.add(feed);
  page.on("error", leave).on("close", leave);
  page.on("message", (data, binary) => {
    const message = binary || !feeds.has(feed) ? undefined : readMessage(String(data));
    if (message) return bench.obey(page, message);
    leave();
    page.close(POLICY_VIOLATION, "not a message of the pendant page");
  });
}

function answer(bench: Bench, request: IncomingMessage, response: ServerResponse): void {
  const { method, url = "", headers } = request;
  const reply = (status: number, content: string | Buffer, type = "text/plain"): void => {
    const connect = status === 403 ? "'none'" : `'self' ws://${headers.host}`;
    response.writeHead(status, {
      "Content-Type": `${type}; charset=utf-8`,
      "Content-Security-Policy":
        `default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src ${connect}; ` +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Resource-Policy": "same-origin",
      "X-Content-Type-Options": "nosniff",
      "Cache-Control": "no-store",
    });
    response.end(content);
  };
  const reading = method === "GET" || method === "HEAD";
  const file = FILES.get(url.split("?")[0]);
  if (!isOwn(request, !reading)) reply(403, "xsmill sim answers only its own page, at the address that it printed.");
  else if (reading && file) reply(200, readFileSync(built(file[0])), file[1]);
  else if (method === "PUT" && url.startsWith(PROGRAMS)) receive(bench, request, reply);
  else reply(404, "There is nothing here.");
}

/** With `If-None-Match: *`, no program is replaced. */
function receive(bench: Bench, request: IncomingMessage, reply: (status: number, text: string) => void): void {
  let name: string;
  try {
    name = decodeURIComponent(request.url!.slice(PROGRAMS.length));
  } catch {
    return reply(400, "The program's name is not encoded properly.");
  }
  const problem = newNameProblem(name);
  if (problem) return reply(400, `${quoted(name)} cannot name a program: ${problem}. Rename it.`);
  if (!(Number(request.headers["content-length"]) <= MOST_PROGRAM_BYTES))
    return reply(413, `The page takes a program of up to ${MOST_PROGRAM_BYTES >> 20} MB. Run it with xsmill dnc.`);
  const chunks: Buffer[] = [];
  request.on("data", (chunk: Buffer) => chunks.push(chunk));
  request.on("end", () => {
    if (request.headers["if-none-match"] === "*" && bench.shelf.has(name))
      return reply(412, `There is already a program ${quoted(name)}.`);
    try {
      bench.load(name, Buffer.concat(chunks));
      reply(200, `${name} is stored and selected.`);
    } catch (error) {
      if (!(error instanceof Refused || error instanceof FirmwareCrash)) throw error;
      reply(409, error.message);
    }
  });
}
