/** The page that lists and searches quotes. */
import { Download, FileText, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Quote } from "../../shared/openapi";
import { MissingCompanyName } from "../account/MissingCompanyName";
import { withQuery } from "../api";
import { Link } from "../router";
import { listed, showTime } from "../text";
import type { Choice } from "../ui/choices";
import { SelectField, TextField } from "../ui/fields";
import { Empty, PageHeading } from "../ui/layout";
import { PagedList, usePage } from "../ui/paging";
import { STATUSES, StatusBadge } from "./Figures";

const CHOICES: Choice[] = [
  ["", "Any status"],
  ...Object.entries(STATUSES).map(([value, { text }]): Choice => [value, text]),
];

export function QuotesPage() {
  const [search, setSearch] = useState("");
  const [status, setStatus] = useState("");
  const exportUrl = withQuery("/api/v1/quotes/export", { search, status });
  const quotes = usePage<Quote>("/quotes", "quotes", { search, status });
  const empty = (
    <Empty
      icon={FileText}
      title={search || status ? "No quote fits" : "No quotes yet"}
      lead="Those that shoppers ask for appear here, beside those that you make."
    />
  );
  return (
    <>
      <PageHeading
        title="Quotes"
        actions={
          <>
            <a class="button" href={exportUrl} download>
              <Download size={16} /> Export CSV
            </a>
            <Link class="button primary" href="/quotes/new">
              <Plus size={16} /> New quote
            </Link>
          </>
        }
      />
      <MissingCompanyName />
      <div class="inline-fields">
        <TextField
          label="Search"
          isLabelHidden
          placeholder="Search by number, name, email or item"
          value={search}
          onChange={setSearch}
        />
        <SelectField
          label="Status"
          isLabelHidden
          choices={CHOICES}
          value={status}
          onChange={setStatus}
        />
      </div>
      <PagedList
        load={quotes}
        empty={empty}
        row={(quote) => <Row key={quote.id} quote={quote} />}
      />
    </>
  );
}

function Row({ quote }: { quote: Quote }) {
  const { name, company } = quote.contact;
  const products = [...new Set(quote.items.map((item) => item.projectName))];
  return (
    <li>
      <div class="grow">
        <Link class="row-link" href={`/quotes/${quote.id}`}>
          {quote.number} · {company ? `${name}, ${company}` : name}
        </Link>
        <p class="hint">
          {listed(products)} · {showTime(quote.createdAt)}
        </p>
      </div>
      <strong class="amount">{quote.formatted}</strong>
      <span class="status-column">
        <StatusBadge status={quote.status} />
      </span>
    </li>
  );
}
