// `require` loads a thread's modules a fifth sooner than `import`. But Node 20 aborts the whole process if a thread
// is ended in the middle of that, as a short or failed run may do. So threads say while they load, and the pool waits.
import piscina = require("piscina");

const { loading, isClosing }: Record<"loading" | "isClosing", Int32Array> = piscina.workerData;

function load(): unknown {
  Atomics.add(loading, 0, 1);
  try {
    const canRequire = process.features.require_module && Atomics.load(isClosing, 0) === 0;
    return canRequire
      ? require("./thread.js").default
      : import("./thread.js").then((thread) => thread.default);
  } finally {
    Atomics.sub(loading, 0, 1);
  }
}

export = load();
