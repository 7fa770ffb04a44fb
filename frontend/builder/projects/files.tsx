/** Imports a project from a file and exports it to one, showing any warnings. */
import type { Fault, ImportProjectReply, ReadAsPricing2YamlReply } from "../../shared/openapi";
import { ApiError, api, projectPath } from "../api";
import type { Summary, WithDoc } from "../draft/types";
import { go } from "../router";
import { counted } from "../text";
import { ask, tell } from "../ui/dialogs";
import { Bullets } from "../ui/layout";
import { toast } from "../ui/toasts";

export const PROJECT_FILES = ".json,.yml,.yaml,application/json";
const LARGE_FILE = 10_000_000;

function Messages({ lead, faults }: { lead: string; faults: Fault[] }) {
  return (
    <>
      <p>{lead}</p>
      <Bullets items={faults.map((fault) => fault.message)} />
    </>
  );
}

export async function importFile(file: File): Promise<void> {
  if (file.size > LARGE_FILE) toast(`Importing ${file.name}. A file this large takes a while.`);
  try {
    const path = "/projects/import?pictures=false";
    const { project, warnings } = await api<WithDoc<ImportProjectReply>>("POST", path, file);
    go(projectPath(project.id, "/formula"));
    // A new id is no reason to stop anyone; a price that may have been misread is.
    const toCheck = warnings.filter(({ code }) => code !== "id-changed");
    for (const warning of warnings) if (!toCheck.includes(warning)) toast(warning.message);
    if (!toCheck.length) return;
    const lead = `Check ${counted(toCheck.length, "point")} before you publish it.`;
    tell(`${project.name} was imported`, <Messages lead={lead} faults={toCheck} />);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const messages = error.details.length ? error.details.map((it) => it.message) : [error.message];
    tell(`${file.name} could not be imported`, <Bullets items={messages} />);
  }
}

export function exportDocument(project: Summary): void {
  location.assign(`/api/v1${projectPath(project.id, "/export")}`);
}

export async function exportPricing2Yaml(project: Summary): Promise<void> {
  const path = projectPath(project.id);
  const { warnings } = await api<ReadAsPricing2YamlReply>("GET", `${path}/pricing2yaml`);
  const download = () => location.assign(`/api/v1${path}/export?format=pricing2yaml`);
  if (!warnings.length) return download();
  ask(`Export ${project.name} as Pricing2Yaml`, {
    initial: {},
    action: "Download",
    onSubmit: download,
    children: () => <Messages lead="The format cannot hold all of it." faults={warnings} />,
  });
}
