import {
  accessSync,
  constants,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import Sqlite from "better-sqlite3";
import { InputError, messageOf } from "../common/errors.js";
import { optionName } from "../common/option-names.js";
import { packagePath } from "../common/package.js";

/** "evoc", in the header of every database of ours. */
const APPLICATION_ID = 0x65766f63;
const BUSY_MILLISECONDS = 30_000;

export function databasePath(chosen?: string): string {
  if (chosen === "") throw new InputError("the database needs a file name");
  return chosen ?? (process.env.EVOCODE_DB || "evocode.db");
}

export function sqliteCode(error: unknown): string {
  return error instanceof Sqlite.SqliteError ? error.code : "";
}

function explain(error: unknown, path: string): unknown {
  const code = sqliteCode(error);
  const cause = { cause: error };
  if (code === "SQLITE_NOTADB")
    return new InputError(`${path} is not an evocode database; name another with ${optionName("db")}`);
  if (code === "SQLITE_FULL" || code.startsWith("SQLITE_IOERR")) {
    return new Error(
      `cannot write ${path}: the disk is full or failing (${messageOf(error)}). What was stored before is intact`,
      cause,
    );
  }
  if (code.startsWith("SQLITE_READONLY") || code.startsWith("SQLITE_CANTOPEN")) {
    return new Error(
      `cannot open ${path} for writing: it or its folder is read-only. Name another database with ${optionName("db")}`,
      cause,
    );
  }
  if (code.startsWith("SQLITE_CORRUPT"))
    return new Error(`${path} is damaged (${messageOf(error)}); restore it from a copy`, cause);
  if (code.startsWith("SQLITE_BUSY"))
    return new Error(`another program has kept ${path} locked for ${BUSY_MILLISECONDS / 1000} s`, cause);
  return error;
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** A reader in WAL mode must create an index file. Where it cannot, it reads a copy of the file in memory. */
function openSnapshot(path: string): Sqlite.Database {
  const bytes = readFileSync(path);
  // Bytes 18 and 19 of the header say WAL (2) or not (1), and memory has no WAL.
  return new Sqlite(bytes.fill(1, Math.min(18, bytes.length), Math.min(20, bytes.length)));
}

/** One connection. Several processes may each hold one to the same file. */
export class Database {
  private readonly sqlite: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();
  /** With links resolved, so that all processes agree on where the lock files are. */
  readonly realPath: string;

  /** To `read` creates and changes nothing, and a missing file is then an empty database. */
  constructor(
    readonly path: string,
    mode: "read" | "write",
  ) {
    const exists = existsSync(path);
    if (exists && !statSync(path).isFile())
      throw new InputError(`${path} is not a file; ${optionName("db")} names the database itself`);
    const folder = dirname(resolve(path));
    if (mode === "write" && !existsSync(folder)) throw new InputError(`the folder of ${path} does not exist`);
    const isBlank = !exists || statSync(path).size === 0;
    this.sqlite = this.guarded(() => {
      if (mode === "read" && isBlank) return new Sqlite(":memory:");
      if (mode === "read" && !isWritable(folder) && !existsSync(`${path}-shm`)) return openSnapshot(path);
      return new Sqlite(resolve(path), { timeout: BUSY_MILLISECONDS });
    });
    try {
      this.guarded(() => this.migrate());
    } catch (error) {
      this.sqlite.close();
      throw error;
    }
    this.realPath = existsSync(path) ? realpathSync(path) : resolve(path);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.guarded(() => this.statement(sql).all(...values) as Row[]);
  }

  run(sql: string, ...values: unknown[]): void {
    this.guarded(() => this.statement(sql).run(...values));
  }

  /** Takes the write lock first, so that it waits its turn and never fails halfway for want of it. */
  write<Result>(action: () => Result): Result {
    return this.guarded(() => this.sqlite.transaction(action).immediate());
  }

  /** Everything that `action` reads is of one moment. */
  read<Result>(action: () => Result): Result {
    return this.guarded(() => this.sqlite.transaction(action).deferred());
  }

  close(): void {
    this.sqlite.close();
  }

  private guarded<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw explain(error, this.path);
    }
  }

  private statement(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.sqlite.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  /** The format version. It throws before anything is written to a file that is not ours to change. */
  private version(latest: number): number {
    const [{ id, version, tables }] = this.all<Record<string, number>>(
      `SELECT application_id AS id, user_version AS version, (SELECT count(*) FROM sqlite_schema) AS tables
       FROM pragma_application_id, pragma_user_version`,
    );
    if (id !== APPLICATION_ID && (id !== 0 || version > 0 || tables > 0)) {
      throw new InputError(
        `${this.path} is another program's SQLite database, not an evocode database; name another with ${optionName("db")}`,
      );
    }
    if (version > latest) {
      throw new InputError(
        `${this.path} has format version ${version}, from a newer evocode; this one reads up to ${latest}. Upgrade evocode`,
      );
    }
    return version;
  }

  private migrate(): void {
    const { sqlite } = this;
    const files = readdirSync(packagePath("db"))
      .filter((file) => file.endsWith(".sql"))
      .sort();
    const isCurrent = this.version(files.length) === files.length;
    this.enterWal();
    // In WAL mode this keeps the file sound after a power cut, and only the last commits can be lost.
    sqlite.pragma("synchronous = NORMAL");
    sqlite.pragma("foreign_keys = ON");
    if (isCurrent) return;
    this.write(() => {
      for (const file of files.slice(this.version(files.length)))
        sqlite.exec(readFileSync(packagePath(`db/${file}`), "utf8"));
      sqlite.pragma(`application_id = ${APPLICATION_ID}`);
      sqlite.pragma(`user_version = ${files.length}`);
    });
  }

  /** When two processes change the mode at once, SQLite refuses one without waiting, so that one tries again. */
  private enterWal(): void {
    const deadline = Date.now() + BUSY_MILLISECONDS;
    for (;;) {
      try {
        this.sqlite.pragma("journal_mode = WAL");
        return;
      } catch (error) {
        if (!sqliteCode(error).startsWith("SQLITE_BUSY") || Date.now() > deadline) throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
    }
  }
}

/** Opens a database for one synchronous job. */
export function withDatabase<Result>(
  path: string | undefined,
  mode: "read" | "write",
  action: (database: Database) => Result,
): Result {
  const database = new Database(databasePath(path), mode);
  try {
    return action(database);
  } finally {
    database.close();
  }
}
