/** An object with some parts replaced. The others stay bound to it, since a plug-in's may be the methods of a class. */
export function withParts<Base extends object, Parts extends object>(
  base: Base,
  parts: Parts,
): Omit<Base, keyof Parts> & Parts {
  const keys: string[] = [];
  for (
    let layer: object | null = base;
    layer && layer !== Object.prototype;
    layer = Object.getPrototypeOf(layer)
  )
    keys.push(...Object.getOwnPropertyNames(layer).filter((key) => key !== "constructor"));
  const inherited = keys.map((key) => {
    const value = Reflect.get(base, key);
    return [key, typeof value === "function" ? value.bind(base) : value];
  });
  return { ...Object.fromEntries(inherited), ...parts };
}
