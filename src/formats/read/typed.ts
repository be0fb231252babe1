import { InputError } from "../../common/errors.js";
import { quote, unknownName } from "../../common/spelling.js";
import type { Tensor } from "../../math/tensor.js";
import type { Found } from "../values.js";
import { applyFunction, applyOperator, bitRows, CONSTANTS, FUNCTIONS, scalar, stack } from "./arithmetic.js";
import { Allowance, fromCodePoints } from "./numbers.js";
import { type Token, tokenise } from "./tokens.js";

const MOST_DEPTH = 32;

type Operand = Tensor | string;

/** Matrices as a paper, MATLAB or Python writes them. It evaluates only its own arithmetic, and runs nothing. */
class Parser {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly allowance: Allowance,
  ) {}

  /** Statements `name = value`, or one value, which is then called `matrix`. `A(:,:,2)` and `A{2}` are called `A2`. */
  statements(): Found {
    const found: Found = new Map();
    while (this.skip(";", ",", "\n").type !== "end") {
      const name = this.target() ?? "matrix";
      if (found.has(name))
        throw this.fault(
          name === "matrix"
            ? "give each of several matrices a name, as in A1 = […]"
            : `${name} is given twice`,
        );
      found.set(name, this.sum(false));
      if (this.token.type !== "end" && !this.sees(";", ",", "\n")) throw this.unexpected();
    }
    return found;
  }

  value(): Operand {
    const value = this.sum(false);
    if (this.token.type !== "end") throw this.unexpected();
    return value;
  }

  private get token(): Token {
    return this.tokens[this.position];
  }

  private sees(...symbols: readonly string[]): boolean {
    return this.token.type === "symbol" && symbols.includes(this.token.text);
  }

  private skip(...symbols: readonly string[]): Token {
    while (this.sees(...symbols)) this.position++;
    return this.token;
  }

  private expect(symbol: string): void {
    if (!this.sees(symbol))
      throw this.fault(
        `expected "${symbol}", but found ${this.token.type === "end" ? "the end" : quote(this.token.text)}`,
      );
    this.position++;
  }

  private fault(message: string): InputError {
    return new InputError(`line ${this.token.line}: ${message}`);
  }

  private unexpected(): InputError {
    return this.fault(
      this.token.type === "end" ? "it ends too early" : `did not expect ${quote(this.token.text)}`,
    );
  }

  private target(): string | undefined {
    const ahead = this.tokens.slice(this.position, this.position + 9);
    const length = 1 + ahead.findIndex(({ text }) => text === "=");
    const written = ahead
      .slice(0, length)
      .map(({ text }) => text)
      .join("");
    const [, name, page = ""] = /^([A-Za-z][\w.{}]*)(?:\(:,:,(\d+)\))?=$/.exec(written) ?? [];
    if (name === undefined || (length > 2 && page === "")) return undefined;
    this.position += length;
    return name.replace(/_?[{](\d+)[}]|_(\d+)$/g, "$1$2").replaceAll(".", "/") + page;
  }

  private join(operator: string, left: Operand, right: Operand): Tensor {
    if (typeof left === "string" || typeof right === "string")
      throw this.fault(`"${operator}" needs numbers, and not text`);
    this.allowance.take(Math.max(left.re.length, right.re.length));
    return applyOperator(operator, left, right);
  }

  /** In brackets, as in MATLAB, `1 -1` is two entries, while `1 - 1` and `1-1` are one. */
  private sum(inBrackets: boolean): Operand {
    let value = this.product(inBrackets);
    while (
      this.sees("+", "-") &&
      !(inBrackets && this.token.spaced && !this.tokens[this.position + 1].spaced)
    ) {
      value = this.join(this.tokens[this.position++].text, value, this.product(inBrackets));
    }
    return value;
  }

  private product(inBrackets: boolean): Operand {
    let value = this.signed(inBrackets);
    for (;;) {
      // A paper writes a factor straight before a matrix, a root or a name: 1/√2 [ … ], 2π, j√3.
      const adjoins =
        !(inBrackets && this.token.spaced) && (this.sees("[", "√") || this.token.type === "name");
      if (!adjoins && !this.sees("*", "/")) return value;
      value = this.join(adjoins ? "*" : this.tokens[this.position++].text, value, this.signed(inBrackets));
    }
  }

  private signed(inBrackets: boolean): Operand {
    if (++this.depth > MOST_DEPTH) throw this.fault(`it is nested more than ${MOST_DEPTH} deep`);
    let value: Operand;
    if (this.sees("+", "-")) {
      value = this.join(this.tokens[this.position++].text, scalar([0, 0]), this.signed(inBrackets));
    } else if (this.sees("√")) {
      this.position++;
      value = this.call("sqrt", this.signed(inBrackets));
    } else {
      value = this.primary();
      if (this.sees("^"))
        value = this.join(this.tokens[this.position++].text, value, this.signed(inBrackets));
    }
    this.depth--;
    return value;
  }

  private call(name: string, argument: Operand): Operand {
    if (typeof argument === "string") throw this.fault(`${name} needs a number, and not text`);
    return name === "char" ? fromCodePoints(argument.re) : applyFunction(name, argument);
  }

  private primary(): Operand {
    const { type, text } = this.token;
    if (this.sees("[")) return this.matrix();
    if (this.sees("(")) return this.argumentList(1)[0];
    if (type === "end" || type === "symbol") throw this.unexpected();
    this.position++;
    if (type === "text") return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
    if (type === "number") {
      // The unit binds tighter than a division does, so 1/2i is 1/(2i), as in MATLAB.
      const isImaginary =
        !this.token.spaced && this.token.type === "name" && /^[ijIJ]$/.test(this.token.text);
      if (isImaginary) this.position++;
      return scalar(isImaginary ? [0, Number(text)] : [Number(text), 0]);
    }
    const name = text.replace(/^(np|numpy|math)\./, "");
    if (Object.hasOwn(CONSTANTS, name)) return scalar(CONSTANTS[name]);
    if (/^[ij]\d+$/.test(name)) throw this.fault(`write ${quote(text)} with its number first, as in 0.5j`);
    if (name === "cat") return this.pages();
    if (Object.hasOwn(FUNCTIONS, name) || name === "char") return this.call(name, this.argumentList(1)[0]);
    throw this.fault(unknownName("name", text, [...Object.keys(FUNCTIONS), "pi"]));
  }

  private argumentList(most: number): Operand[] {
    this.expect("(");
    const values = [this.sum(false)];
    while (values.length < most && this.sees(",")) {
      this.position++;
      values.push(this.sum(false));
    }
    this.expect(")");
    return values;
  }

  /** `cat(3, …)` gives MATLAB's pages, which have their index last. */
  private pages(): Tensor {
    const [axis, ...pages] = this.argumentList(Infinity);
    if (
      typeof axis === "string" ||
      axis.re[0] !== 3 ||
      pages.length === 0 ||
      !pages.every((page) => typeof page === "object" && page.shape.length <= 2)
    ) {
      throw this.fault("cat can only stack matrices, as cat(3, A1, A2)");
    }
    return stack(
      (pages as Tensor[]).map((page) => ({ ...page, shape: [1, 1, ...page.shape].slice(-2) })),
      "page",
    );
  }

  private matrix(): Operand {
    this.expect("[");
    const rows: Operand[][] = [[]];
    const words: string[] = [];
    while (this.skip(",").type !== "end" && !this.sees("]")) {
      if (this.sees(";", "\n")) {
        this.position++;
        rows.push([]);
        continue;
      }
      const first = this.position;
      rows[rows.length - 1].push(this.sum(true));
      words.push(this.position === first + 1 ? this.tokens[first].text.replace(/['"]/g, "") : "");
    }
    this.expect("]");
    const filled = rows.filter((row) => row.length > 0);
    const entries = filled.flat();
    this.allowance.take(
      entries.reduce((count, entry) => count + (typeof entry === "string" ? 1 : entry.re.length), 0),
    );
    if (entries.length === 0) throw this.fault("the matrix is empty");
    const isText = entries.every((entry) => typeof entry === "string");
    const bits = filled.length === entries.length || isText ? bitRows(words) : undefined;
    if (bits || isText) return bits ?? entries.join("");
    if (entries.some((entry) => typeof entry === "string"))
      throw this.fault("the matrix mixes text and numbers");
    // Lists of lists are Python's, and a list of numbers on one line is a vector.
    if ((entries[0] as Tensor).shape.length > 0 || filled.length === 1)
      return stack(entries as Tensor[], "item");
    return stack(
      filled.map((row) => stack(row as Tensor[], "entry")),
      "row",
    );
  }
}

export function readTyped(text: string): Found {
  return new Parser(tokenise(text), new Allowance()).statements();
}

/** One number, such as `−1/sqrt(2)` or `0.5+0.5i`. */
export function readTypedNumber(text: string, allowance: Allowance): Tensor {
  const value = new Parser(tokenise(text), allowance).value();
  if (typeof value === "string" || value.shape.length > 0) throw new InputError("it is not a number");
  return value;
}
