/** Changes a number in a variable's list, and the formulas, tables and rules that name it. */
import Big from "big.js";
import type { Decimal } from "../../shared/json";
import { blocksOf } from "../draft/queries";
import type {
  Block,
  Column,
  Doc,
  Formula,
  ListedNumber,
  Table,
  Token,
  Variable,
} from "../draft/types";
import { formulasWhere, hasTarget, idsIn, mapFormulas, nameOf } from "../draft/uses";
import { endsValue } from "../formula/print";
import type { Choice } from "../ui/choices";

/** A number in its shortest spelling, so that 2 and 2.0 are equal. Undefined for anything else. */
export function canonical(value: unknown): Decimal | undefined {
  try {
    return new Big(value as string).toFixed();
  } catch {
    return undefined;
  }
}

/** The values of a yes-or-no or a list, as rules and defaults name them. */
export function valuesOf(variable: Variable): Choice[] {
  if (variable.variableFormula) return [];
  if (variable.variableType === "boolean")
    return [
      ["0", "No"],
      ["1", "Yes"],
    ];
  const options = variable.variableType === "select" ? (variable.variableOptions ?? []) : [];
  return options.map(({ value = "", label }) => [value, label || value]);
}

/** A number that a formula tests a variable against, as in `sides == 2`. */
interface Test {
  /** The number's tokens, with its sign. */
  at: number;
  length: number;
  number: Decimal | undefined;
}

function testsIn(formula: Formula, variable: Variable): Test[] {
  const tokens = Array.isArray(formula) ? formula : [];
  const is = (at: number, pattern: RegExp) =>
    ["operator", "paren"].includes(tokens[at]?.type ?? "") && pattern.test(tokens[at]?.value ?? "");
  const isEdge = (at: number) =>
    !tokens[at] || tokens[at]?.type === "comma" || is(at, /^([()?:]|&&|\|\|)$/);
  return tokens.flatMap((token, end) => {
    if (token.type !== "number") return [];
    const hasSign = is(end - 1, /^-$/) && !endsValue(tokens[end - 2]);
    const at = end - Number(hasSign);
    const isTest = (sign: number, name: number, edges: number[]) =>
      is(sign, /^(==?|!=|<>)$/) && tokens[name]?.blockId === variable.id && edges.every(isEdge);
    return isTest(at - 1, at - 2, [at - 3, end + 1]) || isTest(end + 1, end + 2, [at - 1, end + 3])
      ? [{ at, length: end - at + 1, number: canonical((hasSign ? "-" : "") + token.value) }]
      : [];
  });
}

/**
 * The columns on the variable that have a row for a choice, and not for a size that it happens to
 * have: all their breaks are on the list, and none covers a second choice.
 */
function ownColumns(table: Table, variable: Variable): string[] {
  const listed = (variable.variableOptions ?? []).flatMap(
    (it) => canonical(it.was ?? it.value) ?? [],
  );
  const options = table.tableColumns.filter(({ type }) => type === "option-ref");
  const isOwn = ({ id, match }: Column) => {
    const grids = new Map<string, Set<Decimal>>();
    for (const { cells } of table.tableRows) {
      const key = JSON.stringify(options.map((column) => cells[column.id] || "*"));
      const size = canonical(cells[id]);
      if (size) grids.set(key, (grids.get(key) ?? new Set<Decimal>()).add(size));
    }
    return [...grids.values()].every(
      (breaks) =>
        [...breaks].every((it) => listed.includes(it)) &&
        (match === "exact" || listed.every((it) => breaks.has(it))),
    );
  };
  return table.tableColumns
    .filter((column) => column.variableId === variable.id && isOwn(column))
    .map(({ id }) => id);
}

/** `options` with one number changed. It remembers the old one until the rest can follow. */
export function withNumber(options: ListedNumber[], index: number, value: Decimal | undefined) {
  const option = options[index] ?? {};
  return options.with(index, { ...option, value, was: option.was ?? option.value ?? "" });
}

/** The document with a new list. Once no number is missing or repeated, its uses are updated. */
export function withList(doc: Doc, variable: Variable, options: ListedNumber[]): Doc {
  const withOwn = (blocks: Block[], fields: Partial<Variable>) =>
    blocks.map((it) => (it.id === variable.id ? { ...variable, ...fields } : it));
  const numbers = new Set(options.map(({ value }) => canonical(value)));
  if (numbers.has(undefined) || numbers.size < options.length)
    return { ...doc, pricingBlocks: withOwn(doc.pricingBlocks, { variableOptions: options }) };

  const moves = new Map(
    options.filter((it) => canonical(it.was)).map((it) => [canonical(it.was), it.value]),
  );
  const moved = <T>(value: T) => (moves.get(canonical(value)) as T) ?? value;
  const inFormula = (formula: Formula) =>
    testsIn(formula, variable).reduceRight((tokens, { at, length, number }) => {
      const value = moves.get(number);
      const { space, spaceAfter } = {
        ...(tokens[at + length - 1] as Token),
        ...(tokens[at] as Token),
      };
      const token: Token = { type: "number", value, space, spaceAfter };
      return value ? (tokens as Token[]).toSpliced(at, length, token) : tokens;
    }, formula);
  const inTable = (block: Block): Block => {
    const ids = block.type === "price-table" ? ownColumns(block, variable) : [];
    if (block.type !== "price-table" || !ids.length) return block;
    const tableRows = block.tableRows.map((row) => {
      const cells = ids.filter((id) => row.cells[id]).map((id) => [id, moved(row.cells[id])]);
      return { ...row, cells: { ...row.cells, ...Object.fromEntries(cells) } };
    });
    return { ...block, tableRows };
  };
  const followed = mapFormulas(doc, inFormula);
  const key = variable.variableKey;
  return {
    ...followed,
    pricingBlocks: withOwn(followed.pricingBlocks.map(inTable), {
      variableOptions: options.map(({ value, label }) => ({ value, label })),
      variableDefaultValue: moved(variable.variableDefaultValue),
      variableHiddenValue: moved(variable.variableHiddenValue),
    }),
    rules: followed.rules.map((rule) =>
      rule.blockId === variable.id ? { ...rule, values: rule.values?.map(moved) } : rule,
    ),
    savedChecks: doc.savedChecks?.map((check) => {
      const { variables } = check.configuration;
      if (variables?.[key] === undefined) return check;
      const own = { ...variables, [key]: moved(variables[key]) };
      return { ...check, configuration: { ...check.configuration, variables: own } };
    }),
  };
}

/** In words, the formulas and rules that name one of the numbers that pass a test. */
export function usersOfNumber(doc: Doc, variable: Variable, test: (number?: Decimal) => boolean) {
  const rules = doc.rules.filter(
    (it) => hasTarget(it) && it.blockId === variable.id && it.values?.map(canonical).some(test),
  );
  const places = formulasWhere(doc, (it) =>
    testsIn(it, variable).some(({ number }) => test(number)),
  );
  return [...new Set([...places, ...rules.map(() => "a rule")])];
}

/** In words, the tables whose rows follow a change. */
export function tablesFollowing(doc: Doc, variable: Variable): string[] {
  return blocksOf(doc, "price-table")
    .filter((table) => ownColumns(table, variable).length)
    .map(nameOf);
}

/** In words, the formulas that name the variable but are still text, and so cannot follow. */
export function unparsedUsersOf(doc: Doc, { variableKey, name }: Variable): string[] {
  const fold = (text: string) => text.toLowerCase().replace(/\s/g, "_");
  return formulasWhere(
    doc,
    (it) =>
      typeof it === "string" && [variableKey, name].some((own) => fold(it).includes(fold(own))),
  );
}

/** In words, the formulas and tables that calculate with the number, and so cannot follow it. */
export function calculationsWith(doc: Doc, variable: Variable): string[] {
  const reads = (formula: Formula) =>
    idsIn(formula).filter((id) => id === variable.id).length > testsIn(formula, variable).length;
  const tables = blocksOf(doc, "price-table").filter(
    (table) =>
      table.tableColumns.filter(({ variableId }) => variableId === variable.id).length >
      ownColumns(table, variable).length,
  );
  return [...new Set([...formulasWhere(doc, reads), ...tables.map(nameOf)])];
}
