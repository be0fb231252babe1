import { createHash } from "node:crypto";

// JSON for values that hold typed arrays or infinities, as states do. It keeps every bit of every number.

const ARRAY_TYPES = { int32: Int32Array, float64: Float64Array } as const;

export function encode(value: unknown): string {
  return JSON.stringify(value, (_key, part) => {
    if (typeof part === "number" && !Number.isFinite(part)) return { $number: String(part) };
    if (!(part instanceof Int32Array || part instanceof Float64Array)) return part;
    const base64 = Buffer.from(part.buffer, part.byteOffset, part.byteLength).toString("base64");
    return { $array: part instanceof Int32Array ? "int32" : "float64", base64 };
  });
}

export function decode<Value>(text: string): Value {
  return JSON.parse(text, (_key, part) => {
    if (typeof part?.$number === "string") return Number(part.$number);
    if (typeof part?.$array !== "string") return part;
    const type = ARRAY_TYPES[part.$array as keyof typeof ARRAY_TYPES];
    return new type(new Uint8Array(Buffer.from(part.base64, "base64")).buffer);
  });
}

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}
