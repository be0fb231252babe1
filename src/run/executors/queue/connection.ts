import { isIP } from "node:net";
import type { ConnectionOptions } from "bullmq";
import type { Redis, RedisOptions } from "ioredis";
import { InputError, messageOf } from "../../../common/errors.js";
import { optionName } from "../../../common/option-names.js";
import { VERSION } from "../../../common/package.js";
import type { Parcel } from "./samples.js";

/** Each version has a queue of its own, so a worker never meets another version's tasks. */
export const QUEUE_NAME = `evocode-${VERSION}`;

export interface JobData {
  readonly version: string;
  /** A `Task` in the project's JSON, since BullMQ's own loses typed arrays. */
  readonly task: string;
  /** Where the channel samples that the task names are. */
  readonly samples?: readonly Parcel[];
}

export interface Connection {
  readonly bullmq: typeof import("bullmq");
  readonly options: ConnectionOptions;
  /** For our own few commands. It fails at once while the server is away. */
  readonly client: Redis;
  /** The URL without its user and password. Messages use only this. */
  readonly name: string;
}

const CONNECT_MILLISECONDS = 3000;
const RETRY_MILLISECONDS = 500;

function parseQueueUrl(text: string): { options: RedisOptions; name: string } {
  const advice = `${optionName("queue")} must be a URL such as redis://host:6379, or rediss://user:password@host:6380/0 for TLS, with any special characters in the password written as %XX`;
  try {
    const url = new URL(text);
    const host = url.hostname.replace(/^\[|\]$/g, "");
    if (
      !/^rediss?:$/.test(url.protocol) ||
      host === "" ||
      !/^\/?\d*$/.test(url.pathname) ||
      url.search ||
      url.hash
    )
      throw new InputError(advice);
    const options: RedisOptions = {
      host,
      port: Number(url.port || 6379),
      db: Number(url.pathname.slice(1)),
      username: decodeURIComponent(url.username) || undefined,
      password: decodeURIComponent(url.password) || process.env.EVOCODE_QUEUE_PASSWORD || undefined,
      tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
      connectTimeout: CONNECT_MILLISECONDS,
      retryStrategy: () => RETRY_MILLISECONDS,
    };
    return { options, name: `${url.protocol}//${url.host}${url.pathname}` };
  } catch {
    // The text may hold a password, so the message never repeats it.
    throw new InputError(advice);
  }
}

async function loadLibraries(): Promise<[typeof import("bullmq"), { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import("bullmq"), import("ioredis")]);
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).includes("MODULE_NOT_FOUND")) throw error;
    throw new InputError(
      `${optionName("queue")} needs two optional packages; install them beside evocode with: npm install bullmq@6 ioredis`,
    );
  }
}

/** Fails within seconds where the server is not there. Once connected, it waits out an absence, and says so. */
export async function connect(url: string, say: (text: string) => void): Promise<Connection> {
  const { options, name } = parseQueueUrl(url);
  const [bullmq, ioredis] = await loadLibraries();
  const client = new ioredis.Redis({
    ...options,
    lazyConnect: true,
    enableOfflineQueue: false,
    commandTimeout: CONNECT_MILLISECONDS,
    disconnectTimeout: 100,
  });
  let reason: unknown;
  client.on("error", (error) => {
    reason ??= error;
  });
  try {
    await client.connect();
    await client.ping();
  } catch (error) {
    client.disconnect();
    throw new Error(
      `cannot use Redis at ${name}: ${messageOf(reason ?? error) || "the connection was refused"}`,
    );
  }
  let isAway = false;
  client.on("reconnecting", () => {
    if (!isAway) say(`Warning: lost Redis at ${name}. Waiting for it; nothing is lost.`);
    isAway = true;
  });
  client.on("ready", () => {
    if (isAway) say(`Redis at ${name} is back.`);
    isAway = false;
  });
  return {
    bullmq,
    options: { ...options, maxRetriesPerRequest: null, disconnectTimeout: 100 } as ConnectionOptions,
    client,
    name,
  };
}

/** Waits for tidying up, but not for a server that is away. */
export function briefly(work: Promise<unknown>, milliseconds: number): Promise<unknown> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    work.then(resolve, resolve).finally(() => clearTimeout(timer));
  });
}
