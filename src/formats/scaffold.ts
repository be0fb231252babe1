import { z } from "zod";
import type { Family } from "../codes/contract/family.js";
import type { FamilyRegistry } from "../codes/contract/registry.js";
import { objectiveSchema } from "../codes/objectives/choose.js";
import { SIMULATED } from "../codes/objectives/simulated.js";
import { engineSchema } from "../engine/settings.js";
import { searchSchema } from "./search-file.js";

export const SCHEMA_FILE = "evocode.schema.json";

/** What follows a family's template. */
const COMMON_SECTIONS = `engine:
  preset: memetic # or published, restarts, hopping
  # islands: 8 # each keeps one core busy
  # migration: { topology: ring, emigrants: 1 }
# The first rule that is met ends the run. Without any, it ends when it stops finding better designs.
stop:
  time: 10s
  # target: 0 # a value of the first objective
  # generations: 1000
# start: [design.json] # designs to begin from, beside the random ones
# validation: { ebn0: "0:5:20", errors: 2000 }
seed: 1
`;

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
export function searchJsonSchema({ families }: FamilyRegistry): object {
  const outer = describe(searchSchema);
  const names = [
    ...new Set([...families.flatMap(({ objectives }) => objectives.map(({ name }) => name)), ...SIMULATED]),
  ];
  // A plug-in may add kinds and objectives, so other names are allowed too.
  const nameAmong = (known: readonly string[]): object => ({ anyOf: [{ enum: known }, { type: "string" }] });
  const mapping = describe(objectiveSchema);
  const objective = {
    anyOf: [nameAmong(names), { ...mapping, properties: { ...mapping.properties, name: nameAmong(names) } }],
  };
  const kinds = families
    .filter(({ problemSchema }) => problemSchema)
    .map(({ kind, problemSchema }) => {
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
        properties: { kind: nameAmong(families.map(({ kind }) => kind)) },
        allOf: kinds,
      },
      objective: { anyOf: [objective, { type: "array", items: objective }] },
      engine: describe(engineSchema),
      start: { type: ["string", "array"], items: { type: "string" } },
    },
  };
}

/** A commented search file for a family. `plugin` is the path of its module, from the file's folder. */
export function searchTemplate({ kind, template }: Family, plugin?: string): string {
  return [
    `# yaml-language-server: $schema=./${SCHEMA_FILE}\n`,
    ...(plugin ? [`plugin: ${JSON.stringify(plugin)}`] : []),
    template?.trimEnd() ?? `problem:\n  kind: ${JSON.stringify(kind)}`,
    COMMON_SECTIONS,
  ].join("\n");
}
