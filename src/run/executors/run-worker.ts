import { z } from "zod";
import { InputError } from "../../common/errors.js";
import { optionName } from "../../common/option-names.js";
import { anyText, checkOptions, type OptionShape } from "../../common/options.js";
import { expected } from "../../common/schema.js";
import { type WorkOptions, workOptionShape } from "../context.js";

export interface WorkerOptions extends Pick<WorkOptions, "workers" | "onProgress"> {
  /** The URL of the Redis server. */
  readonly queue: string;
  /** The modules that tasks may use. By default, none. */
  readonly plugin?: string | readonly string[];
  /** On abort the worker leaves, and what it has not finished goes to another. Without one, it works for ever. */
  readonly signal?: AbortSignal;
}

const shape: OptionShape<WorkerOptions> = {
  ...workOptionShape,
  plugin: z.union([anyText, z.array(anyText)], expected("a path, or a list of paths")),
};

/** Runs the tasks of searches and simulations that use a queue, on this machine. Resolves with how many it finished. */
export async function runWorker(options: WorkerOptions): Promise<{ tasks: number }> {
  checkOptions(options, shape);
  const { queue, plugin } = options;
  if (!queue) throw new InputError(`a worker needs ${optionName("queue")}, the URL of a Redis server`);
  const { serveQueue } = await import("./queue/worker.js");
  return { tasks: await serveQueue(queue, [plugin ?? []].flat(), options) };
}
