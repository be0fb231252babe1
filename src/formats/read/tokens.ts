import { InputError } from "../../common/errors.js";
import { quote } from "../../common/spelling.js";

export interface Token {
  readonly type: "number" | "name" | "text" | "symbol" | "end";
  readonly text: string;
  /** Whether white space comes before it. Inside brackets, that can part two entries. */
  readonly spaced: boolean;
  readonly line: number;
}

const PATTERN =
  /(?<skip>[^\S\n]+|[%#].*|\.\.\..*\n?)|(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(?<name>[A-Za-z_π][\w]*(?:\{\d+\})?(?:\.[A-Za-z]\w*)*)|(?<text>'(?:[^'\n]|'')*'|"[^"\n]*")|(?<symbol>[-+*/^()[\],;:=\n√])/y;

/** Typeset signs, as a paper or a word processor has them. */
const SIGNS: Record<string, string> = {
  "−": "-",
  "–": "-",
  "—": "-",
  "‐": "-",
  "×": "*",
  "·": "*",
  "⋅": "*",
  "∗": "*",
  "⁄": "/",
};

export function tokenise(source: string): Token[] {
  const plain = source.replace(/[−–—‐×·⋅∗⁄]/g, (sign) => SIGNS[sign]);
  const tokens: Token[] = [];
  let [line, spaced] = [1, false];
  for (let at = 0; at < plain.length; at = PATTERN.lastIndex) {
    PATTERN.lastIndex = at;
    const groups = PATTERN.exec(plain)?.groups;
    if (!groups)
      throw new InputError(`line ${line}: cannot read ${quote(source.slice(at, at + 12).split("\n")[0])}`);
    const type = (["number", "name", "text", "symbol"] as const).find((name) => groups[name] !== undefined);
    // Text keeps its own signs.
    if (type)
      tokens.push({
        type,
        text: type === "text" ? source.slice(at, PATTERN.lastIndex) : groups[type],
        spaced,
        line,
      });
    spaced = type === undefined;
    if (plain[PATTERN.lastIndex - 1] === "\n") line++;
  }
  return [...tokens, { type: "end", text: "", spaced, line }];
}
