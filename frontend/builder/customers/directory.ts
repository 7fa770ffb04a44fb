/** Loads the groups and projects that a customer can be linked to. */
import type { StoredGroup } from "../../shared/openapi";
import { listAll } from "../api";
import type { Summary } from "../draft/types";
import type { Named } from "../ui/choices";

/** What a customer can be linked to. */
export interface Directory {
  groups: StoredGroup[];
  projects: Summary[];
}

export function loadGroups(): Promise<StoredGroup[]> {
  return listAll("/customer-groups", "groups");
}

export async function loadDirectory(): Promise<Directory> {
  const [groups, projects] = await Promise.all([
    loadGroups(),
    listAll<Summary>("/projects", "projects"),
  ]);
  return { groups, projects };
}

export function nameIn(named: Named[], id?: string | null) {
  return named.find((it) => it.id === id)?.name;
}
