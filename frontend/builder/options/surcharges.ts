/** A surcharge is typed beside a variant, and kept in a price table keyed by that option alone. */
import type { Decimal } from "../../shared/json";
import type { Draft } from "../draft/Draft";
import { findBlock, keyColumns, tablesKeyedBy } from "../draft/queries";
import { type Doc, newId, type Option, type Table } from "../draft/types";
import { formulasWhere, groupsAround, idsIn } from "../draft/uses";
import { factorsAt } from "../formula/factors";
import { withTermAdded } from "../formula/tokens";
import { isMeasure, isQuantity } from "../prices/quantities";
import { withAmount } from "../tables/prices";
import { unused } from "../text";
import { toast } from "../ui/toasts";

/** The tables whose amounts are added to each piece as they stand. A rate or a factor is not. */
export function surchargeTables(draft: Draft, option: Option): Table[] {
  const doc = draft.doc.value;
  // Until the server has read it, a formula's text says nothing.
  const { formulaTokens } = typeof doc.formulaTokens === "string" ? draft.saved.value : doc;
  return tablesKeyedBy(doc, option).filter(
    (table) => keyColumns(table).length === 1 && isSurcharge({ ...doc, formulaTokens }, table),
  );
}

function isSurcharge(doc: Doc, table: Table): boolean {
  const chain = [table, ...groupsAround(doc, table)];
  const isOwn = (id?: string) => chain.some((block) => block.id === id);
  const places = formulasWhere({ ...doc, formulaTokens: [] }, (it) => idsIn(it).some(isOwn));
  const isOn = chain.every(({ enabled }) => enabled);
  if (!isOn || table.id === doc.costBlockId) return false;
  const tokens = Array.isArray(doc.formulaTokens) ? doc.formulaTokens : [];
  const uses = tokens.flatMap((token, at) => (isOwn(token.blockId) ? [factorsAt(tokens, at)] : []));
  const isCalledOne = /surcharge/i.test(`${table.name} ${table.id}`);
  if (!uses.length) return isCalledOne || (table.tableNoMatch === "zero" && !places.length);
  const isPerPiece = (id: string) => {
    const factor = findBlock(doc, id);
    if (factor?.type !== "variable") return isCalledOne;
    return isCalledOne ? !isMeasure(factor.name, factor.variableUnit) : isQuantity(factor);
  };
  return uses.every((factors) => factors?.every(isPerPiece));
}

export function rowFor(table: Table, value: string) {
  const key = keyColumns(table)[0]?.id ?? "";
  return table.tableRows.find((row) => (row.cells[key] || "*") === value);
}

/** The one that prices `value` is preferred, then a list of surcharges. */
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

/** Its ids follow from the option's, so that two tabs which each make it make the same table. */
function newSurchargeTable(doc: Doc, option: Option): Table {
  const blocks = [...doc.optionBlocks, ...doc.pricingBlocks];
  const [ids, names] = [blocks.map(({ id }) => id), doc.pricingBlocks.map(({ name }) => name)];
  return {
    id: unused(`surcharge_${[...option.id].slice(-80).join("")}`, "_", ids),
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
