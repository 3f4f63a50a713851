// Takes programs that are dropped on the page or chosen from a list, and sends them to the mill.
import { MOST_PROGRAM_BYTES } from "../protocol.ts";
import { byId } from "./dom.ts";

const EXISTS = 412;
const SHOWN_MS = 4000;

export function acceptPrograms(): void {
  const chooser = byId<HTMLInputElement>("file");
  byId("open").onclick = () => chooser.click();
  chooser.onchange = () => void loadAll([...chooser.files!]).then(() => (chooser.value = ""));
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", event.dataTransfer?.types.includes("Files"));
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    void loadAll([...(event.dataTransfer?.files ?? [])]);
  });
}

/** Last to first, which leaves the first selected, with its subprograms already there. */
async function loadAll(files: File[]): Promise<void> {
  for (const file of files.reverse()) {
    const { ok, text } = await load(file).catch(() => ({
      ok: false,
      text: `${file.name} could not be sent. Check that it is a file, and that xsmill sim is running.`,
    }));
    announce(text, ok);
    if (!ok) return;
  }
}

async function load(file: File): Promise<{ ok: boolean; text: string }> {
  if (file.size > MOST_PROGRAM_BYTES)
    return { ok: false, text: `${file.name} is over the ${MOST_PROGRAM_BYTES >> 20} MB that this page takes.` };
  const put = (headers: HeadersInit): Promise<Response> =>
    fetch(`/programs/${encodeURIComponent(file.name)}`, { method: "PUT", body: file, headers });
  let response = await put({ "If-None-Match": "*" });
  if (response.status === EXISTS) {
    if (!(await agrees(await response.text()))) return { ok: true, text: `${file.name} is as it was.` };
    response = await put({});
  }
  return { ok: response.ok, text: await response.text() };
}

function agrees(question: string): Promise<boolean> {
  const dialog = byId<HTMLDialogElement>("replace");
  byId("replace-text").textContent = question;
  dialog.showModal();
  return new Promise((resolve) => {
    let agreed = false;
    byId("replace-yes").onclick = () => {
      agreed = true;
      dialog.close();
    };
    dialog.onclose = () => resolve(agreed);
  });
}

let fading: number | undefined;

function announce(text: string, ok: boolean): void {
  const toast = byId("toast");
  toast.textContent = text;
  toast.classList.toggle("bad", !ok);
  clearTimeout(fading);
  fading = setTimeout(() => (toast.textContent = ""), ok ? SHOWN_MS : 3 * SHOWN_MS);
}
