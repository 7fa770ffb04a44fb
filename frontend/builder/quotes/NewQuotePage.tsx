/** The page where a salesperson puts a quote together. */
import { Trash2 } from "lucide-preact";
import { useMemo, useState } from "preact/hooks";
import type * as Api from "../../shared/openapi";
import { ApiError, api, messageOf, withoutPath } from "../api";
import { CustomerPicker } from "../customers/CustomerPicker";
import { newId } from "../draft/types";
import { go } from "../router";
import { Button, IconButton } from "../ui/buttons";
import { NumberField, SelectField, TextField } from "../ui/fields";
import { Alert, Card, PageHeading } from "../ui/layout";
import { Loaded, useLoad } from "../ui/loading";
import { toast } from "../ui/toasts";
import { Totals } from "./Figures";
import { ItemPicker } from "./ItemPicker";
import { type FormItem, formOf, isReady, pricedPart, type QuoteForm } from "./quote-form";

const LOCALE = navigator.language;

export function NewQuotePage() {
  const start = useLoad(async () => {
    const id = new URLSearchParams(location.search).get("from");
    const former =
      id && (await api<Api.ReadQuoteReply>("GET", `/quotes/${encodeURIComponent(id)}`));
    if (!former) return formOf();
    if (!former.customerIdReused) return formOf(former.quote);
    toast(`The customer of ${former.quote.number} has been deleted, so none is chosen.`);
    return formOf({ ...former.quote, customerId: null });
  });
  return (
    <>
      <PageHeading title="New quote" lead="At today's published prices, which it then keeps." />
      <Loaded load={start}>{(form) => <QuoteEditor initial={form} />}</Loaded>
    </>
  );
}

function QuoteEditor({ initial }: { initial: QuoteForm }) {
  const [form, setForm] = useState(initial);
  const [refusal, setRefusal] = useState<unknown>(null);
  const change = (fields: Partial<QuoteForm>) => setForm((others) => ({ ...others, ...fields }));
  const bind = <K extends keyof QuoteForm>(name: K) => ({
    value: form[name],
    onChange: (value: QuoteForm[K]) => change({ [name]: value }),
  });
  const contact = (name: keyof Api.Contact) => ({
    value: form.contact[name],
    error: withoutPath(faultsOf(refusal).find(({ path }) => path === `contact.${name}`)),
    onChange: (value: string) => change({ contact: { ...form.contact, [name]: value } }),
  });
  const asked = pricedPart(form);
  const preview = useLoad(
    async () => ({
      customerId: form.customerId,
      figures: isReady(form)
        ? await api<Api.PreviewQuoteFiguresReply>("POST", "/quotes/preview", asked)
        : null,
    }),
    JSON.stringify(asked),
  );
  // The former answer stays until the next arrives, and may be for another customer.
  const figures = preview.value?.customerId === form.customerId ? preview.value.figures : null;
  // An item keeps its description while the quote has no figures, but not its amount.
  const lines = useMemo(() => new Map<string, Api.FormattedLine>(), []);
  useMemo(() => {
    form.items.forEach(({ key }, index) => {
      const line = figures?.formattedLines[index] ?? lines.get(key);
      if (line) lines.set(key, figures ? line : { ...line, amount: "" });
    });
  }, [figures]);
  // The same for a double click or a retry, and new for another quote.
  const key = useMemo(() => newId("try"), [form]);
  const create = async (event: Event) => {
    event.preventDefault();
    const { validUntil, note } = form;
    const body = { ...asked, contact: form.contact, note, validUntil: validUntil || undefined };
    try {
      const headers = { "Idempotency-Key": key };
      go(`/quotes/${(await api<Api.CreateQuoteReply>("POST", "/quotes", body, headers)).quote.id}`);
    } catch (error) {
      setRefusal(error);
    }
  };
  const isBesideField = faultsOf(refusal).some(({ path }) => path.startsWith("contact."));
  return (
    <div class="side-by-side even quote-editor">
      <ItemPicker
        likelyId={initial.items[0]?.projectId}
        customerId={form.customerId}
        onAdd={(item) => change({ items: [...form.items, item] })}
      />
      <form class="stack" onSubmit={create}>
        <Card title="Buyer">
          <CustomerPicker
            label="Customer"
            hint="For their own prices. Leave it empty for anyone else."
            value={form.customerId}
            onChange={(customerId, name = "") =>
              change({
                customerId,
                contact: { ...form.contact, name: form.contact.name || name },
              })
            }
          />
          <div class="field-row pairs">
            <TextField label="Name" required {...contact("name")} />
            <TextField label="Email" type="email" required {...contact("email")} />
            <TextField label="Company" {...contact("company")} />
            <TextField label="Phone" {...contact("phone")} />
          </div>
          <TextField label="Address" lines={2} {...contact("address")} />
        </Card>
        <Card title="Items" lead={!form.items.length && "Configure a product, and add it."}>
          {form.items.map((item, index) => (
            <Item
              key={item.key}
              item={item}
              number={index + 1}
              line={lines.get(item.key)}
              onChange={(next) => change({ items: form.items.toSpliced(index, 1, ...next) })}
            />
          ))}
          <div class="field-row pairs">
            <NumberField
              label="Discount"
              locale={LOCALE}
              unit={form.discountKind === "percent" ? "%" : undefined}
              {...bind("discount")}
            />
            <SelectField
              label="Discount as"
              choices={{ percent: "Percent", amount: "An amount" }}
              {...bind("discountKind")}
            />
          </div>
          {figures && <Totals figures={figures} />}
          <Alert text={!!preview.error && messageOf(preview.error)} />
        </Card>
        <Card title="Terms">
          <TextField
            label="Valid until"
            type="date"
            hint="Empty for your company's usual time."
            {...bind("validUntil")}
          />
          <TextField label="Note to the buyer" lines={2} {...bind("note")} />
          <Alert text={!!refusal && !isBesideField && messageOf(refusal)} />
          <Button type="submit" look="primary" disabled={!figures}>
            Create quote
          </Button>
        </Card>
      </form>
    </div>
  );
}

function faultsOf(error: unknown) {
  return error instanceof ApiError ? error.details : [];
}

interface ItemProps {
  item: FormItem;
  number: number;
  line?: Api.FormattedLine;
  /** Called with the changed item, or with none if it is removed. */
  onChange(next: FormItem[]): void;
}

function Item({ item, number, line, onChange }: ItemProps) {
  const bind = (name: "label" | "quantity" | "price") => ({
    value: item[name],
    onChange: (value?: string) => onChange([{ ...item, [name]: value }]),
  });
  const isOnRequest = "price" in item || line?.unitPrice === "";
  return (
    <fieldset class="quote-item" aria-label={`Item ${number}`}>
      <div class="inline-fields">
        <div class="grow">
          <strong>{line?.title ?? `Item ${number}`}</strong>
          <p class="hint">{line?.details.join(" · ")}</p>
        </div>
        <strong class="amount">{line?.amount}</strong>
        <IconButton icon={Trash2} label={`Remove item ${number}`} onClick={() => onChange([])} />
      </div>
      <div class="field-row tight">
        <TextField label="Label" placeholder="Kitchen" {...bind("label")} />
        <NumberField label="Quantity" locale={LOCALE} {...bind("quantity")} />
        {isOnRequest && <NumberField label="Unit price" locale={LOCALE} {...bind("price")} />}
      </div>
    </fieldset>
  );
}
