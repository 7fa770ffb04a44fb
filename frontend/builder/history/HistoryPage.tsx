/** A project's History page, which lists the prices that were asked for. */
import { Download, History } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Configuration } from "../../shared/api-types";
import type { CalculatedPrice, CalculationRecord } from "../../shared/openapi";
import { withQuery } from "../api";
import { CompetingPrices } from "../customers/CompetingPrices";
import { CustomerPicker } from "../customers/CustomerPicker";
import { customerLabel } from "../customers/types";
import { useDraft } from "../draft/context";
import { findBlock } from "../draft/queries";
import type { Doc } from "../draft/types";
import { Waterfall } from "../preview/Waterfall";
import { showTime } from "../text";
import { tell } from "../ui/dialogs";
import { TextField } from "../ui/fields";
import { Empty, PageHeading } from "../ui/layout";
import { PagedList, usePage } from "../ui/paging";

/** `input` and `result` come as they were stored, so OpenAPI promises nothing of them. */
interface Calculation extends Omit<CalculationRecord, "input" | "result"> {
  input: Partial<Configuration>;
  result: CalculatedPrice | null;
}

const PURPOSES = { price: "Price", cart: "For a cart", quote: "For a quote" };

/** A time on a local day, as a UTC timestamp. The server would read a bare date as UTC. */
function instantOf(day: string, time: string): string {
  const date = new Date(`${day}T${time}`);
  return date.getFullYear() >= 1971 ? date.toISOString() : "";
}

export function HistoryPage() {
  const draft = useDraft();
  const [[from, to], setDays] = useState(["", ""]);
  const [customerId, setCustomerId] = useState("");
  const query = { from: instantOf(from, "00:00"), to: instantOf(to, "23:59:59.999"), customerId };
  const path = `${draft.path}/calculations`;
  const records = usePage<Calculation>(path, "calculations", query);
  const empty = (
    <Empty
      icon={History}
      title="No calculations here"
      lead="Prices that shoppers, salespeople and other systems ask for are listed here."
    />
  );
  return (
    <>
      <PageHeading
        title="History"
        lead="Every price that was asked for, but for your previews."
        actions={
          <a class="button" href={withQuery(`/api/v1${path}/export`, query)} download>
            <Download size={16} /> Export CSV
          </a>
        }
      />
      <div class="field-row">
        <TextField label="From" type="date" value={from} onChange={(it) => setDays([it, to])} />
        <TextField label="To" type="date" value={to} onChange={(it) => setDays([from, it])} />
        <CustomerPicker label="Customer" value={customerId} onChange={setCustomerId} />
      </div>
      <PagedList
        load={records}
        empty={empty}
        row={(record) => <Row key={record.id} record={record} doc={draft.doc.value} />}
      />
    </>
  );
}

function originOf(record: Calculation): string {
  const { keyId, callerName, customerId, customerIdReused, version, revision } = record;
  const who = keyId ? `Key “${callerName}”` : (callerName ?? "A shopper");
  const what = version ? `version ${version}` : `draft, revision ${revision}`;
  return [who, customerId && customerLabel(customerId, customerIdReused), what]
    .filter(Boolean)
    .join(" · ");
}

function dueOf({ billing, formatted }: CalculatedPrice): string {
  return billing?.formattedDue ? `${billing.formattedDue} · ${billing.label}` : formatted;
}

function Row({ record, doc }: { record: Calculation; doc: Doc }) {
  const title = `${PURPOSES[record.purpose]}, ${showTime(record.createdAt)}`;
  return (
    <li>
      <div class="grow">
        <button
          type="button"
          class="row-link plain"
          onClick={() => tell(title, <Details record={record} doc={doc} />)}
        >
          {title}
        </button>
        <p class="hint">{originOf(record)}</p>
      </div>
      {record.result ? (
        <strong class="amount">{dueOf(record.result)}</strong>
      ) : (
        <span class="badge failed">Refused</span>
      )}
    </li>
  );
}

function Details({ record, doc }: { record: Calculation; doc: Doc }) {
  const { result, error, input } = record;
  return (
    <>
      <p class="hint">
        {originOf(record)} · <code>{record.id}</code>
      </p>
      {error && <p class="notice failed">{error.message}</p>}
      {result && <Chosen configuration={result.configuration} doc={doc} />}
      {result && (result.amounts ? <Waterfall price={result} /> : <p>{result.formatted}</p>)}
      {result?.billing?.formattedDue && <p>That is for a month. Due: {dueOf(result)}</p>}
      {result && <CompetingPrices price={result} locale={doc.settings.locale} />}
      <details open={!result}>
        <summary>What was sent</summary>
        <pre>{JSON.stringify(input, null, 2)}</pre>
      </details>
    </>
  );
}

function Chosen({ configuration, doc }: { configuration: Configuration; doc: Doc }) {
  const selections = Object.values(configuration.selections).flatMap(Object.entries);
  const show = (value: unknown) =>
    typeof value === "object" && !Array.isArray(value)
      ? Object.entries(value ?? {}).map(([name, count]) => `${count} × ${name}`)
      : [value].flat();
  const pairs = [
    ...selections.map(([id, value]) => [findBlock(doc, id)?.name ?? id, value]),
    ...Object.entries(configuration.variables),
  ].map(([name, value]) => [name, show(value).join(", ")]);
  return (
    <p>
      {pairs
        .filter(([, value]) => value)
        .map((pair) => pair.join(": "))
        .join(" · ")}
    </p>
  );
}
