import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { InputError, withKeyNamed } from "../../common/errors.js";
import { optionName } from "../../common/option-names.js";
import { anyText, checkOptions, type OptionShape } from "../../common/options.js";
import { writeWhole } from "../../formats/files.js";
import { SCHEMA_FILE, searchJsonSchema, searchTemplate } from "../../formats/scaffold.js";
import { workOptionShape } from "../context.js";
import { openLookup } from "../designs/load.js";

export interface InitOptions {
  /** The file to write, which must not exist. By default the kind's name, with `.yaml`. */
  readonly out?: string;
  /** The module that supplies the kind. By default it is a built-in one. */
  readonly plugin?: string;
}

const shape: OptionShape<InitOptions> = { ...workOptionShape, out: anyText, plugin: anyText };

/** Writes a commented search file, and beside it the schema that its first line names. Resolves with both paths. */
export async function initSearch(
  kind: string,
  options: InitOptions = {},
): Promise<{ search: string; schema: string }> {
  checkOptions(options, shape);
  const { registry } = await openLookup(options);
  const family = withKeyNamed(
    () => registry.designFamily(kind),
    () => "",
  );
  const { out: search = `${family.kind}.yaml`, plugin } = options;
  if (existsSync(search))
    throw new InputError(`${search} already exists; name another file with ${optionName("out")}`);
  const schema = join(dirname(search), SCHEMA_FILE);
  const description = `${JSON.stringify(searchJsonSchema(registry), null, 2)}\n`;
  writeWhole(
    search,
    searchTemplate(family, plugin && relative(dirname(search), plugin).replaceAll(sep, "/")),
  );
  writeWhole(schema, description);
  return { search, schema };
}
