// Piscina loads a thread's file by `require`, and Node 20 aborts the whole process if a thread is ended while it
// requires an ES module. A short or failed run can end one that early. `import` is safe to cut short.
export = import("./thread.js").then((thread) => thread.default);
