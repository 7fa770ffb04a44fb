/** One item in the quote dialog: its choices and price, with its label and quantity. */
import type { Choices, Product } from "../../../shared/api-types";
import {
  countsOf,
  Field,
  fill,
  own,
  sameNumber,
  selectionIn,
  showMeasure,
  shownPrice,
  useLanguage,
} from "../core";
import type { Item, QuoteRequest } from "./QuoteRequest";

interface Props {
  request: QuoteRequest;
  item: Item;
  problems: string[];
}

/** The quantity's attributes. With type="number", a browser would turn 2x3 into 23. */
const QUANTITY = { inputMode: "numeric", pattern: "0*[1-9]\\d*", required: true };

export function QuoteItem({ request, item, problems }: Props) {
  const { words, locale } = useLanguage();
  const { product } = request.session;
  const { billing, formatted } = item.price;
  const price =
    billing?.formattedDue && billing.months !== "1"
      ? fill(words.forTerm, billing.formattedDue, billing.months)
      : shownPrice(formatted, words);
  const hasOwnQuantity = product?.variables.some(({ key }) => /^(quantity|qty)$/i.test(key));
  const input = (field: "label" | "quantity", name: string, constraints: object) => (
    <Field block={{ name }} class={field} problems={[]}>
      {(attributes) => (
        <input
          {...attributes}
          {...constraints}
          value={item[field]}
          onInput={(event) => {
            item[field] = event.currentTarget.value;
            request.change({});
          }}
        />
      )}
    </Field>
  );
  return (
    <div class="item" part="item">
      <p>
        {product && describe(item.choices, product, locale)}{" "}
        <strong>
          {item.quantity !== "1" && `${item.quantity} × `}
          {item.context === request.context ? price : words.noPrice}
        </strong>
      </p>
      {input("label", words.itemLabel, { placeholder: words.optional, maxLength: 200 })}
      {!hasOwnQuantity && input("quantity", words.quantity, QUANTITY)}
      {request.items.length > 1 && (
        <button
          type="button"
          class="plain"
          disabled={request.isBusy}
          onClick={() => request.remove(item)}
        >
          {words.remove}
        </button>
      )}
      <p class="fault" part="error" role="alert">
        {problems.join(" ")}
      </p>
    </div>
  );
}

/** An item's choices in one line, such as: Width 1200 mm · Blackout · Sage. */
function describe(choices: Choices, product: Product, locale: string): string {
  const sizes = product.variables.map(({ key, name, unit, options }) => {
    const value = own(choices.variables, key);
    if (typeof value !== "string") return value && name;
    const label = options.find((option) => sameNumber(option.value, value))?.label;
    return `${name} ${label ?? showMeasure(value, unit, locale)}`;
  });
  const picks = product.optionBlocks.flatMap((option) =>
    countsOf(selectionIn(choices, option)).map(([value, count]) => {
      const label = option.variants.find((variant) => variant.value === value)?.label ?? value;
      if (option.type === "toggle-switch") return `${option.name}: ${label}`;
      return count > 1 ? `${count} × ${label}` : label;
    }),
  );
  const periods = product.billingPeriods;
  const period =
    periods[1] && (periods.find(({ key }) => key === choices.billingPeriod) ?? periods[0]);
  return [...sizes, ...picks, period?.label].filter(Boolean).join(" · ") || product.name;
}
