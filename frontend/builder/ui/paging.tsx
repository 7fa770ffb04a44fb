/** Loads a long list one page at a time, with buttons to turn the page. */
import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Pagination } from "../../shared/openapi";
import { api, withQuery } from "../api";
import type { With } from "../draft/types";
import { IconButton } from "./buttons";
import { type ListProps, type Load, LoadedList, useLoad } from "./loading";

const PAGE_SIZE = 25;

interface Page<T> {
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

/** A `LoadedList` of one page, with the buttons that turn it. */
export function PagedList<T>({ load, empty, row }: With<ListProps<T>, { load: Load<Page<T>> }>) {
  const page = load.value;
  return (
    <>
      <LoadedList load={{ ...load, value: page?.rows }} empty={!page?.total && empty} row={row} />
      {page && <Pager page={page} />}
    </>
  );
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
