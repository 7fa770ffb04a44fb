/** The dialog that shows what will change, and publishes the draft. */
import { PublishReview } from "../audit/PublishReview";
import { BrokenFormulas, fetchCustomerFormulas } from "../customers/customer-formulas";
import type { Draft } from "../draft/Draft";
import type { Doc } from "../draft/types";
import { UnlistedNumbers } from "../prices/NumberList";
import { DialogForm, openDialog, tell } from "../ui/dialogs";
import { CopyField } from "../ui/layout";
import { attempt } from "../ui/toasts";
import { ChangeList } from "./ChangeList";
import { changesBetween } from "./changes";
import { showProblems } from "./SaveStatus";
import { decimalsWarning, fetchVersion } from "./versions";

/** Saves, and returns whether the server has what is on screen, as publishing needs. */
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
    const onSale = publishedVersion ? await fetchVersion(draft, publishedVersion) : null;
    const warning = onSale && decimalsWarning(onSale, doc, onSale.draftDecimalPlaces);
    if (!hasUnpublishedChanges && !warning)
      return showAddress(draft, `Version ${publishedVersion} is up to date`);
    const nothing: Doc = {
      ...doc,
      optionBlocks: [],
      pricingBlocks: [],
      rules: [],
      formulaTokens: [],
    };
    const changes = changesBetween(onSale?.project ?? nothing, doc);
    const customerFormulas = await fetchCustomerFormulas(draft);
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
            <BrokenFormulas formulas={customerFormulas} />
            <UnlistedNumbers doc={doc} />
            {warning && <p class="notice warning">{warning}</p>}
            <PublishReview draft={draft} />
            <section class="review" aria-label="Changes">
              <h3>Changes</h3>
              {changes.length ? (
                <ChangeList changes={changes} />
              ) : (
                <p class="hint">
                  {warning ? "Only the decimals change." : "No price or option has changed."}
                </p>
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
  const body = draft.saved.value.settings.public ? (
    <>
      <CopyField label="The product's page" value={address} />
      <a href={address} target="_blank" rel="noreferrer">
        Open its page
      </a>
    </>
  ) : (
    <p>It is not public, so only your team and your API keys can price it.</p>
  );
  tell(title, body);
}
