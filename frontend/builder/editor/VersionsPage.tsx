/** A project's Versions page, where a published version is viewed or restored. */
import { History } from "lucide-preact";
import type { Decimal } from "../../shared/json";
import type { Version } from "../../shared/openapi";
import { listAll } from "../api";
import { useDraft } from "../draft/context";
import type { Draft } from "../draft/Draft";
import { print } from "../formula/print";
import { Configurator, signedInSource } from "../preview/Configurator";
import { showTime } from "../text";
import { Button } from "../ui/buttons";
import { confirmDanger, DialogForm, openDialog } from "../ui/dialogs";
import { Empty, PageHeading } from "../ui/layout";
import { LoadedList, useLoad } from "../ui/loading";
import { attempt, toast } from "../ui/toasts";
import { ChangeList } from "./ChangeList";
import { changesBetween } from "./changes";
import { isAllSaved } from "./Publish";
import { decimalsWarning, fetchVersion } from "./versions";

export function VersionsPage() {
  const draft = useDraft();
  const { publishedVersion } = draft.summary.value;
  const versions = useLoad(
    () => listAll<Version>(`${draft.path}/versions`, "versions"),
    publishedVersion ?? "",
  );
  const unpublish = () =>
    confirmDanger(
      "Take it off sale?",
      "Its page stops working at once. The draft and all versions are kept.",
      "Take off sale",
      () => draft.act("/unpublish"),
    );
  const empty = (
    <Empty
      icon={History}
      title="Never published"
      lead="Shoppers see nothing until you publish, so change the draft freely."
    />
  );
  const row = ({ version, publishedAt, live }: Version) => (
    <li key={version}>
      <div class="grow">
        <strong>Version {version}</strong> {live && <span class="badge live">On sale</span>}
        <p class="hint">Published {showTime(publishedAt)}</p>
      </div>
      <Button onClick={() => attempt(() => view(draft, version))}>View or restore</Button>
    </li>
  );
  return (
    <>
      <PageHeading
        title="Versions"
        lead="Each publish keeps a copy that you can try out and go back to."
        actions={publishedVersion && <Button onClick={unpublish}>Take off sale</Button>}
      />
      <LoadedList load={versions} empty={empty} row={row} />
    </>
  );
}

async function view(draft: Draft, version: Decimal): Promise<void> {
  const fetched = await fetchVersion(draft, version);
  const doc = fetched.project;
  const warning = decimalsWarning(fetched, doc, fetched.restoredDecimalPlaces);
  const changes = changesBetween(draft.saved.value, doc);
  const source = signedInSource(draft.path, version);
  const restore = async () => {
    if (!(await isAllSaved(draft))) return;
    await draft.act(`/versions/${version}/restore`);
    toast(`The draft is now version ${version} again. Publish to put it on sale.`);
  };
  const content = (
    <DialogForm initial={{}} action="Restore as draft" onSubmit={restore}>
      {() => (
        <div class="side-by-side">
          <div class="stack">
            <h3>Its formula</h3>
            <code>{print(doc, doc.formulaTokens) || "All prices added up"}</code>
            <h3>What restoring would do to the draft</h3>
            {changes.length ? (
              <ChangeList changes={changes} />
            ) : (
              <p class="hint">Nothing: they are the same.</p>
            )}
            {warning && <p class="notice warning">{warning}</p>}
          </div>
          <Configurator source={source} />
        </div>
      )}
    </DialogForm>
  );
  openDialog({ title: `Version ${version}`, isWide: true, content });
}
