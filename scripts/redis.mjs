// A Redis server on a free loopback port, and workers for it, for the tests and the benchmarks.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { inProject } from "./project.mjs";

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;

/** @type {() => Promise<number>} */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * Resolves when a child has written `text`. All that it writes gathers in its `log`.
 * @type {(child: import("node:child_process").ChildProcess & { log?: string }, text: string) => Promise<void>}
 */
function saying(child, text) {
  child.log = "";
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        child.log += chunk;
        if (child.log.includes(text)) resolve();
      });
    }
    child.on("exit", () => reject(new Error(`it ended before it said "${text}": ${child.log}`)));
  });
}

/**
 * It keeps nothing on disk, so one started again on the same port is empty.
 * @type {(settings?: (port: number) => string[], port?: number) => Promise<{ url: string, port: number, stop(): Promise<unknown> }>}
 */
export async function startRedis(settings = () => [], port = undefined) {
  const chosen = port ?? (await freePort());
  const server = spawn(
    "redis-server",
    ["--bind", "127.0.0.1", "--port", String(chosen), "--save", "", ...settings(chosen)],
    { cwd: tmpdir() },
  );
  const ended = once(server, "exit");
  await saying(server, "Ready to accept");
  return {
    url: `redis://127.0.0.1:${chosen}`,
    port: chosen,
    stop: () => (server.kill("SIGKILL") ? ended : Promise.resolve()),
  };
}

/** @type {(url: string, args?: string[], env?: object) => Promise<import("node:child_process").ChildProcess & { log: string }>} */
export async function startWorker(url, args = [], env = {}) {
  const worker = spawn(
    process.execPath,
    [inProject("dist/cli/main.js"), "worker", "--queue", url, "--workers", "1", ...args],
    { env: { ...process.env, ...env } },
  );
  await saying(worker, "Working for");
  return worker;
}
