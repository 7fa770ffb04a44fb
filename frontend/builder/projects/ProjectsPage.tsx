/** The home page, which lists the projects. */
import { Boxes, Copy, Download, ExternalLink, FileCode, Plus, Upload } from "lucide-preact";
import { useState } from "preact/hooks";
import { AccountForm } from "../account/AccountPage";
import { api, listAll, projectPath, session } from "../api";
import type { Summary } from "../draft/types";
import { go, Link } from "../router";
import { showTime } from "../text";
import { Button, FileButton } from "../ui/buttons";
import { confirmDanger } from "../ui/dialogs";
import { Card, Empty, PageHeading } from "../ui/layout";
import { LoadedList, useLoad } from "../ui/loading";
import { deleteItem, Menu } from "../ui/Menu";
import { attempt } from "../ui/toasts";
import { exportDocument, exportPricing2Yaml, importFile, PROJECT_FILES } from "./files";
import { askForNewProject } from "./NewProject";
import { StateBadge } from "./StateBadge";

async function newestFirst(): Promise<Summary[]> {
  const projects = await listAll<Summary>("/projects", "projects");
  return projects.sort((a, b) => Date.parse(b.updatedAt) - Date.parse(a.updatedAt));
}

export function ProjectsPage() {
  const projects = useLoad(newestFirst);
  const mayEdit = session.value?.user.role !== "salesperson";
  const actions = mayEdit && (
    <>
      <FileButton accept={PROJECT_FILES} onFile={(file) => attempt(() => importFile(file))}>
        <Upload size={16} /> Import
      </FileButton>
      <Button look="primary" icon={Plus} onClick={askForNewProject}>
        New project
      </Button>
    </>
  );
  const empty = (
    <Empty
      icon={Boxes}
      title={mayEdit ? "Price your first product" : "Nothing is published yet"}
      lead={
        mayEdit
          ? "Start a project from nothing, or from a demo that is close to what you sell. Or import a Pricing2Yaml file."
          : "Products appear here once an editor publishes them."
      }
    />
  );
  const row = (project: Summary) => (
    <Row key={project.id} project={project} mayEdit={mayEdit} onChanged={projects.reload} />
  );
  return (
    <>
      <PageHeading
        title="Projects"
        lead={mayEdit ? "One for each product that you price." : "Pick a product to price it."}
        actions={actions}
      />
      <Welcome />
      <LoadedList load={projects} empty={empty} row={row} />
    </>
  );
}

function Welcome() {
  const [isShown, setShown] = useState(location.search.includes("welcome"));
  const dismiss = () => {
    go("/", "replaceState");
    setShown(false);
  };
  if (!isShown) return null;
  return (
    <Card
      title="You are signed in"
      lead="Your link worked just this once. Set a password to sign in next time."
    >
      <AccountForm
        action="Set password"
        isPasswordRequired
        other={<Button onClick={dismiss}>Not now</Button>}
        onSaved={dismiss}
      />
    </Card>
  );
}

function Row(props: { project: Summary; mayEdit: boolean; onChanged(): void }) {
  const { project, mayEdit, onChanged } = props;
  const path = projectPath(project.id);
  const remove = () =>
    confirmDanger(
      `Delete ${project.name}?`,
      "It goes off sale at once, and all its versions are deleted with it. This cannot be undone.",
      "Delete project",
      () => api("DELETE", path).then(onChanged),
    );
  const duplicate = () => attempt(() => api("POST", `${path}/duplicate`).then(onChanged));
  const openPage = () => open(`/c/${encodeURIComponent(project.id)}`);
  return (
    <li>
      <div class="grow">
        <Link class="row-link" href={mayEdit ? `${path}/formula` : path}>
          {project.name}
        </Link>
        {mayEdit && <p class="hint">Edited {showTime(project.updatedAt)}</p>}
      </div>
      {mayEdit && <StateBadge project={project} />}
      {mayEdit && (
        <Menu
          label={`More for ${project.name}`}
          items={[
            !!project.publishedVersion && {
              text: "Open its page",
              icon: ExternalLink,
              run: openPage,
            },
            { text: "Duplicate", icon: Copy, run: duplicate },
            { text: "Export", icon: Download, run: () => exportDocument(project) },
            {
              text: "Save as Pricing2Yaml",
              icon: FileCode,
              run: () => attempt(() => exportPricing2Yaml(project)),
            },
            deleteItem(remove),
          ]}
        />
      )}
    </li>
  );
}
