/** The values of the form for a new quote, and the request that prices them. */
import type { Configuration } from "../../shared/api-types";
import type { Decimal } from "../../shared/json";
import type { Contact, Quote } from "../../shared/openapi";
import { newId } from "../draft/types";
import { UNREADABLE } from "../ui/fields";

export interface FormItem extends Configuration {
  key: string;
  projectId: string;
  billingPeriod?: string;
  taxRegion?: string;
  label: string;
  quantity?: Decimal;
  /** Only for an item that is on request. */
  price?: Decimal;
}

export interface QuoteForm {
  contact: Contact;
  customerId: string;
  items: FormItem[];
  discountKind: "percent" | "amount";
  discount?: Decimal;
  validUntil: string;
  note: string;
  locale?: string;
}

export function formOf(former?: Quote): QuoteForm {
  return {
    contact: former?.contact ?? { name: "", email: "" },
    customerId: former?.customerId ?? "",
    items: (former?.items ?? []).map((item) => ({
      ...(item.configuration as Configuration),
      key: newId("item"),
      projectId: item.projectId,
      billingPeriod: item.billingPeriod ?? undefined,
      taxRegion: item.taxRegion ?? undefined,
      label: item.label ?? "",
      quantity: item.quantity,
      ...(item.priceStatus === "on-request" && { price: item.unitPrice ?? undefined }),
    })),
    discountKind: former?.discount?.amount ? "amount" : "percent",
    discount: former?.discount?.amount ?? former?.discount?.percent,
    validUntil: "",
    note: former?.note ?? "",
    locale: former?.locale,
  };
}

/** The part of a request that decides its figures. */
export function pricedPart({ items, customerId, discount, discountKind, locale }: QuoteForm) {
  return {
    items: items.map(({ key: _, ...item }) => item),
    locale,
    customerId: customerId || undefined,
    discount: discount && { [discountKind]: discount },
  };
}

/** Whether it can be priced. A number that cannot be read says so beside its own field. */
export function isReady({ items, discount }: QuoteForm): boolean {
  const numbers = [discount, ...items.flatMap(({ quantity, price }) => [quantity, price])];
  return items.length > 0 && !numbers.some((number) => number?.startsWith(UNREADABLE));
}
