import { z } from "zod";
import { InputError, withErrorPath } from "./errors.js";
import { withOptionNamed } from "./option-names.js";
import { check, expected, isMapping } from "./schema.js";
import { unknownName } from "./spelling.js";

/** A schema for each option. The compiler sees to it that none of the interface's is missing. */
export type OptionShape<Options> = { readonly [Key in keyof Required<Options>]: z.ZodType };

/** For an option whose value is checked where it is read. */
export const checkedLater: z.ZodType = z.unknown();
export const yesOrNo: z.ZodType = z.boolean(expected("true or false")).nullable();
/** Text of any length, such as a path. */
export const anyText: z.ZodString = z.string(expected("text"));
export const callback: z.ZodType = z
  .custom((value) => typeof value === "function", expected("a function"))
  .nullable();

/**
 * Every public function begins with this, since an option that is misspelt and ignored gives a wrong result in silence.
 * An option that is `undefined` counts as absent. `path` is where `options` stands among others.
 */
export function checkOptions(
  options: unknown,
  shape: Readonly<Record<string, z.ZodType>>,
  path: readonly string[] = [],
): void {
  withOptionNamed(() =>
    withErrorPath(path, () => {
      if (!isMapping(options))
        throw new InputError(`the options ${expected("an object").error({ input: options })}`);
      const given = Object.entries(options).filter(([, value]) => value !== undefined);
      const stranger = given.find(([key]) => !Object.hasOwn(shape, key));
      if (stranger) throw new InputError(unknownName("option", stranger[0], Object.keys(shape)));
      for (const [key, value] of given) withErrorPath([key], () => check(shape[key], value));
    }),
  );
}
