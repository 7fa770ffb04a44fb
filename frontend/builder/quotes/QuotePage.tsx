/** The page of one quote: its buyer, items, link and status. */
import {
  CalendarDays,
  Check,
  CopyPlus,
  Ellipsis,
  FileDown,
  Mail,
  Send,
  Trash2,
  X,
} from "lucide-preact";
import type { Decimal } from "../../shared/json";
import type { Quote, ReadQuoteReply } from "../../shared/openapi";
import { api, session } from "../api";
import { customerLabel } from "../customers/types";
import { go } from "../router";
import { showDay, showTime } from "../text";
import { Button } from "../ui/buttons";
import { ask, confirmDanger } from "../ui/dialogs";
import { NumberField, TextField, UNREADABLE } from "../ui/fields";
import { Card, CopyField, PageHeading } from "../ui/layout";
import { Loaded, useLoad } from "../ui/loading";
import { Menu } from "../ui/Menu";
import { attempt } from "../ui/toasts";
import { StatusBadge, Totals } from "./Figures";

interface Props {
  quote: Quote;
  change(changes: object): Promise<void>;
}

export function QuotePage({ id }: { id: string }) {
  const path = `/quotes/${encodeURIComponent(id)}`;
  const reply = useLoad(() => api<ReadQuoteReply>("GET", path));
  const change = async (changes: object) => {
    await api("PUT", path, changes).finally(reply.reload);
  };
  return (
    <Loaded load={reply}>
      {({ quote, customerIdReused }) => (
        <>
          <PageHeading
            title={`Quote ${quote.number}`}
            lead={
              <>
                <StatusBadge status={quote.status} /> {describeDates(quote)}
              </>
            }
            actions={<Actions quote={quote} change={change} />}
          />
          <div class="side-by-side even">
            <Buyer quote={quote} customerIdReused={customerIdReused} />
            <Sharing quote={quote} />
          </div>
          <Items quote={quote} change={change} />
        </>
      )}
    </Loaded>
  );
}

function describeDates({ createdBy, createdAt, decidedAt, validUntil }: Quote): string {
  const start = createdBy ? `Made by ${createdBy}` : "Asked for by a shopper";
  const end = decidedAt ? `decided ${showTime(decidedAt)}` : `valid until ${showDay(validUntil)}`;
  return `${start}, ${showTime(createdAt)} · ${end}`;
}

function Actions({ quote, change }: Props) {
  const { status, number } = quote;
  const decide = (next: "accepted" | "declined") =>
    ask(`Mark ${number} as ${next}?`, {
      initial: { status: next },
      action: `Mark as ${next}`,
      onSubmit: change,
      children: () => <p>Do this when the buyer has told you so. It cannot be undone.</p>,
    });
  const extend = () =>
    ask("Change the last day", {
      initial: { validUntil: quote.validUntil },
      action: "Save",
      onSubmit: (values) => change(values),
      children: (bind) => (
        <TextField label="Valid until" type="date" required {...bind("validUntil")} />
      ),
    });
  const remove = () =>
    confirmDanger(`Delete ${number}?`, "The buyer's link stops working.", "Delete quote", () =>
      api("DELETE", `/quotes/${quote.id}`).then(() => go("/quotes")),
    );
  const whileUndecided = [
    { text: "Mark as accepted", icon: Check, run: () => decide("accepted") },
    { text: "Mark as declined", icon: X, run: () => decide("declined") },
    { text: "Change the last day", icon: CalendarDays, run: extend },
  ];
  const mayDelete = session.value?.user.role !== "salesperson";
  const items = [
    {
      text: "Revise as a new quote",
      icon: CopyPlus,
      run: () => go(`/quotes/new?from=${quote.id}`),
    },
    ...(quote.decidedAt ? [] : whileUndecided),
    ...(mayDelete ? [{ text: "Delete", icon: Trash2, run: remove }] : []),
  ];
  return (
    <>
      <a class="button" href={quote.pdfUrl} target="_blank" rel="noreferrer">
        <FileDown size={16} /> PDF
      </a>
      {status === "new" && (
        <Button
          look="primary"
          icon={Send}
          onClick={() => attempt(() => change({ status: "sent" }))}
        >
          Mark as sent
        </Button>
      )}
      <Menu label={`More for ${number}`} items={items}>
        <Ellipsis size={16} />
      </Menu>
    </>
  );
}

function Buyer({ quote, customerIdReused }: Omit<ReadQuoteReply, "success">) {
  const customer = quote.customerId && customerLabel(quote.customerId, customerIdReused);
  const { name, company, address, email, phone } = quote.contact;
  return (
    <Card title={name} lead={customer && `At the prices of ${customer}`}>
      <p class="typed">{[company, address, email, phone].filter(Boolean).join("\n")}</p>
      {quote.message && <blockquote class="typed">{quote.message}</blockquote>}
    </Card>
  );
}

function Sharing({ quote }: { quote: Quote }) {
  const [to, subject, body] = [quote.contact.email, quote.number, quote.url].map(
    encodeURIComponent,
  );
  return (
    <Card title="The buyer's link" lead="Whoever has it can read the quote and accept it.">
      <CopyField label="Link" value={quote.url} />
      <div>
        <a class="button" href={`mailto:${to}?subject=${subject}&body=${body}`}>
          <Mail size={16} /> Write an email
        </a>
      </div>
    </Card>
  );
}

function Items({ quote, change }: Props) {
  const namePrice = (index: number) =>
    ask("Name the price", {
      initial: { price: undefined as Decimal | undefined },
      action: "Set price",
      onSubmit({ price }) {
        if (!price || price.startsWith(UNREADABLE)) throw new Error("Type a price.");
        return change({ itemPrices: quote.items.map((_, at) => (at === index ? price : null)) });
      },
      children: (bind) => (
        <NumberField
          label="Unit price"
          hint={`${quote.taxMode === "inclusive" ? "With" : "Without"} tax, for the whole of any term. It cannot be changed afterwards.`}
          unit={quote.currency}
          locale={quote.locale}
          {...bind("price")}
        />
      ),
    });
  return (
    <Card title="Items">
      <ul class="rows lines">
        {quote.formattedLines.map((line, index) => (
          <li key={index}>
            <div class="grow">
              <strong>{line.title}</strong>
              <p class="hint">{line.details.join(" · ")}</p>
            </div>
            <span class="hint amount">
              {quote.items[index]?.quantity} × {line.unitPrice}
            </span>
            {line.unitPrice || quote.decidedAt ? (
              <span class="amount">{line.amount}</span>
            ) : (
              <Button look="primary" onClick={() => namePrice(index)}>
                Name the price
              </Button>
            )}
          </li>
        ))}
      </ul>
      <Totals figures={quote} />
      {quote.note && <blockquote class="typed">{quote.note}</blockquote>}
    </Card>
  );
}
