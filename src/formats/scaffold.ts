import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { FAMILIES } from "../codes/families.js";
import { objectiveSchema } from "../codes/objectives/choose.js";
import { SIMULATED } from "../codes/objectives/simulated.js";
import { InputError } from "../common/errors.js";
import { optionName } from "../common/option-names.js";
import { packagePath } from "../common/package.js";
import { chooseName } from "../common/spelling.js";
import { engineSchema } from "../engine/settings.js";
import { writeWhole } from "./files.js";
import { searchSchema } from "./search-file.js";

const SCHEMA_FILE = "evocode.schema.json";

type JsonSchema = { properties?: Record<string, object>; required?: string[] };

function describe(schema: unknown): JsonSchema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema as z.ZodType, {
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
  });
  return rest as JsonSchema;
}

/** The JSON Schema of search files, from the same definitions that check them. */
function searchJsonSchema(): object {
  const outer = describe(searchSchema);
  const names = [
    ...new Set([...FAMILIES.flatMap(({ objectives }) => objectives.map(({ name }) => name)), ...SIMULATED]),
  ];
  // A plug-in may add kinds and objectives, so other names are allowed too.
  const nameAmong = (known: readonly string[]): object => ({ anyOf: [{ enum: known }, { type: "string" }] });
  const mapping = describe(objectiveSchema);
  const objective = {
    anyOf: [nameAmong(names), { ...mapping, properties: { ...mapping.properties, name: nameAmong(names) } }],
  };
  const kinds = FAMILIES.map(({ kind, problemSchema }) => {
    const own = describe(problemSchema);
    // Each reads "the kind is another, or these keys hold".
    return {
      anyOf: [
        { not: { properties: { kind: { const: kind } } } },
        { ...own, properties: { kind: { const: kind }, ...own.properties } },
      ],
    };
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "evocode search file",
    ...outer,
    required: ["problem"],
    properties: {
      ...outer.properties,
      problem: {
        type: "object",
        required: ["kind"],
        properties: { kind: nameAmong(FAMILIES.map(({ kind }) => kind)) },
        allOf: kinds,
      },
      objective: { anyOf: [objective, { type: "array", items: objective }] },
      engine: describe(engineSchema),
      start: { type: ["string", "array"], items: { type: "string" } },
    },
  };
}

/** Writes a commented search file, and beside it the schema that its first line names. Returns both paths. */
export function writeScaffold(word: string, out: string | undefined): { search: string; schema: string } {
  const kind = chooseName(
    "kind",
    word,
    FAMILIES.map((family) => family.kind),
  );
  const search = out ?? `${kind}.yaml`;
  if (existsSync(search))
    throw new InputError(`${search} already exists; name another file with ${optionName("out")}`);
  const parts = [kind, "common"].map((name) =>
    readFileSync(packagePath(`searches/templates/${name}.yaml`), "utf8"),
  );
  const schema = join(dirname(search), SCHEMA_FILE);
  writeWhole(search, `# yaml-language-server: $schema=./${SCHEMA_FILE}\n\n${parts.join("")}`);
  writeWhole(schema, `${JSON.stringify(searchJsonSchema(), null, 2)}\n`);
  return { search, schema };
}
