/** Short ways to write the builder's documents and formulas in tests. A part's id is its name. */

const TOKEN = /"[^"]*"|[\d.]+|@?\w+|[=!<>]=|<>|&&|\|\||\S/g;

/** Splits a formula. `@fee` and `width` name blocks by id, `MAX` is a function and `_x` a slot. */
export function tokens(text) {
  return (text.match(TOKEN) ?? []).map((value) => {
    if (value === ",") return { type: "comma" };
    if (value[0] === '"') return { type: "string", value: value.slice(1, -1) };
    if (value[0] === "@") return { type: "block", blockId: value.slice(1) };
    if (/^[a-z]/.test(value)) return { type: "block", blockId: value, spelling: "key" };
    const types = {
      number: /^[\d.]/,
      function: /^[A-Z]/,
      name: /^_/,
      paren: /[()]/,
      operator: /./,
    };
    return { type: Object.keys(types).find((type) => types[type].test(value)), value };
  });
}

/** Tokens with the caret, which is written as ‸. */
export function withCaret(text) {
  return { tokens: tokens(text.replace("‸", " ")), caret: tokens(text.split("‸")[0]).length - 1 };
}

export function project(parts = [], { formula = "", settings = {}, ...fields } = {}) {
  return {
    name: "Test",
    settings: { currency: "USD", locale: "en_US", decimalPlaces: null, ...settings },
    optionBlocks: parts.filter((it) => "variants" in it),
    pricingBlocks: parts.filter((it) => "enabled" in it),
    rules: parts.filter((it) => "when" in it),
    formulaTokens: tokens(formula),
    ...fields,
  };
}

function block(type, name, fields) {
  return { id: name.toLowerCase(), type, name, enabled: true, ...fields };
}

export function option(name, values, fields = {}) {
  const variants = values.map((value) => (typeof value === "string" ? { value } : value));
  return { id: name.toLowerCase(), type: "dropdown", name, required: false, variants, ...fields };
}

export function base(amount, fields = {}) {
  return block("base-price", "Base", { basePrice: String(amount), ...fields });
}

export function group(name, fields = {}) {
  return block("price-group", name, fields);
}

export function variable(name, fields = {}) {
  return block("variable", name, { variableKey: name.toLowerCase(), ...fields });
}

/** A variable that is one of a list of numbers. */
export function numberList(name, numbers, fields = {}) {
  const variableOptions = numbers.map((number) => ({ value: String(number) }));
  return variable(name, { variableType: "select", variableOptions, ...fields });
}

/**
 * Keys are "@option", "variable" or "variable:match". `rows` is a list, or an object by row id.
 * A row is its keys and then its price: a number, null for none, or the row's own fields.
 */
export function table(name, keys, rows, fields = {}) {
  const tableColumns = keys.map((key, index) => {
    const [id, match] = key.split(":");
    return id[0] === "@"
      ? { id: `c${index}`, type: "option-ref", optionBlockId: id.slice(1) }
      : { id: `c${index}`, type: "variable-ref", variableId: id, match };
  });
  const tableRows = Object.entries(rows).map(([id, row]) => {
    const price = row.at(-1) ?? { unavailable: true };
    return {
      id: Array.isArray(rows) ? `r${id}` : id,
      cells: Object.fromEntries(row.slice(0, -1).map((cell, at) => [`c${at}`, String(cell)])),
      ...(typeof price === "object" ? price : { priceAdjustment: String(price) }),
    };
  });
  return block("price-table", name, { tableColumns, tableRows, ...fields });
}

/** A table with no keys, which is a named amount. */
export function flat(name, amount, fields = {}) {
  return table(name, [], [[amount]], fields);
}

export function rule(when, action, blockId = undefined, values = undefined) {
  return { id: `${action}-${blockId}`, when: tokens(when), action, blockId, values };
}

export function partOf(doc, id) {
  return [...doc.optionBlocks, ...doc.pricingBlocks, ...doc.rules].find((it) => it.id === id);
}

/** A table's rows as text, such as "600 1000: 10", with "-" for a row that has no price. */
export function rowsOf({ tableColumns, tableRows }) {
  const keys = tableColumns.filter(({ type }) => type !== "number");
  return tableRows.map((row) => {
    const price = row.unavailable ? "-" : (row.priceAdjustment ?? row.priceLabel);
    return `${keys.map(({ id }) => row.cells[id] ?? "*").join(" ")}: ${price}`;
  });
}
