// Reads files that are dropped or picked, and keeps them in IndexedDB. Nothing is sent anywhere.

const MOST_KEPT_BYTES = 64 << 20;
const MOST_FILES = 20_000;
const STORE = "batches";

const batches = [];
const troubles = [];
let extensions = [];
let mostBytes = 0;
let isListening = false;
let reading = 0;
let databaseName;

export const isReading = () => reading > 0;
export const nextBatch = () => batches.shift();
export const nextTrouble = () => troubles.shift();

export function listen(value) {
  isListening = value;
}

export function setUp(ownExtensions, ownMostBytes) {
  [extensions, mostBytes] = [ownExtensions, ownMostBytes];
  // Otherwise the browser leaves the page, to show the file.
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
    if (isListening && items.length > 0) {
      // The items are gone once this event has ended.
      const dropped = items.map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
      receive(filesIn(dropped), false);
    }
  });
}

export function pick(isFolder) {
  const input = document.createElement("input");
  Object.assign(input, { type: "file", multiple: true, webkitdirectory: isFolder });
  if (!isFolder) {
    input.accept = extensions.map((own) => `.${own}`).join();
  }
  input.onchange = () => {
    const named = (file) => ({ path: file.webkitRelativePath || file.name, file });
    receive([...input.files].map(named), true);
  };
  input.click();
}

// All at once, since each answer waits for a gap between two frames.
async function filesIn(entries, count = { entries: 0 }) {
  if ((count.entries += entries.length) > MOST_FILES) {
    throw new Error(`there are over ${MOST_FILES} of them`);
  }
  return (await Promise.all(entries.map((entry) => filesOf(entry, count)))).flat();
}

async function filesOf(entry, count) {
  if (entry instanceof File) {
    return [{ path: entry.name, file: entry }];
  } else if (entry.isFile) {
    const file = await new Promise((resolve, reject) => entry.file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  } else if (entry.name.startsWith(".")) {
    return [];
  }
  // A folder gives its entries some at a time.
  const [reader, entries] = [entry.createReader(), []];
  const more = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let some = await more(); some.length > 0; some = await more()) {
    entries.push(...some);
  }
  return filesIn(entries, count);
}

async function receive(all, isPicked) {
  reading += 1;
  try {
    const isWanted = ({ path }) => extensions.includes(path.split(".").pop().toLowerCase());
    const files = (await all).filter(isWanted);
    const size = files.reduce((sum, { file }) => sum + file.size, 0);
    if (size > mostBytes) {
      throw new Error(`they are over ${mostBytes >> 20} MB together`);
    }
    const contents = await Promise.all(files.map(async ({ file }) => new Uint8Array(await file.arrayBuffer())));
    const batch = { paths: files.map(({ path }) => path), contents, size, isPicked };
    batches.push(batch);
    if (databaseName && size > 0) {
      keep(batch).catch((error) => troubles.push(whyNotKept(error)));
    }
  } catch (error) {
    troubles.push(`these files cannot be read: ${error.message}`);
  }
  reading -= 1;
}

function whyNotKept(error) {
  const cause = error?.name === "QuotaExceededError" ? "its storage is full" : "it forbids that";
  return `the browser cannot keep these files, because ${cause}. After a reload, drop them again`;
}

const outcome = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function openStore(mode) {
  const request = indexedDB.open(databaseName, 1);
  request.onupgradeneeded = () => request.result.createObjectStore(STORE, { autoIncrement: true });
  return (await outcome(request)).transaction(STORE, mode).objectStore(STORE);
}

// In one transaction, so that a batch that does not fit costs none of the others.
async function keep(batch) {
  const store = await openStore("readwrite");
  let size = batch.size;
  store.openCursor(null, "prev").onsuccess = ({ target: { result: cursor } }) => {
    if (!cursor) {
      store.add(batch);
      return;
    }
    const isReplaced = String(cursor.value.paths) === String(batch.paths);
    size += isReplaced ? 0 : cursor.value.size;
    if (isReplaced || size > MOST_KEPT_BYTES) {
      cursor.delete();
    }
    cursor.continue();
  };
  await new Promise((resolve, reject) => {
    store.transaction.oncomplete = resolve;
    store.transaction.onabort = () => reject(store.transaction.error);
  });
}

export function keepBatches(name, withEarlier) {
  databaseName = name;
  openStore("readonly")
    .then((store) => outcome(store.getAll()))
    // That nothing can be kept is told when there is something to keep.
    .catch(() => [])
    // From a task of its own, so that what the app throws is not taken for a failed promise.
    .then((earlier) => setTimeout(withEarlier, 0, earlier));
}
