/** The user's input is at fault. Commands print the message alone and exit with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** `path` names the key at fault, so that the reader of a file can add its line. */
  constructor(
    message: string,
    readonly path: readonly PropertyKey[] = [],
  ) {
    super(message);
  }
}

/** The user stopped the work, and what was finished has been saved. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `action`, and places the key of any input error under `prefix`. */
export function withErrorPath<T>(prefix: readonly PropertyKey[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, [...prefix, ...error.path]) : error;
  }
}

/** A key's path as a user would write it, such as `A[0][2]` or `engine.migration.interval`. */
export function keyName(path: readonly PropertyKey[]): string {
  return path
    .map((key, i) => (typeof key === "number" ? `[${key}]` : `${i > 0 ? "." : ""}${String(key)}`))
    .join("");
}

/** Runs `action`, and puts the key of any input error, as `name` writes it, before its message. */
export function withKeyNamed<T>(
  action: () => T,
  name: (path: readonly PropertyKey[]) => string = keyName,
): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = name(error.path);
    throw place === "" ? error : new InputError(`${place}: ${error.message}`);
  }
}
