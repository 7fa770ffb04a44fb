/** Reads and sets a choice's surcharge, which is kept in a table keyed by its option. */
import type { Decimal } from "../../shared/json";
import type { Draft } from "../draft/Draft";
import { findBlock, keyColumns, tablesKeyedBy } from "../draft/queries";
import { type Doc, newId, type Option, type Table, type Token } from "../draft/types";
import { formulasWhere, groupsAround, idsIn } from "../draft/uses";
import { factorsAt } from "../formula/factors";
import { bracketsOf, withTermAdded } from "../formula/tokens";
import { isQuantity, isSize } from "../prices/quantities";
import { withAmount } from "../tables/prices";
import { unused } from "../text";
import { toast } from "../ui/toasts";

const OWN_PREFIX = "surcharge_";

/** The tables whose amounts are added to each piece as they stand. A rate or a factor is not. */
export function surchargeTables(draft: Draft, option: Option): Table[] {
  const doc = draft.doc.value;
  // The formula on screen may be unfinished, or ahead of the saved one.
  const formulas = [draft.saved.value, doc].flatMap(({ formulaTokens: it }) =>
    Array.isArray(it) && [...bracketsOf(it).values()].every(({ partner }) => partner !== undefined)
      ? [it]
      : [],
  );
  return tablesKeyedBy(doc, option).filter(
    (table) =>
      keyColumns(table).length === 1 && formulas.every((tokens) => isSurcharge(doc, table, tokens)),
  );
}

function isSurcharge(doc: Doc, table: Table, formula: Token[]): boolean {
  const chain = [table, ...groupsAround(doc, table)];
  const isIt = (id?: string) => chain.some((block) => block.id === id);
  const elsewhere = formulasWhere({ ...doc, formulaTokens: [] }, (it) => idsIn(it).some(isIt));
  const isOn = chain.every(({ enabled }) => enabled);
  if (!isOn || elsewhere.length || table.id === doc.costBlockId) return false;
  const isTypedHere = table.id.startsWith(OWN_PREFIX);
  const uses = formula.flatMap(({ blockId }, at) =>
    isIt(blockId) ? [factorsAt(formula, at)] : [],
  );
  if (!uses.length) return isTypedHere || table.tableNoMatch === "zero";
  const isHarmless = (id: string) => {
    const factor = findBlock(doc, id);
    if (factor?.type !== "variable" || factor.variableFormula) return false;
    // A typed surcharge stays one under a plain margin or discount. A computed factor may be a size.
    return isQuantity(factor) || (isTypedHere && !isSize(factor.name, factor.variableUnit));
  };
  return uses.every((factors) => factors?.every(isHarmless));
}

export function rowFor(table: Table, value: string) {
  const key = keyColumns(table)[0]?.id ?? "";
  return table.tableRows.find((row) => (row.cells[key] || "*") === value);
}

/** The table for a choice's surcharge: one that prices it, or else one where no match is 0. */
export function tableFor(tables: Table[], value: string): Table | undefined {
  return (
    tables.find((table) => rowFor(table, value)) ??
    tables.find((table) => table.tableNoMatch === "zero") ??
    tables[0]
  );
}

export function setSurcharge(
  draft: Draft,
  option: Option,
  value: string,
  amount: Decimal | undefined,
): void {
  const before = draft.doc.value;
  const existing = tableFor(surchargeTables(draft, option), value);
  const table = existing ?? newSurchargeTable(before, option);
  const key = keyColumns(table)[0]?.id ?? "";
  const row = rowFor(table, value) ?? { id: newId("row"), cells: { [key]: value } };
  const priced = amount === undefined ? [] : [withAmount(table, row, amount)];
  const rows = table.tableRows.includes(row)
    ? table.tableRows.flatMap((it) => (it === row ? priced : it))
    : [...table.tableRows, ...priced];
  const { formulaTokens: formula } = before;
  const joinsFormula = !existing && Array.isArray(formula) && formula.length > 0;
  draft.edit((doc) => {
    const at = doc.pricingBlocks.findIndex(({ id }) => id === table.id);
    doc.pricingBlocks[at < 0 ? doc.pricingBlocks.length : at] = { ...table, tableRows: rows };
    if (joinsFormula) doc.formulaTokens = withTermAdded(formula, table.id);
  }, `surcharge ${option.id} ${value}`);
  if (joinsFormula)
    toast(
      `“${table.name}” was added to the end of the formula. Move it there if a quantity should multiply it.`,
    );
}

/** An empty table for surcharges. Its ids follow from the option's, so two tabs make the same. */
function newSurchargeTable(doc: Doc, option: Option): Table {
  const blocks = [...doc.optionBlocks, ...doc.pricingBlocks];
  const [ids, names] = [blocks.map(({ id }) => id), doc.pricingBlocks.map(({ name }) => name)];
  return {
    id: unused(OWN_PREFIX + [...option.id].slice(-80).join(""), "_", ids),
    type: "price-table",
    name: unused(`${option.name} surcharge`, " ", names),
    enabled: true,
    tableColumns: [
      { id: "choice", label: option.name, type: "option-ref", optionBlockId: option.id },
      { id: "price", label: "Price", type: "number" },
    ],
    tableRows: [],
    tableNoMatch: "zero",
  };
}
