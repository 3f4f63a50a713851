// Stand-ins for the SDK's LittleFS Directory (modules/io/files/littlefs) and for native/esp32/card_binding.c.

/** Files and folders by path. `fail` turns the name of a POSIX error into the right Error. */
class Volume {
  entries = new Map([["", "folder"]]);
  room = Infinity;
  openCount = 0;

  constructor(fail) {
    this.fail = fail;
  }

  #checkParent(path) {
    if (this.entries.get(path.split("/").slice(0, -1).join("/")) !== "folder") throw this.fail("ENOENT");
  }

  open(path, mode) {
    if (mode === "w") {
      this.#checkParent(path);
      this.entries.set(path, []);
    }
    if (!Array.isArray(this.entries.get(path))) throw this.fail("ENOENT");
    this.openCount++;
    return this.entries.get(path);
  }

  read(file, into, position) {
    const bytes = file.slice(position, position + into.length);
    into.set(bytes);
    return bytes.length;
  }

  write(file, bytes, position) {
    if ((this.room -= bytes.length) < 0) throw this.fail("ENOSPC");
    file.splice(position, bytes.length, ...bytes);
  }

  flush() {
    if (this.failsToFlush) throw this.fail("ENOSPC");
  }

  makeFolder(path) {
    this.#checkParent(path);
    this.entries.set(path, "folder");
  }

  move(from, to) {
    this.#checkParent(to);
    if (!this.entries.has(from)) throw this.fail("ENOENT");
    this.entries.set(to, this.entries.get(from)).delete(from);
  }

  children(folder) {
    if (this.entries.get(folder) !== "folder") throw this.fail("ENOENT");
    const prefix = folder && `${folder}/`;
    const below = [...this.entries].filter(([path]) => path && path.startsWith(prefix));
    return below.map(([path, entry]) => [path.slice(prefix.length), entry]).filter(([name]) => !name.includes("/"));
  }
}

export function littleFs() {
  const volume = new Volume((name) => new Error(`LFS ERR ${{ ENOENT: -2, ENOSPC: -28 }[name]}`));
  return {
    volume,
    openFile({ path, mode }) {
      const file = volume.open(path, mode);
      return {
        read: (into, position) => volume.read(file, into, position),
        write: (bytes, position) => volume.write(file, bytes, position),
        flush: () => volume.flush(),
        close: () => void volume.openCount--,
      };
    },
    status(path) {
      if (/(^|\/)\.\.?(\/|$)|^\/|\/\//.test(path)) throw new Error("bad path");
      const entry = volume.entries.get(path);
      return { size: entry?.length, isFile: () => Array.isArray(entry), isDirectory: () => entry === "folder" };
    },
    createDirectory: (path) => volume.makeFolder(path),
    move: (from, to) => volume.move(from, to),
    delete: (path) => volume.entries.delete(path),
    scan: (path) => volume.children(path).map(([name]) => name),
  };
}

export function cardSlot() {
  const texts = { ENOENT: "No such file or directory", ENOSPC: "No space left on device" };
  const volume = new Volume((name) => new Error(texts[name]));
  const descriptors = [];
  const inside = (path) => /^\/card\/(.*)$/.exec(path)[1];
  const slot = {
    volume,
    inserted: true,
    mounted: false,
    mounts: 0,
    mount: () => (slot.mounts++, (slot.mounted = slot.inserted)),
    answers: () => slot.inserted,
    unmount: () => void (slot.mounted = false),
    size(path) {
      const entry = volume.entries.get(inside(path));
      return entry === "folder" ? -1 : entry?.length;
    },
    // The lowest free descriptor is given out.
    open(path, mode) {
      const free = [...descriptors, undefined].indexOf(undefined);
      descriptors[free] = volume.open(inside(path), mode);
      return free;
    },
    read: (file, into, position) => volume.read(descriptors[file], into, position),
    write: (file, bytes, position) => volume.write(descriptors[file], bytes, position),
    flush: () => volume.flush(),
    close: (file) => void (volume.openCount--, (descriptors[file] = undefined)),
    remove: (path) => volume.entries.delete(inside(path)),
    rename: (from, to) => volume.move(inside(from), inside(to)),
    makeFolder: (path) => volume.makeFolder(inside(path)),
    list(path, first, count) {
      const files = volume.children(inside(path)).filter(([, entry]) => entry !== "folder");
      return files.slice(first, first + count).map(([name]) => name);
    },
  };
  return slot;
}
