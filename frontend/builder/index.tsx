/** Starts the builder, and picks the page for the address and the user's role. */
import "./styles/index.css";
import "./prices/types";
import { render } from "preact";
import { AccountPage } from "./account/AccountPage";
import { CompanyPage } from "./account/CompanyPage";
import { KeysPage } from "./account/KeysPage";
import { Shell } from "./account/Shell";
import { SignInPage } from "./account/SignInPage";
import { TeamPage } from "./account/TeamPage";
import { WebhooksPage } from "./account/WebhooksPage";
import { api, type Role, type Session, session } from "./api";
import { CustomerPage } from "./customers/CustomerPage";
import { CustomersPage } from "./customers/CustomersPage";
import { askBeforeLosing } from "./draft/storage";
import { Editor } from "./editor/Editor";
import { ProjectsPage } from "./projects/ProjectsPage";
import { SellPage } from "./projects/SellPage";
import { NewQuotePage } from "./quotes/NewQuotePage";
import { QuotePage } from "./quotes/QuotePage";
import { QuotesPage } from "./quotes/QuotesPage";
import { path } from "./router";
import { closeDialog, Dialogs } from "./ui/dialogs";
import { Toasts } from "./ui/toasts";

const OWNERS_PAGES = new Map([
  ["team", TeamPage],
  ["keys", KeysPage],
  ["webhooks", WebhooksPage],
  ["company", CompanyPage],
]);

function Page({ role }: { role: Role }) {
  const [, first = "", id, tab, partId] = path.value.split("/").map(decodeURIComponent);
  if (first === "projects" && id && role !== "salesperson") {
    return <Editor key={id} id={id} tab={tab} partId={partId} />;
  }
  return <Shell>{contentOf(role, first, id)}</Shell>;
}

function contentOf(role: Role, section: string, id?: string) {
  if (section === "account") return <AccountPage />;
  if (section === "projects" && id) return <SellPage key={id} id={id} />;
  if (section === "quotes" && id === "new") return <NewQuotePage />;
  if (section === "quotes") return id ? <QuotePage key={id} id={id} /> : <QuotesPage />;
  if (section === "customers" && role !== "salesperson") {
    return id ? <CustomerPage key={id} id={id} /> : <CustomersPage />;
  }
  const Content = (role === "owner" && OWNERS_PAGES.get(section)) || ProjectsPage;
  return <Content />;
}

/**
 * When a sign-in ends, the work is taken out of the document with its dialog and menus, but lives
 * on. So whoever signs in again finds all that they had typed, and anyone else starts afresh.
 */
async function start(): Promise<void> {
  session.value = await api<Session>("GET", "/session").catch(() => null);
  const app = document.getElementById("app") ?? document.body;
  const [builderRoot, signInRoot] = [document.createElement("div"), document.createElement("div")];
  let userId: string | undefined;
  session.subscribe((current) => {
    const shown = current ? builderRoot : signInRoot;
    if (!shown.isConnected) app.replaceChildren(shown);
    render(current ? null : <SignInPage hasEnded={!!userId} />, signInRoot);
    if (!current) return;
    if (current.user.id !== userId) closeDialog();
    userId = current.user.id;
    render(
      <>
        <Page key={userId} role={current.user.role} />
        <Dialogs />
        <Toasts />
      </>,
      builderRoot,
    );
  });
}

addEventListener("beforeunload", askBeforeLosing);
start();
