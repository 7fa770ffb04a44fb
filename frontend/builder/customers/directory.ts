/** Loads the groups and projects that a customer can be linked to. */
import { listAll } from "../api";
import type { Summary } from "../draft/types";
import type { Choice } from "../ui/fields";
import type { CustomerGroup } from "./types";

/** What a customer can be linked to. */
export interface Directory {
  groups: CustomerGroup[];
  projects: Summary[];
}

export function loadGroups(): Promise<CustomerGroup[]> {
  return listAll("/customer-groups", "groups");
}

export async function loadDirectory(): Promise<Directory> {
  const [groups, projects] = await Promise.all([
    loadGroups(),
    listAll<Summary>("/projects", "projects"),
  ]);
  return { groups, projects };
}

export function choicesOf(named: { id: string; name: string }[], none: string): Choice[] {
  return [["", none], ...named.map(({ id, name }): Choice => [id, name])];
}

export function nameIn(named: { id: string; name: string }[], id?: string | null) {
  return named.find((it) => it.id === id)?.name;
}
