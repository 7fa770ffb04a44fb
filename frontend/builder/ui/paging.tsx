/** Loads a long list one page at a time, with buttons to turn the page. */
import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Pagination } from "../../shared/openapi";
import { api, withQuery } from "../api";
import { IconButton } from "./buttons";
import { type Load, useLoad } from "./loading";

const PAGE_SIZE = 25;

export interface Page<T> {
  rows: T[];
  total: number;
  offset: number;
  turnTo(offset: number): void;
}

/** One page of a list on the server. A change of the query goes back to the first. */
export function usePage<T>(
  path: string,
  field: string,
  query: Record<string, string> = {},
): Load<Page<T>> {
  const list = withQuery(path, query);
  const [place, setPlace] = useState({ list, offset: 0 });
  const offset = place.list === list ? place.offset : 0;
  const turnTo = (to: number) => setPlace({ list, offset: to });
  const url = withQuery(path, { ...query, limit: `${PAGE_SIZE}`, offset: `${offset}` });
  return useLoad(async () => {
    const reply = await api<Record<string, T[]> & { pagination: Pagination }>("GET", url);
    const rows = reply[field] ?? [];
    if (offset && !rows.length) turnTo(0);
    return { rows, total: Number(reply.pagination.total), offset, turnTo };
  }, url);
}

export function Pager({ page }: { page: Page<unknown> }) {
  const { offset, total, turnTo } = page;
  const end = offset + page.rows.length;
  if (total <= PAGE_SIZE) return null;
  return (
    <div class="actions">
      <span class="hint">
        {offset + 1}–{end} of {total.toLocaleString("en")}
      </span>
      <IconButton
        icon={ChevronLeft}
        label="Previous page"
        disabled={!offset}
        onClick={() => turnTo(offset - PAGE_SIZE)}
      />
      <IconButton
        icon={ChevronRight}
        label="Next page"
        disabled={end >= total}
        onClick={() => turnTo(end)}
      />
    </div>
  );
}
