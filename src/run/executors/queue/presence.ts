import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { VERSION } from "../../../common/package.js";

export interface Member {
  readonly role: "worker" | "coordinator";
  readonly version: string;
  readonly threads: number;
}

/** Shared by all versions, so that each can name the others. Its form must never change. */
const MEMBERS = "evocode:members";
const BEAT_MILLISECONDS = 1000;
const EXPIRY_MILLISECONDS = 4000;

/** Says once a second that this process is there, and passes on who else is. It only informs: BullMQ does the scheduling. */
export async function announce(
  client: Redis,
  role: Member["role"],
  threads: number,
  onBeat: (members: readonly Member[]) => void,
): Promise<() => Promise<unknown>> {
  const key = `evocode:member:${randomUUID()}`;
  async function beat(): Promise<void> {
    try {
      await client
        .multi()
        .set(key, JSON.stringify({ role, version: VERSION, threads }), "PX", EXPIRY_MILLISECONDS)
        .sadd(MEMBERS, key)
        .exec();
      const keys = await client.smembers(MEMBERS);
      const entries = await client.mget(keys);
      const gone = keys.filter((_, i) => entries[i] === null);
      if (gone.length > 0) await client.srem(MEMBERS, gone);
      onBeat(entries.flatMap((entry) => (entry === null ? [] : [JSON.parse(entry)])));
    } catch {
      // The connection reports the server's absence, and the next beat tries again.
    }
  }
  await beat();
  const timer = setInterval(beat, BEAT_MILLISECONDS);
  return () => {
    clearInterval(timer);
    return client.multi().del(key).srem(MEMBERS, key).exec();
  };
}

/** Returns a function that gives each other version in `role` the first time that it is seen. */
export function strangerSpotter(role: Member["role"]): (members: readonly Member[]) => string[] {
  const seen = new Set([VERSION]);
  return (members) =>
    members
      .filter((member) => member.role === role && !seen.has(member.version) && seen.add(member.version))
      .map(({ version }) => version);
}
