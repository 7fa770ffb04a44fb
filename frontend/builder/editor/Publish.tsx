import { api } from "../api";
import { Review } from "../audit/Review";
import { BrokenFormulas } from "../customers/outside-formulas";
import type { Draft } from "../draft/Draft";
import { documentOf } from "../draft/stored";
import type { Doc } from "../draft/types";
import { DialogForm, openDialog, tell } from "../ui/dialogs";
import { CopyField } from "../ui/layout";
import { attempt } from "../ui/toasts";
import { ChangeList } from "./ChangeList";
import { changesBetween } from "./changes";
import { showProblems } from "./SaveStatus";

export async function fetchVersion(draft: Draft, version: string): Promise<Doc> {
  const { project } = await api<{ project: Doc }>("GET", `${draft.path}/versions/${version}`);
  return documentOf(project);
}

/** Publishing and restoring need the server to have exactly what is on screen. */
export async function isAllSaved(draft: Draft): Promise<boolean> {
  await draft.refresh();
  await draft.save();
  const { is } = draft.status.value;
  if (is === "refused") showProblems(draft);
  else if (is !== "saved")
    throw new Error("Your latest changes are not saved yet. Try again once they are.");
  return is === "saved";
}

export function askToPublish(draft: Draft): void {
  attempt(async () => {
    if (!(await isAllSaved(draft))) return;
    const { publishedVersion, revision, hasUnpublishedChanges } = draft.summary.value;
    const doc = draft.saved.value;
    if (!hasUnpublishedChanges)
      return showAddress(draft, `Version ${publishedVersion} is up to date`);
    const nothing: Doc = {
      ...doc,
      optionBlocks: [],
      pricingBlocks: [],
      rules: [],
      formulaTokens: [],
    };
    const changes = changesBetween(
      publishedVersion ? await fetchVersion(draft, publishedVersion) : nothing,
      doc,
    );
    const publish = async () => {
      await draft.act("/publish", revision);
      showAddress(draft, `Version ${draft.summary.value.publishedVersion} is published`);
    };
    const content = (
      <DialogForm initial={{}} action="Publish now" onSubmit={publish}>
        {() => (
          <>
            <p>
              {publishedVersion
                ? `Shoppers have version ${publishedVersion}. These changes reach them at once.`
                : "This goes on sale at once."}
            </p>
            <BrokenFormulas draft={draft} />
            <Review draft={draft} />
            <section class="review" aria-label="Changes">
              <h3>Changes</h3>
              {changes.length ? (
                <ChangeList changes={changes} />
              ) : (
                <p class="hint">No price or option has changed.</p>
              )}
            </section>
          </>
        )}
      </DialogForm>
    );
    openDialog({ title: `Publish ${doc.name}?`, content, isWide: true });
  });
}

function showAddress(draft: Draft, title: string): void {
  const address = `${location.origin}/c/${encodeURIComponent(draft.summary.value.id)}`;
  const forShoppers = (
    <>
      <CopyField label="The product's page" value={address} />
      <a href={address} target="_blank" rel="noreferrer">
        Open its page
      </a>
    </>
  );
  tell(
    title,
    draft.saved.value.settings.public ? (
      forShoppers
    ) : (
      <p>It is not public, so only your team and your API keys can price it.</p>
    ),
  );
}
