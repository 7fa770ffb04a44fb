/** The frame of the project editor: tabs, undo, the current page and the preview. */
import { ArrowLeft, Redo2, Undo2 } from "lucide-preact";
import type { ComponentType } from "preact";
import { useEffect } from "preact/hooks";
import { session } from "../api";
import { AuditPage } from "../audit/AuditPage";
import { CustomerPricesPage } from "../customers/CustomerPricesPage";
import { DraftContext, useDraft } from "../draft/context";
import { Draft } from "../draft/Draft";
import { FormulaPage } from "../formula/FormulaPage";
import { loadSyntax } from "../formula/syntax";
import { HistoryPage } from "../history/HistoryPage";
import { OptionsPage } from "../options/OptionsPage";
import { PicturePage } from "../picture/PicturePage";
import { Preview } from "../preview/Preview";
import { PricesPage } from "../prices/PricesPage";
import { StateBadge } from "../projects/StateBadge";
import { Link } from "../router";
import { RulesPage } from "../rules/RulesPage";
import { EmbedPage } from "../selling/EmbedPage";
import { Button, IconButton } from "../ui/buttons";
import { Loaded, useLoad } from "../ui/loading";
import { askToPublish } from "./Publish";
import { SaveAlert, SaveStatus } from "./SaveStatus";
import { SettingsPage } from "./SettingsPage";
import { undoOrRedo } from "./undo-redo";
import { VersionsPage } from "./VersionsPage";

interface Place {
  tab?: string;
  partId?: string;
}

const TABS = new Map<string, ComponentType<{ partId?: string }>>([
  ["options", OptionsPage],
  ["prices", PricesPage],
  ["formula", FormulaPage],
  ["rules", RulesPage],
  ["picture", PicturePage],
  ["customers", CustomerPricesPage],
  ["audit", AuditPage],
  ["settings", SettingsPage],
  ["sell", EmbedPage],
  ["history", HistoryPage],
  ["versions", VersionsPage],
]);

export function Editor({ id, ...place }: Place & { id: string }) {
  const opening = useLoad(async () => (await Promise.all([Draft.open(id), loadSyntax()]))[0]);
  if (opening.value) {
    return (
      <DraftContext.Provider value={opening.value}>
        <Workspace {...place} />
      </DraftContext.Provider>
    );
  }
  return (
    <main class="page stack">
      <Loaded load={opening}>{() => null}</Loaded>
      {opening.error !== undefined && <Link href="/">Back to all projects</Link>}
    </main>
  );
}

function Workspace({ tab = "formula", partId }: Place) {
  const draft = useDraft();
  const Page = TABS.get(tab) ?? FormulaPage;
  usePageEvents(draft);
  return (
    <div class="editor">
      <header class="top-bar">
        <span class="row brand">
          <Link href="/" class="icon-button" label="All projects">
            <ArrowLeft size={16} />
          </Link>
          <span class="clipped">{draft.doc.value.name}</span>
          <StateBadge project={draft.summary.value} />
        </span>
        <nav aria-label="Project">
          {[...TABS].map(([name, page]) => (
            <Link key={name} href={`${draft.path}/${name}`} isCurrent={page === Page}>
              {name.charAt(0).toUpperCase() + name.slice(1)}
            </Link>
          ))}
        </nav>
        <div class="actions">
          <SaveStatus />
          <IconButton
            icon={Undo2}
            label="Undo"
            disabled={!draft.history.done.value.length}
            onClick={() => undoOrRedo(draft, "undo")}
          />
          <IconButton
            icon={Redo2}
            label="Redo"
            disabled={!draft.history.undone.value.length}
            onClick={() => undoOrRedo(draft, "redo")}
          />
          <Button look="primary" onClick={() => askToPublish(draft)}>
            Publish
          </Button>
        </div>
      </header>
      <main class="work" key={tab}>
        <div class="stack">
          <SaveAlert />
          <Page partId={partId} />
        </div>
      </main>
      <Preview />
    </div>
  );
}

function usePageEvents(draft: Draft): void {
  useEffect(() => {
    const leaving = new AbortController();
    const options = { signal: leaving.signal };
    const onKey = (event: KeyboardEvent) => {
      if (!session.peek()) return; // the sign-in page is on show
      const key = event.key?.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog"))
        return;
      if (key === "y" || (key === "z" && event.shiftKey)) undoOrRedo(draft, "redo");
      else if (key === "z") undoOrRedo(draft, "undo");
      else if (key === "s") draft.save();
      else return;
      event.preventDefault();
    };
    addEventListener("keydown", onKey, options);
    addEventListener("focus", () => draft.refresh(), options);
    addEventListener("online", () => draft.save(), options);
    document.addEventListener("visibilitychange", () => draft.backUp(), options);
    addEventListener("pagehide", () => draft.backUp(), options);
    addEventListener("beforeunload", (event) => draft.backUp() || event.preventDefault(), options);
    return () => {
      leaving.abort();
      draft.close();
    };
  }, [draft]);
}
